"""Photographs: their date, and a copy that is upright and small enough for a report."""

import datetime
import io
import re
from contextlib import suppress

from tierod.core.errors import InputError
from tierod.core.phrases import say
from tierod.formats.text import MIB

MAX_BYTES = 40 * MIB
MAX_PIXELS = 80_000_000
_LONGEST_SIDE = 1600
_ENDINGS = {b"\xff\xd8\xff": ".jpg", b"\x89PNG": ".png"}


def ending_of(data: bytes) -> str | None:
    return next((ending for start, ending in _ENDINGS.items() if data.startswith(start)), None)


def date_taken(data: bytes) -> datetime.date | None:
    """From its Exif data. The file's own date says only when it was last copied."""
    from PIL import ExifTags, Image

    with suppress(OSError, SyntaxError, ValueError), Image.open(io.BytesIO(data)) as image:
        exif = image.getexif()
        tags = {**exif, **exif.get_ifd(ExifTags.IFD.Exif)}
        for name in ("DateTimeOriginal", "DateTimeDigitized", "DateTime"):
            if found := re.match(
                r"([12]\d{3})\D(\d\d)\D(\d\d)", str(tags.get(ExifTags.Base[name]))
            ):
                return datetime.date(*map(int, found.groups()))
    return None


def as_jpeg(data: bytes, source: str) -> bytes:
    from PIL import Image, ImageOps

    buffer = io.BytesIO()
    try:
        with Image.open(io.BytesIO(data), formats=("JPEG", "PNG")) as image:
            if image.width * image.height > MAX_PIXELS:
                raise Image.DecompressionBombError
            image.thumbnail((_LONGEST_SIDE, _LONGEST_SIDE))
            ImageOps.exif_transpose(image).convert("RGB").save(buffer, "JPEG", quality=85)
    except (OSError, SyntaxError, ValueError, Image.DecompressionBombError):
        raise InputError(
            say(
                "{name} is broken, or is not a JPEG or PNG of up to {most} megapixels.",
                name=source,
                most=MAX_PIXELS // 10**6,
            )
        ) from None
    return buffer.getvalue()
