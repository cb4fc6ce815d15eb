"""A server's temporary folder, for uploads and downloads."""

import re
import shutil
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from secrets import token_hex

from filelock import FileLock

from tierod.core.errors import InputError
from tierod.core.phrases import say

_PREFIX = "tierod-workbench-"


def safe_name(name: str) -> str:
    """One that can reach no other folder."""
    return re.sub(r"[^\w .-]", "_", name).strip(". ")[-80:] or "file"


@dataclass(frozen=True)
class Scratch:
    folder: Path

    def ensure(self) -> None:
        """The system may clear out old temporary files under a server that runs for weeks."""
        with suppress(OSError):
            self.folder.mkdir(mode=0o700)

    def new_file(self, name: str) -> Path:
        """In a folder of its own."""
        (folder := self.folder / token_hex(16)).mkdir()
        return folder / safe_name(name)

    def discard(self, file: Path) -> None:
        shutil.rmtree(file.parent, ignore_errors=True)

    def upload(self, name: str, endings: tuple[str, ...] = ()) -> Path:
        is_own = re.fullmatch("[0-9a-f]{32}", name)
        found = next(self.folder.glob(f"{name}/*"), None) if is_own else None
        if found is None:
            raise UploadGoneError(say("That file is no longer here; choose it again."))
        if endings and found.suffix.lower() not in endings:
            raise InputError(
                say("{name}: this takes {endings}.", name=found.name, endings=", ".join(endings))
            )
        return found

    def without_paths(self, message: str) -> str:
        return re.sub(re.escape(str(self.folder)) + r"[/\\][0-9a-f]{32}[/\\]", "", message)


class UploadGoneError(InputError):
    pass


@contextmanager
def scratch_folder() -> Iterator[Scratch]:
    """All this process's temporary files go in it. A killed server's is removed by the next one."""
    try:
        parent = Path(tempfile.gettempdir())
        for other in parent.glob(f"{_PREFIX}*"):
            if other.is_dir() and not other.is_symlink():
                # The system frees a lock when its process dies, however it dies.
                with suppress(OSError), _holding(other):
                    pass
        scratch = Scratch(parent / f"{_PREFIX}{token_hex(8)}")
    except OSError as error:
        raise InputError(f"There is no usable temporary folder: {error.strerror}.") from None
    with _holding(scratch.folder):
        scratch.ensure()
        tempfile.tempdir = str(scratch.folder)
        try:
            yield scratch
        finally:
            tempfile.tempdir = str(parent)


@contextmanager
def _holding(folder: Path) -> Iterator[None]:
    """Lock a folder, and remove it afterwards."""
    lock = FileLock(folder.with_suffix(".lock"), timeout=0)
    lock.acquire()
    try:
        yield
    finally:
        shutil.rmtree(folder, ignore_errors=True)
        lock.release()
        with suppress(OSError):
            Path(lock.lock_file).unlink()
