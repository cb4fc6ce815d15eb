"""The ways to state a scenario's earthquake, each of which can shake an inventory."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from tierod.core.arrays import Bools, Floats, within
from tierod.core.errors import InputError
from tierod.core.phrases import say
from tierod.core.tables import Table, Tables
from tierod.formats.inventory.positions import Positions, swap_advice
from tierod.formats.inventory.reading import Reading
from tierod.formats.inventory.shaking import has_shaking, read_shaking
from tierod.formats.numbers import parse_intensity
from tierod.formats.shakemap import read_shakemap
from tierod.hazard.intensity import FACCIOLI_CAUZZI, IntensityLaw
from tierod.hazard.shaking import (
    FARTHEST_KM,
    Epicentre,
    Shaking,
    completed,
    from_epicentre,
    from_shakemap,
)
from tierod.hazard.units import MAX_PGA


@dataclass(frozen=True)
class Earthquake:
    title: str
    assumption: str
    shake: Callable[[Reading, Positions], Shaking]
    reaches: Callable[[Floats, Floats], Bools] | None = None
    """Which places it has shaking for; None if the shaking does not depend on place."""
    epicentre: tuple[float, float] | None = None
    tables: tuple[Table, ...] = ()

    def check_axes(self, reading: Reading, positions: Positions) -> None:
        lon, lat = positions.lon, positions.lat
        if self.reaches and not self.reaches(lon, lat).any() and self.reaches(lat, lon).any():
            raise InputError(
                f"{reading.sheet.source}: the shaking reaches no building, but it would with "
                f"longitude and latitude exchanged. {swap_advice(reading)} If they are right in "
                "the inventory, check their order in the earthquake: longitude comes first."
            )


def uniform_intensity(intensity: float | str, law: IntensityLaw) -> Earthquake:
    degree = parse_intensity(str(intensity))
    if degree is None:
        raise InputError(
            f'The intensity "{intensity}" is not from 1 to 12. Write it as 8, 7.5, VIII '
            "or VII-VIII."
        )
    return _uniform(say("Intensity {degree:g} everywhere", degree=degree), degree, np.nan, law)


def uniform_pga(pga: float, law: IntensityLaw) -> Earthquake:
    within("The PGA", pga, 0, MAX_PGA, "g")
    return _uniform(say("PGA {pga:g} g everywhere", pga=pga), np.nan, pga, law)


def _uniform(title: str, intensity: float, pga: float, law: IntensityLaw) -> Earthquake:
    def shake(reading: Reading, _: Positions) -> Shaking:
        return completed(np.full(reading.size, intensity), np.full(reading.size, pga), law)

    return Earthquake(
        title, say("Every building feels the same shaking, whatever its soil."), shake
    )


def in_columns(law: IntensityLaw) -> Earthquake:
    def shake(reading: Reading, _: Positions) -> Shaking:
        if not has_shaking(reading):
            raise InputError(
                f"No earthquake was given, and {reading.sheet.source} has no intensity or pga "
                "column. Add one of --intensity 8, --pga 0.2, --shakemap grid.xml or "
                "--earthquake MAG,LON,LAT."
            )
        return read_shaking(reading, law)

    return Earthquake(
        say("Shaking as given in the inventory"),
        say("Each row's own intensity or PGA is taken to include the effect of its soil."),
        shake,
    )


def on_shakemap(path: Path, law: IntensityLaw) -> Earthquake:
    shakemap = read_shakemap(path)
    return Earthquake(
        say("ShakeMap: {title}", title=shakemap.title),
        say(
            "The ShakeMap's median intensity and PGA are interpolated between its four "
            "nearest nodes."
        ),
        lambda _, positions: from_shakemap(shakemap, positions.lon, positions.lat, law),
        shakemap.covers,
        shakemap.epicentre,
    )


def at_epicentre(earthquake: Sequence[float], law: IntensityLaw, tables: Tables) -> Earthquake:
    if len(earthquake) != 3:
        raise InputError("An earthquake is its magnitude, longitude and latitude: 6.3,13.38,42.34.")
    epicentre = Epicentre(*earthquake)
    return Earthquake(
        say("Magnitude {magnitude:g} at longitude {lon:g}, latitude {lat:g}", **vars(epicentre)),
        say(
            "Intensity falls with distance from the epicentre by Faccioli and Cauzzi (2006), with "
            "a scatter of half a degree that the results leave out, and no effect of soil or fault."
        ),
        lambda _, positions: from_epicentre(epicentre, positions.lon, positions.lat, law, tables),
        lambda lon, lat: epicentre.distance(lon, lat) <= FARTHEST_KM,
        (epicentre.lon, epicentre.lat),
        (tables[FACCIOLI_CAUZZI],),
    )
