"""Zip files, checked before anything in them is expanded."""

import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from tierod.core.errors import InputError
from tierod.formats.text import MIB

MAX_EXPANDED = 4096 * MIB
MAX_MEMBERS = 10_000
# Padded dBase files and spreadsheets shrink up to about 100 times; a bomb, 1,000 times.
MAX_RATIO = 300


@contextmanager
def open_zip(
    path: Path, most_members: int = MAX_MEMBERS, most_bytes: int = MAX_EXPANDED
) -> Iterator[zipfile.ZipFile]:
    try:
        with zipfile.ZipFile(path) as archive:
            members = archive.infolist()
            expanded = sum(member.file_size for member in members)
            allowed = min(most_bytes, max(64 * MIB, MAX_RATIO * path.stat().st_size))
            if expanded > allowed or len(members) > most_members:
                raise InputError(
                    f"{path} expands to {expanded / MIB:,.0f} MiB in {len(members):,} files; the "
                    f"limit for its size is {allowed / MIB:,.0f} MiB in {most_members:,} files."
                )
            yield archive
    except (zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError, RuntimeError) as error:
        raise InputError(f"{path} is damaged or has a password: {error}.") from None


def members_ending(archive: zipfile.ZipFile, endings: tuple[str, ...]) -> list[str]:
    """Names of the members with those endings, without the shadow files that macOS adds."""
    return [
        name
        for name in archive.namelist()
        if name.lower().endswith(endings) and not name.startswith("__MACOSX")
    ]
