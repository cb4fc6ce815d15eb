"""Carrying out an import: after a backup, in one transaction, and so that it can be undone."""

from collections.abc import Iterator, Sequence
from typing import Any

from tierod.core.errors import InputError
from tierod.core.phrases import say
from tierod.core.progress import Progress, silent
from tierod.formats.register import backups, rows
from tierod.formats.register.database import now
from tierod.formats.register.import_plan import Decisions, Match, Row, plan_import
from tierod.formats.register.operations import Operation
from tierod.formats.register.store import Register, read_setting, write_setting

IMPORTING = say("Importing")


def import_rows(
    register: Register,
    collection: str,
    incoming: Sequence[Row],
    corrections: dict[str, Any],
    decisions: Decisions,
    shown: str | None = None,
    progress: Progress = silent,
) -> dict[str, int]:
    """Gives the counts of rows. `shown` is the fingerprint of the plan that the user agreed to."""
    with register.transaction() as database:
        plan = plan_import(database, collection, incoming)
        if shown not in (None, plan.fingerprint):
            raise InputError(
                say("The register has changed since this preview: look at it again, and import.")
            )
        first = rows.next_number(database)
        if first > 1:
            progress(say("Backing up"), 0)
            backups.back_up(register.path, "import")
        decided = [(decisions.on(match), match) for match in plan.doubtful]
        updated = plan.updated + [match for decision, match in decided if decision == "update"]
        apart = [match.row for decision, match in decided if decision == "add"]
        unusual = {
            "added_apart": len(apart),
            "left_out": sum(decision == "skip" for decision, _ in decided),
            "in_bin": len(plan.binned),
        }
        counts = {
            "added": len(plan.added) + len(apart),
            "updated": len(updated),
            "unchanged": plan.unchanged,
        } | {name: count for name, count in unusual.items() if count}
        setting = f"collection {collection}"
        operation = Operation.begin(
            database,
            "import",
            collection,
            counts=counts,
            first_added=first,
            earlier_corrections=read_setting(database, setting),
        )
        steps = len(updated) + counts["added"]
        for done, match in enumerate(updated):
            progress(IMPORTING, done / steps)
            _update(operation, match, collection)

        def added() -> Iterator[tuple[Any, ...]]:
            time = now()
            for i, row in enumerate([*plan.added, *apart]):
                progress(IMPORTING, (len(updated) + i) / steps)
                key = rows.free_key(database, row.key) if first > 1 else row.key
                yield first + i, key, time, row.text, row.text, row.listed, collection

        database.executemany("INSERT INTO buildings VALUES (?, ?, 1, ?, ?, ?, ?, ?)", added())
        write_setting(database, setting, corrections)
    return counts


def _update(operation: Operation, match: Match, collection: str) -> None:
    """A twin takes the row's identifier and collection, so that the next import knows it."""
    database, found, is_twin = operation.database, match.building, match.doubt == "twin"
    operation.change(found, match.updated().record)
    database.execute(
        "UPDATE buildings SET key = ?, imported = ?, collection = ? WHERE id = ?",
        (
            rows.free_key(database, match.row.key) if is_twin else found.key,
            match.row.text,
            collection if is_twin else found.collection,
            found.id,
        ),
    )
