"""Typing that has not been saved. It is kept as the page sent it, and counts for nothing."""

from typing import Any

from tierod.formats.register.database import now
from tierod.formats.register.store import Register


def keep_typing(register: Register, sitting: str, building: int, name: str, typing: str) -> None:
    """`sitting` names one page's spell of work. Building 0 is one that is being added."""
    with register.transaction() as database:
        database.execute(
            "INSERT OR REPLACE INTO unsaved VALUES (?, ?, ?, ?, ?)",
            (sitting, building, now(), name, typing),
        )


def drop_typing(register: Register, sitting: str) -> None:
    with register.transaction() as database:
        database.execute("DELETE FROM unsaved WHERE id = ?", (sitting,))


def typing_of(register: Register, building: int) -> list[dict[str, Any]]:
    query = "SELECT id, time, typing FROM unsaved WHERE building = ? ORDER BY time DESC"
    with register.reading() as database:
        found = database.execute(query, (building,))
        return [{"sitting": sitting, "time": time, "typing": text} for sitting, time, text in found]


def buildings_with_typing(register: Register) -> list[dict[str, Any]]:
    query = """SELECT building, name, max(time) FROM unsaved
        WHERE building NOT IN (SELECT id FROM bin) GROUP BY building ORDER BY 3 DESC"""
    with register.reading() as database:
        return [{"number": number, "name": name} for number, name, _ in database.execute(query)]
