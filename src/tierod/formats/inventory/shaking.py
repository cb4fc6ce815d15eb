"""Shaking and ground as given in the inventory's own columns."""

import numpy as np

from tierod.core.arrays import Floats
from tierod.core.errors import InputError, listing
from tierod.core.phrases import say
from tierod.formats.inventory.columns import unit_of
from tierod.formats.inventory.reading import Reading
from tierod.formats.numbers import parse_intensity, parse_numbers
from tierod.hazard.codes import SLOPES, SOILS, Ground
from tierod.hazard.intensity import HIGHEST, LOWEST, IntensityLaw
from tierod.hazard.shaking import Shaking
from tierod.hazard.units import IN_G, MAX_PGA

_GREEK_SOILS = str.maketrans("ΑΒΕΤ", "ABET")


def has_shaking(reading: Reading) -> bool:
    return bool(reading.candidates("intensity") or reading.candidates("pga"))


def read_shaking(reading: Reading, law: IntensityLaw) -> Shaking:
    """Each row's intensity and PGA; where it has only one, the other follows from the law."""
    intensity, pga = _intensities(reading), _accelerations(reading)
    blank = np.isnan(intensity) & np.isnan(pga)
    return Shaking(
        {"MMI": intensity, "PGA": pga}, law, refusals={say("no intensity or PGA given"): blank}
    )


def read_ground(reading: Reading, soil: str | None, topography: str) -> Ground:
    """Each row's soil and topography, or else the user's for all."""
    default = Ground.named(soil or "A", topography)

    def column(role: str, names: tuple[str, ...]) -> Floats:
        def position(text: str) -> int | None:
            name = text.upper().split()[-1].translate(_GREEK_SOILS)
            return names.index(name) if name in names else None

        return reading.coded(role, position, required=True)

    soils, slopes = column("soil", SOILS), column("topography", SLOPES)
    if soil is None:
        reading.note(np.isnan(soils), say("no soil given, so on rock"))
    return Ground(
        np.where(np.isnan(soils), default.soil, soils).astype(np.int64),
        np.where(np.isnan(slopes), default.slope, slopes).astype(np.int64),
    )


def warn_of_unused_ground(reading: Reading) -> None:
    """For shaking that is given at the surface. A calibration may still have used the column."""
    used = {name for names in reading.understanding.columns.values() for name in names}
    reading.understanding.warnings += [
        say(
            'Column "{column}" was not used: this shaking is taken as at the surface, whatever '
            "the {role}. If that is meant, add --column {role}=",
            column=column,
            role=role,
        )
        for role in ("soil", "topography")
        for column in reading.candidates(role)[:1]
        if column not in used
    ]


def _intensities(reading: Reading) -> Floats:
    if not reading.candidates("intensity"):
        return np.full(reading.size, np.nan)
    cells = reading.text("intensity")
    values = cells.cast(float, strict=False).to_numpy()
    # Plain numbers may all differ, which makes reading them as words slow.
    if ((values >= LOWEST) & (values <= HIGHEST)).sum() + cells.null_count() == reading.size:
        return values
    return reading.coded("intensity", parse_intensity, required=True)


def _accelerations(reading: Reading) -> Floats:
    cells = reading.cells("pga")
    if cells is None:
        return np.full(reading.size, np.nan)
    unit = unit_of(cells.name) or "g"
    where = f'{reading.sheet.source}, column "{cells.name}"'
    if unit not in IN_G:
        raise InputError(f'{where}: the unit "{unit}" is not one of {listing(IN_G)}.')
    numbers = parse_numbers(cells)
    if unit == "g" and numbers.is_nan().any():
        numbers = parse_numbers(cells.cast(str).str.strip_chars().str.strip_suffix("g"))
    pga: Floats = numbers.to_numpy() * IN_G[unit]
    # In a column in another unit the small values would pass for g, so judge it as a whole.
    if 5 * (pga > MAX_PGA).sum() > max(numbers.count(), 5):
        raise InputError(
            f"{where}: values reach {np.nanmax(pga):g} g, so they seem not to be in g. "
            "Put the unit "
            'in the heading, as in "pga (%g)", "pga (cm/s2)" or "pga (m/s2)".'
        )
    wrong = numbers.is_not_null().to_numpy() & ~((pga >= 0) & (pga <= MAX_PGA))
    reading.refuse_cells(wrong, cells)
    return np.where(wrong, np.nan, pga)
