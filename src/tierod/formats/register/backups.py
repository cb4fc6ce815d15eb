"""Copies of a register, made by SQLite's own backup, in a folder beside it."""

from contextlib import suppress
from datetime import UTC, datetime, timedelta
from pathlib import Path
from typing import Literal

from tierod.core.phrases import say
from tierod.formats.register.database import (
    DamageError,
    RegisterFileError,
    backup_folder,
    connected,
    damaged,
    is_sound,
)

KEPT = 3
"""Of each occasion, so that a run of imports does not push out the rest."""
_STAMP = "%Y-%m-%d_%H%M%S.%fZ"

Occasion = Literal["migration", "import", "daily"]


def backups_of(path: Path) -> list[tuple[datetime, str, Path]]:
    """The time, occasion and file of each, from the oldest."""
    found = []
    for file in sorted(backup_folder(path).glob("*.db")):
        stamp, _, occasion = file.stem.rpartition("_")
        with suppress(ValueError):
            found.append((datetime.strptime(stamp, _STAMP).replace(tzinfo=UTC), occasion, file))
    return found


def is_due(path: Path) -> bool:
    """An import's backup lacks that import, so only the daily ones count."""
    day_ago = datetime.now(UTC) - timedelta(days=1)
    return not any(kind == "daily" and time > day_ago for time, kind, _ in backups_of(path))


def back_up(path: Path, occasion: Occasion) -> None:
    """The caller holds the register's write lock, and has written nothing under it yet."""
    folder = backup_folder(path)
    draft = folder / "unfinished"
    try:
        folder.mkdir(exist_ok=True)
        _discard(draft)
        copy_to(path, draft)
        draft.chmod(path.stat().st_mode & 0o777)
        draft.replace(folder / f"{datetime.now(UTC):{_STAMP}}_{occasion}.db")
    except (OSError, RegisterFileError) as error:
        _discard(draft)
        if isinstance(error, DamageError):
            raise damaged(path) from None
        raise RegisterFileError(
            say(
                "No backup can be written in {folder}: check that its disk has space, and that "
                "you may write there.",
                folder=folder.name,
            )
        ) from None
    for old in [file for _, kind, file in backups_of(path) if kind == occasion][:-KEPT]:
        with suppress(OSError):
            old.unlink()


def copy_to(path: Path, target: Path) -> None:
    """The copy is checked, so that a damaged one never takes a sound one's place."""
    with connected(path) as source:
        # A backup waits for a lock without end, so take it first.
        source.execute("BEGIN")
        source.execute("SELECT 1 FROM sqlite_master").fetchone()
        with connected(target, create=True) as copy:
            source.backup(copy)
    with connected(target) as copy:
        if not is_sound(copy):
            raise damaged(path)


def set_aside(path: Path) -> Path | None:
    """Move the backups of an earlier register of this name, which a new one's would push out."""
    if not backups_of(path):
        return None
    folder = backup_folder(path)
    with suppress(OSError):
        return folder.rename(f"{folder}-until-{datetime.now(UTC):%Y-%m-%d_%H%M%S}")
    return folder


def _discard(draft: Path) -> None:
    for file in (draft, draft.with_name(f"{draft.name}-journal")):
        with suppress(OSError):
            file.unlink()
