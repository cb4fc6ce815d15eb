"""Writing a file whole or not at all."""

import os
import shutil
from collections.abc import Collection, Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

from tierod.core.errors import InputError, listing


def check_targets(
    targets: Iterable[Path], endings: Collection[str], inputs: Iterable[Path | None] = ()
) -> None:
    """Refuse, before any work is done, the files that could not or should not be written."""
    sources = [path for path in inputs if path is not None and path.exists()]
    for target in targets:
        if target.suffix.lower() not in endings:
            raise InputError(f"{target}: the ending picks the format; use {listing(endings)}.")
        if target.is_dir():
            raise InputError(f"{target} is a folder; name a file.")
        if target.exists() and any(target.samefile(source) for source in sources):
            raise InputError(f"{target} is an input of this run; write to another name.")


def check_apart(*outputs: Iterable[Path | None]) -> None:
    """Refuse a name that two kinds of output share, since the later would replace the earlier."""
    kinds: dict[str, int] = {}
    for kind, targets in enumerate(outputs):
        for target in filter(None, targets):
            # Windows and macOS take no notice of letter case.
            if kinds.setdefault(os.path.realpath(target).casefold(), kind) != kind:
                raise InputError(f"{target} is named for two outputs; give each its own name.")


@contextmanager
def replacing(target: Path) -> Iterator[Path]:
    """A scratch file that takes the target's place once the block has ended well."""
    try:
        target.parent.mkdir(parents=True, exist_ok=True)
        destination = target.resolve()
        with TemporaryDirectory(prefix=".tierod-", dir=destination.parent) as folder:
            draft = Path(folder, target.name)
            yield draft
            with draft.open("rb+") as file:
                os.fsync(file.fileno())
            if destination.exists():
                shutil.copymode(destination, draft)
            draft.replace(destination)
    except PermissionError:
        raise InputError(
            f"{target} cannot be written. Close it if Excel or QGIS has it open, or choose a "
            "folder that you may write to."
        ) from None
    except OSError as error:
        raise InputError(f"{target} cannot be written: {error.strerror or error}.") from None


def write_text(target: Path, text: str) -> None:
    with replacing(target) as draft:
        draft.write_text(text, encoding="utf-8", newline="\n")
