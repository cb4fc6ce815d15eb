"""Capacity curves for an inventory's rows: their own, their class's, or one from their index."""

import numpy as np

from tierod.core.arrays import Bools, Floats, Ints
from tierod.core.phrases import say
from tierod.formats.capacity_classes import AY, DU, DY, LENGTHS
from tierod.formats.inventory.reading import Distinct, Reading
from tierod.formats.inventory.types import read_types
from tierod.formats.text import plain
from tierod.hazard.shaking import PGA_SPECTRUM
from tierod.hazard.units import IN_G
from tierod.jobs.territory.models import Buildings, Model, indexed
from tierod.territory import capacity
from tierod.territory.capacity import BARCELONA_CLASSES, DWELLING_PERIODS, CapacityCurves
from tierod.territory.typologies import BARCELONA, is_among
from tierod.territory.vulnerability import Stock

PERIODS = (0.02, 5.0)


def class_library(model: Model) -> tuple[list[str], CapacityCurves]:
    """Barcelona's six classes and then the user's, by their names in `plain` form."""
    names, built_in = (
        [plain(name) for name in BARCELONA_CLASSES.rows],
        capacity.barcelona_curves(model.tables),
    )
    if model.classes is None:
        return names, built_in
    own_names, dy, ay, du = model.classes
    places = np.arange(len(names) + len(own_names))
    own = capacity.curves_from_points(dy, ay, du, model.tables).take(
        np.maximum(places - len(names), 0)
    )
    return names + own_names, built_in.take(places % len(names)).where(places >= len(names), own)


def by_capacity(reading: Reading, model: Model) -> Buildings:
    names, library = class_library(model)
    member = _named_classes(reading, names)
    own, has_own = _own_curves(reading, model)
    stock, found, buildings = indexed(
        reading, read_types(reading, exempt=has_own | (member >= 0)), model
    )
    member = np.where(member < 0, _barcelona_classes(stock), member)
    from_index = ~has_own & (member < 0)
    refusals, notes = (
        {text: rows & from_index for text, rows in flags.items()}
        for flags in (found.refusals, found.notes)
    )
    reading.take(refusals, notes)

    period = capacity.typical_periods(stock.typology, stock.storeys, model.tables)
    if (given := reading.numbers("period", *PERIODS)) is not None:
        period = np.where(np.isnan(given), period, given)
    of_class = library.take(np.maximum(member, 0))

    def curves(index: Floats) -> CapacityCurves:
        ay, ductility = capacity.bilinear_from_index(
            index, found.ductility, period, model.law, model.tables
        )
        derived = capacity.curves_from_ductility(period, ay, ductility, model.tables)
        return derived.where(member >= 0, of_class).where(has_own, own or of_class)

    buildings.curves = central = curves(found.index)
    reading.refuse(
        np.isnan(central.dispersions[0]), say("a ductility of 2 or less, outside Table 7.3")
    )
    buildings.bounds = curves(found.low), curves(found.high)
    buildings.level, buildings.index = (
        np.where(from_index, v, np.nan) for v in (buildings.level, found.index)
    )
    buildings.assumptions.append(
        say(
            "Capacity spectrum method: the performance point follows eq. 7.8, and grade 5 is taken "
            "out of grade 4 by eq. 7.11. A row with no curve of its own or of its class takes one "
            "from its index and period (eq. 7.15, Table 7.3)."
        )
    )
    used = (
        (PGA_SPECTRUM, from_index),
        (DWELLING_PERIODS, from_index & ~found.is_monument),
        (BARCELONA_CLASSES, member >= 0),
    )
    buildings.tables += [
        model.tables[table] for table, rows in used if (rows & reading.usable).any()
    ]
    return buildings


def _named_classes(reading: Reading, names: list[str]) -> Ints:
    """By the `capacity_class` column, or by a type column that holds a class's name."""
    numbers = {name: i for i, name in enumerate(names)}
    member = reading.coded("capacity_class", lambda text: numbers.get(plain(text)), required=True)
    for column in reading.candidates("typology"):
        texts = Distinct.of(reading.sheet.frame[column])
        member = np.where(
            np.isnan(member), texts.spread([numbers.get(plain(t)) for t in texts.texts]), member
        )
    return np.nan_to_num(member, nan=-1).astype(np.int64)


def _barcelona_classes(stock: Stock) -> Ints:
    height = np.digitize(stock.storeys, [3, 6])
    known = is_among(stock.typology, BARCELONA.rows) & ~np.isnan(stock.storeys)
    return np.where(known, height + np.where(is_among(stock.typology, ["RC32"]), 0, 3), -1)


def _own_curves(reading: Reading, model: Model) -> tuple[CapacityCurves | None, Bools]:
    columns = [
        reading.numbers("dy", *DY, LENGTHS),
        reading.numbers("ay", *AY, IN_G),
        reading.numbers("du", *DU, LENGTHS),
    ]
    if all(column is None for column in columns):
        return None, np.zeros(reading.size, dtype=bool)
    dy, ay, du = np.stack([np.full(reading.size, np.nan) if c is None else c for c in columns])
    begun = ~(np.isnan(dy) & np.isnan(ay) & np.isnan(du))
    reading.refuse(
        begun & ~((du > dy) & (ay > 0)), say("a capacity curve needs dy, ay, and a du over dy")
    )
    return capacity.curves_from_points(dy, ay, np.where(du > dy, du, np.nan), model.tables), begun
