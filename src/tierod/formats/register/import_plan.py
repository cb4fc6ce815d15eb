"""What an import would do to each building, worked out before anything is written."""

import json
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import Literal, NamedTuple

from tierod.formats.register import rows
from tierod.formats.register.combining import Combined, three_way
from tierod.formats.register.database import Connection, as_json
from tierod.formats.register.likeness import Identity, Twins
from tierod.formats.register.record import Record, digest_of
from tierod.formats.register.rows import Stored

Decision = Literal["add", "update", "skip"]
Doubt = Literal["other", "twin"]
"""A row and a building share an identifier and little else; or all but their identifier."""

_NEVER_BLANKED = ("lon", "lat", "typology")
"""An import that lacks these has more likely misread them than learnt that there are none."""


class Row(NamedTuple):
    """A row of an inventory, ready to store. Text takes a third of the memory of a dictionary."""

    key: str
    identity: Identity
    text: str
    listed: str

    @classmethod
    def of(cls, key: str, record: Record) -> "Row":
        return cls(key, Identity.of(record), as_json(record), rows.listed(record))


@dataclass(frozen=True)
class Match:
    """A row, and the building that it would update."""

    row: Row
    building: Stored
    doubt: Doubt | None = None

    def updated(self) -> Combined:
        """What was edited here stays, unless its cell has changed as well."""
        own, earlier, now = self.building.record, self.building.imported, json.loads(self.row.text)
        if earlier is None:
            return Combined(three_way({}, own, now).record, [])
        unblanked = {key: earlier[key] for key in _NEVER_BLANKED if key in earlier}
        if not self.row.identity.has_name:
            now["name"] = earlier["name"]
        combined = three_way(earlier, unblanked | now, own)
        return Combined(combined.record, [name for name in combined.clashes if name != "columns"])

    @property
    def is_at_the_same_place(self) -> bool:
        """By the word of both, and not only for want of anything against it."""
        known = Identity.of(self.building.imported or self.building.record)
        return known.metres_to(self.row.identity) is not None or bool(
            known.place and self.row.identity.place
        )

    @property
    def cautious(self) -> Decision:
        """With no word from the user, no building is touched, and no exact copy is made."""
        known = Identity.of(self.building.imported or self.building.record)
        return "skip" if self.doubt == "twin" and known == self.row.identity else "add"


@dataclass
class ImportPlan:
    added: list[Row] = field(default_factory=list)
    updated: list[Match] = field(default_factory=list)
    doubtful: list[Match] = field(default_factory=list)
    binned: list[Row] = field(default_factory=list)
    """Rows whose building was deleted or merged, and stays so."""
    unchanged: int = 0
    absent: int = 0
    """Buildings of the collection that the file lacks. They stay."""

    @property
    def fingerprint(self) -> str:
        """Of the buildings that it would change, or ask about."""
        matches = (*self.updated, *self.doubtful)
        return digest_of(as_json([(m.row.key, m.building.id, m.doubt) for m in matches]))


@dataclass(frozen=True)
class Decisions:
    by_doubt: Mapping[Doubt, Decision] = field(default_factory=dict)
    by_key: Mapping[str, Decision] = field(default_factory=dict)

    def on(self, match: Match) -> Decision:
        return self.by_key.get(match.row.key) or self.by_doubt.get(
            match.doubt or "other", match.cautious
        )


def plan_import(database: Connection, collection: str, incoming: Iterable[Row]) -> ImportPlan:
    plan, matched, strangers = ImportPlan(), set[int](), list[tuple[Row, Stored | None]]()
    prefix = len(collection) + 1, f"{collection}/"
    known, gone = _by_key(database, prefix), _deleted_on_purpose(database, prefix)
    for row in incoming:
        holders = [holder for holder in known.get(row.key, ()) if holder[0] not in matched]
        if same := next((number for number, text in holders if text == row.text), None):
            matched.add(same)
            plan.unchanged += 1
            continue
        buildings = [rows.get(database, number) for number, _ in holders]
        if found := next((one for one in buildings if _is_known_as(one, row)), None):
            matched.add(found.id)
            if found.imported == json.loads(row.text):
                plan.unchanged += 1
            else:
                plan.updated.append(Match(row, found))
        elif any(row.identity.may_be(earlier) for earlier in gone.get(row.key, ())):
            plan.binned.append(row)
        else:
            strangers.append((row, buildings[0] if buildings else None))
    if strangers:
        _place_strangers(database, collection, strangers, matched, plan)
    if sum(holder is not None for _, holder in strangers) > len(plan.updated) + plan.unchanged:
        # Most identifiers are other buildings', so a likeness of names proves little: every
        # town has its San Rocco.
        unsure = [match for match in plan.updated if not match.is_at_the_same_place]
        plan.doubtful += [replace(match, doubt="other") for match in unsure]
        plan.updated = [match for match in plan.updated if match.is_at_the_same_place]
    own = database.execute("SELECT id FROM buildings WHERE collection = ?", (collection,))
    matched |= {match.building.id for match in plan.doubtful}
    plan.absent = sum(number not in matched for (number,) in own)
    return plan


def _by_key(database: Connection, prefix: tuple[int, str]) -> dict[str, list[tuple[int, str]]]:
    """The number and last row of each building that came with a key."""
    known: dict[str, list[tuple[int, str]]] = {}
    query = "SELECT key, id, imported FROM buildings WHERE substr(key, 1, ?) = ? ORDER BY id"
    for key, number, text in database.execute(query, prefix):
        for spelling in {key, _stem(key)}:
            known.setdefault(spelling, []).append((number, text))
    return known


def _is_known_as(building: Stored, row: Row) -> bool:
    """Either as it was imported, or as it has been corrected here since."""
    states = filter(None, (building.imported, building.record))
    return any(row.identity.may_be(Identity.of(state)) for state in states)


def _deleted_on_purpose(database: Connection, prefix: tuple[int, str]) -> dict[str, list[Identity]]:
    """One by one, that is. A collection that was deleted whole can be imported afresh."""
    clause = """WHERE substr(key, 1, ?) = ? AND (merged_into IS NOT NULL
        OR operation IN (SELECT id FROM operations WHERE kind = 'delete'))"""
    gone: dict[str, list[Identity]] = {}
    for found in rows.select(database, clause, *prefix, table="bin"):
        for spelling in {found.key, _stem(found.key)}:
            gone.setdefault(spelling, []).append(Identity.of(found.imported or found.record))
    return gone


def _stem(key: str) -> str:
    """The key that this one is a variant of, or itself."""
    stem, _, number = key.rpartition(" ~")
    return stem if stem and number.isdigit() else key


def _place_strangers(
    database: Connection,
    collection: str,
    strangers: list[tuple[Row, Stored | None]],
    matched: set[int],
    plan: ImportPlan,
) -> None:
    """Each comes with the building that has its identifier, if there is one."""
    twins = Twins()
    query = """SELECT id, collection, json_extract(
        ifnull(imported, record), '$.name', '$.place', '$.lon', '$.lat') FROM buildings"""
    for number, own, identity in database.execute(query):
        if number not in matched:
            twins.add(number, Identity(*json.loads(identity)), by_spot=own == collection)
    found = [twins.take(row.identity) for row, _ in strangers]
    claimed = matched | set(found)
    for (row, holder), twin in zip(strangers, found, strict=True):
        if twin is not None and not (holder and holder.id == twin):
            plan.doubtful.append(Match(row, rows.get(database, twin), "twin"))
        elif holder and (holder.id == twin or holder.id not in claimed):
            plan.doubtful.append(Match(row, holder, "other"))
        else:
            plan.added.append(row)
