"""Many buildings in order of priority."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache, partial
from pathlib import Path
from typing import Any

import polars as pl

from tierod.building.assessment import assess_building
from tierod.building.inputs.attachments import Attachments
from tierod.building.inputs.building import Building
from tierod.core.errors import InputError, listing
from tierod.core.phrases import say
from tierod.core.progress import Progress, silent
from tierod.core.tables import Table, Tables
from tierod.formats.building_rows import building_data, role_of, roles_of
from tierod.formats.inventory.reading import Understanding
from tierod.formats.national_grid import find_grid
from tierod.formats.output.spool import Piece, Spool
from tierod.formats.register import store
from tierod.formats.register.standing import finished_file
from tierod.formats.sheets import SheetOptions, read_sheet
from tierod.hazard.demand import POWER_LAW_REMARK
from tierod.hazard.grid import NationalGrid
from tierod.jobs.building.loading import BuildingFile, load, load_text, no_files
from tierod.jobs.coefficients import load_tables
from tierod.jobs.parallel import workers
from tierod.jobs.territory.result import Result
from tierod.report.building.assessed import AssessedProject
from tierod.report.outcome import SAFETY, Outcome, Tallies
from tierod.territory.totals import rank as ranks_of

BUILDING_ENDINGS = (".yaml", ".yml", ".json")
_COLUMNS: dict[str, Any] = {
    "name": pl.String,
    "typology": pl.String,
    **dict.fromkeys(
        (
            "lon",
            "lat",
            "capacity",
            "acceleration_factor",
            "safety_index",
            "return_period",
            "nominal_life",
            "vulnerability_index",
        ),
        pl.Float64,
    ),
    "level": pl.Int64,
    "governing": pl.String,
    "rank": pl.Int64,
    "status": pl.String,
    "note": pl.String,
    "verdict": pl.String,
    "unchecked": pl.String,
}
_NO_PASS = {
    "fail": say("it fails a check that its acceleration factor does not show"),
    "incomplete": say("not a pass, since a check that is due was not made"),
}


@dataclass(frozen=True)
class Entry:
    """A file or a row, not yet read as a building."""

    inputs: dict[str, Any]
    name: str
    load: Callable[[], BuildingFile]


def rank(
    buildings: str | Path | Sequence[str | Path],
    *,
    grid: str | Path | None = None,
    tables: str | Path | None = None,
    scheduler: str | None = None,
    progress: Progress = silent,
) -> Result:
    """Buildings from the lowest acceleration factor up. One that is faulty keeps its row.

    Args:
        buildings: Building files, folders of them, registers, or spreadsheets with a row for each
            church or tower.
    """
    paths = [
        Path(path) for path in ([buildings] if isinstance(buildings, str | Path) else buildings)
    ]
    understanding = Understanding()
    entries = [entry for path in paths for entry in _entries(path, understanding)]
    if not entries:
        raise InputError("There is no building file (.yaml, .yml or .json) to rank.")
    national, coefficients = cache(partial(find_grid, grid)), load_tables(tables)
    prepared = (_prepared(entry, national, coefficients) for entry in entries)
    rows, used = [], dict[str, Table]()
    with workers(scheduler) as mapped:
        for row, own in mapped(_assessed, prepared):
            rows.append(row)
            used |= {table.name: table for table in own}
            progress(say("Assessing"), len(rows) / len(entries))
    inputs = pl.DataFrame(
        [entry.inputs for entry in entries], infer_schema_length=None, strict=False
    )
    source = ", ".join(path.name or str(path) for path in paths[:3]) + ", …" * (len(paths) > 3)
    return _result(inputs, pl.DataFrame(rows, _COLUMNS), source, understanding, used.values())


def _entries(path: Path, understanding: Understanding) -> Iterator[Entry]:
    if path.is_dir():
        files = sorted(file for file in path.rglob("*") if not file.name.startswith("."))
        if tables := [f.name for f in files if f.suffix.lower() in (".csv", ".xlsx", ".ods")]:
            understanding.warnings.append(
                say(
                    "In a folder only building files are read, and not {names}.",
                    names=listing(tables),
                )
            )
        for file in files:
            if file.suffix.lower() in BUILDING_ENDINGS and not file.name.endswith(".schema.json"):
                yield from _entries(file, understanding)
        return
    if path.suffix.lower() in BUILDING_ENDINGS:
        yield Entry({"file": str(path)}, path.stem, partial(load, path))
        return
    if path.suffix.lower() in store.ENDINGS:
        for found in store.Register(path).with_files():
            yield Entry({"id": found.key}, found.record["name"], partial(_stored, found.record))
        return
    sheet = read_sheet(path, SheetOptions(lambda cell: role_of(cell) is not None)).whole()
    roles = roles_of(sheet.frame.columns, sheet.source)
    understanding.columns |= {role: [heading] for role, heading in roles.items()}
    understanding.remarks += sheet.remarks
    if unused := [heading for heading in sheet.frame.columns if heading not in roles.values()]:
        understanding.warnings.append(say("Columns not used: {names}.", names=listing(unused)))
    for number, row in enumerate(sheet.frame.iter_rows(named=True)):
        data = building_data(row, roles, f"#{number + 1}")
        yield Entry(row, data["name"], partial(load, data, sheet.where(number)))


def _stored(record: dict[str, Any]) -> BuildingFile:
    return load_text(finished_file(record), record["name"], no_files)


def _prepared(
    entry: Entry, grid: Callable[[], NationalGrid | None], tables: Tables
) -> tuple[str, Any, Attachments | None]:
    """Files are read here, so that a worker needs none. In place of a building, its fault."""
    try:
        loaded = entry.load()
        return entry.name, loaded.building, loaded.attachments(grid, tables)
    except InputError as error:
        return entry.name, str(error), None


def _assessed(prepared: tuple[str, Any, Attachments | None]) -> tuple[dict[str, Any], list[Table]]:
    name, building, attachments = prepared
    if attachments is None:
        return {"name": name, "status": _status(building)}, []
    row = {
        "name": building.name,
        "typology": _kind(building),
        "lon": building.site.lon,
        "lat": building.site.lat,
    }
    try:
        found = assess_building(building, attachments, in_full=False)
    except InputError as error:
        return row | {"status": _status(str(error))}, []
    assessed, worst = AssessedProject(building, found, (), "", ""), found.governing()
    capacity, notes = (
        worst.capacities["SLV"],
        [w for w in assessed.warnings if w != POWER_LAW_REMARK],
    )
    if found.basis.demand.basis == "power_law":
        notes.append(say("return period estimated with no hazard curve"))
    if capacity.return_period.bound:
        notes.append(say("the return period is only a bound"))
    if worst.factor >= 1 and found.verdict.outcome != "pass":
        notes.append(_NO_PASS[found.verdict.outcome])
    return row | {
        "capacity": found.basis.demand.reported(capacity),
        "acceleration_factor": round(worst.factor, 9),
        "safety_index": capacity.safety_index,
        "return_period": capacity.return_period.years,
        "nominal_life": capacity.nominal_life,
        "vulnerability_index": getattr(found.lv1, "vulnerability_index", None),
        "level": worst.level,
        "governing": str(worst.name),
        "status": "ok",
        "note": "; ".join(notes) or None,
        "verdict": found.verdict.outcome,
        "unchecked": "; ".join(f"{c.part}: {c.kind}" for c in found.verdict.unchecked) or None,
    }, assessed.tables


def _status(fault: str) -> str:
    return f"{say('cannot be used')}: {' '.join(fault.split())}"


def _kind(building: Building) -> str:
    models = [
        name for own in building.models for name, model in own if model and name != "qualitative"
    ]
    return models[0] if models else "palace" if building.has_frame else "other"


def _result(
    inputs: pl.DataFrame,
    results: pl.DataFrame,
    source: str,
    understanding: Understanding,
    tables: Iterable[Table],
) -> Result:
    spool, blank, factor = Spool(), pl.lit(None, pl.String), pl.col("acceleration_factor")
    labels = results.select(
        "name", id=blank, place=blank, count=pl.lit(1.0), footprint=pl.lit(None, pl.Binary)
    )
    spool.add(Piece(inputs, results, labels))
    spool.ranks = ranks_of(-results["acceleration_factor"])
    sums = {
        "buildings": pl.len(),
        "unassessed_buildings": factor.null_count(),
        "unsafe_buildings": (pl.col("verdict") == "fail").sum(),
        "acceleration_factor": factor.mean(),
    }
    done = results.filter(factor.is_not_null())
    tallies = Tallies(
        Counter(results["typology"].drop_nulls()),
        Counter(done["level"]),
        Counter([say("cannot be used")] * (results.height - done.height)),
        Counter(note for notes in done["note"].drop_nulls() for note in notes.split("; ")),
    )
    understanding.warnings.extend(results.filter(factor.is_null())["status"].head(20))
    outcome = Outcome(
        SAFETY,
        source,
        say("Life safety, from the weakest up"),
        spool,
        "acceleration_factor",
        results.select(**sums).row(0, named=True),
        results.group_by("typology", maintain_order=True).agg(**sums),
        ("typology",),
        tallies,
        understanding,
        (
            say(
                "Each building stands at its weakest check. The acceleration factor is its "
                "capacity over its demand, so it compares buildings across editions of the rules."
            ),
        ),
        tuple(tables),
    )
    return Result(outcome, set(inputs.columns) - {"name", "lon", "lat"})
