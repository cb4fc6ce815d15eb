"""Making one building of two, and one collection of two."""

from dataclasses import dataclass

from tierod.core.errors import InputError
from tierod.core.phrases import say
from tierod.formats.register import rows
from tierod.formats.register.combining import Combined, as_one_building
from tierod.formats.register.database import Connection
from tierod.formats.register.likeness import Identity, Twins
from tierod.formats.register.monument import monument_of
from tierod.formats.register.operations import Operation, no_collection
from tierod.formats.register.rows import Stored
from tierod.formats.register.store import Register


@dataclass(frozen=True)
class Pair:
    kept: Stored
    other: Stored

    def combined(self) -> Combined:
        return as_one_building(self.kept.record, self.other.record)

    @property
    def needs_a_person(self) -> bool:
        """Both have a building file, and only one can be kept."""
        return len({one.record.get("file") for one in (self.kept, self.other)} - {None}) > 1


def pair_of(database: Connection, kept: int, other: int) -> Pair:
    if kept == other:
        raise InputError(say("Choose another building to merge it with."))
    return Pair(rows.get(database, kept), rows.get(database, other))


def merge_buildings(register: Register, kept: int, other: int) -> int:
    """`other` goes to the bin as it is. Gives the number of the operation."""
    with register.transaction() as database:
        pair = pair_of(database, kept, other)
        name, into = (one.record["name"] for one in (pair.other, pair.kept))
        operation = Operation.begin(database, "merge", name, into=into)
        _absorb(operation, kept, pair.other)
    return operation.id


def twins_between(database: Connection, source: str, target: str) -> list[Pair]:
    """The buildings of `source` that are in `target` too; or twice in one collection."""
    sources, targets = (
        rows.select(database, "WHERE collection = ? ORDER BY id", name) for name in (source, target)
    )
    if not (sources and targets):
        raise no_collection(target if sources else source)
    twins, by_number, pairs = Twins(), {found.id: found for found in targets}, []
    for found in targets if source != target else ():
        twins.add(found.id, _as_listed(found))
    for found in sources:
        if (twin := twins.take(_as_listed(found))) is not None:
            pairs.append(Pair(by_number[twin], found))
        elif source == target:
            twins.add(found.id, _as_listed(found))
    return pairs


def merge_collections(register: Register, source: str, target: str, apart: set[int]) -> int:
    """Twins become one, but for those numbered in `apart`. The rest move to `target`."""
    with register.transaction() as database:
        pairs = twins_between(database, source, target)
        operation = Operation.begin(database, "merge_collections", source, into=target)
        for pair in pairs:
            if not pair.needs_a_person and pair.other.id not in apart:
                _absorb(operation, pair.kept.id, pair.other)
        if source != target:
            for found in rows.select(database, "WHERE collection = ?", source):
                operation.change(found, found.record)
            query = "UPDATE buildings SET collection = ? WHERE collection = ?"
            database.execute(query, (target, source))
    return operation.id


def _as_listed(found: Stored) -> Identity:
    """As its inventory has it: one of two twins may have been renamed here."""
    return Identity.of(found.imported or found.record)


def _absorb(operation: Operation, number: int, other: Stored) -> None:
    kept = rows.get(operation.database, number)
    record = as_one_building(kept.record, other.record).record
    monument_of(record, record["name"])
    operation.change(kept, record, absorbed=other.id)
    operation.bin("id = ?", other.id, merged_into=number)
