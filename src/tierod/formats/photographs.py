"""Photographs, made upright and small enough for a report."""

import io

from tierod.core.errors import InputError
from tierod.formats.text import MIB

MAX_BYTES = 40 * MIB
MAX_PIXELS = 80_000_000
_LONGEST_SIDE = 1600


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
            f"{source} is not a JPEG or PNG of up to {MAX_PIXELS // 10**6} megapixels."
        ) from None
    return buffer.getvalue()
