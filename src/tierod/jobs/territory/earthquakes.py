"""The ways to state a scenario's earthquake, each of which can shake an inventory."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from tierod.core.arrays import Bools, Floats, within
from tierod.core.errors import InputError, one_of
from tierod.core.phrases import say
from tierod.core.tables import Table
from tierod.formats.inventory.positions import Positions
from tierod.formats.inventory.reading import Reading
from tierod.formats.inventory.shaking import has_shaking, read_ground, read_shaking
from tierod.formats.national_grid import find_grid
from tierod.formats.numbers import parse_intensity
from tierod.formats.openquake.fields import read_fields
from tierod.formats.shakemap import read_grid, read_shakemap
from tierod.formats.spectra import read_spectrum
from tierod.hazard import codes
from tierod.hazard.ensembles import Ensemble
from tierod.hazard.grid import LONGEST, SHORTEST
from tierod.hazard.intensity import FACCIOLI_CAUZZI
from tierod.hazard.shaking import FARTHEST_KM, Epicentre, Shaking, from_epicentre, from_shakemap
from tierod.hazard.units import MAX_PGA
from tierod.jobs.territory.models import Model

MAX_SAMPLES = 10_000


@dataclass(frozen=True)
class Hazard:
    title: str
    assumption: str
    shake: Callable[[Reading, Positions], Shaking | Ensemble]
    reaches: Callable[[Floats, Floats], Bools] | None = None
    """Which places it has shaking for; None if the shaking does not depend on place."""
    epicentre: tuple[float, float] | None = None
    tables: tuple[Table, ...] = ()
    is_ensemble: bool = False
    reads_ground: bool = False
    """Whether each row's soil and topography change its shaking."""


def uniform_intensity(intensity: float | str, model: Model) -> Hazard:
    degree = parse_intensity(str(intensity))
    if degree is None:
        raise InputError(
            f'The intensity "{intensity}" is not from 1 to 12. Write it as 8, 7.5, VIII '
            "or VII-VIII."
        )
    return _uniform(say("Intensity {degree:g} everywhere", degree=degree), "MMI", degree, model)


def uniform_pga(pga: float, model: Model) -> Hazard:
    within("The PGA", pga, 0, MAX_PGA, "g")
    return _uniform(say("PGA {pga:g} g everywhere", pga=pga), "PGA", pga, model)


def _uniform(title: str, measure: str, level: float, model: Model) -> Hazard:
    return Hazard(
        title,
        say("Every building feels the same shaking, whatever its soil."),
        lambda reading, _: Shaking({measure: np.full(reading.size, float(level))}, model.law),
    )


def uniform_spectrum(path: Path, model: Model) -> Hazard:
    spectrum = read_spectrum(path)
    return Hazard(
        say("The spectrum of {name} everywhere", name=path.name),
        say("Every building feels the same shaking, whatever its soil."),
        lambda reading, _: Shaking.of_spectrum(spectrum, model.law, reading.size),
    )


def in_columns(model: Model) -> Hazard:
    def shake(reading: Reading, _: Positions) -> Shaking:
        if not has_shaking(reading) and reading.is_first:
            raise InputError(
                f"No earthquake was given, and {reading.sheet.source} has no intensity or pga "
                "column. Add one of --intensity 8, --pga 0.2, --shakemap grid.xml, "
                "--earthquake MAG,LON,LAT or --return-period 475."
            )
        return read_shaking(reading, model.law)

    return Hazard(
        say("Shaking as given in the inventory"),
        say("Each row's own intensity or PGA is taken to include the effect of its soil."),
        shake,
    )


def through_soil(
    on_rock: Hazard, code: str, soil: str | None, topography: str, model: Model
) -> Hazard:
    """The same PGA, taken as ag on rock under a code's spectrum for each row's ground."""
    name = one_of("For a PGA, the code", code, codes.FIXED_SHAPES)

    def shake(reading: Reading, positions: Positions) -> Shaking:
        rock = on_rock.shake(reading, positions)
        assert isinstance(rock, Shaking)
        ground = read_ground(reading, soil, topography)
        spectrum = codes.fixed_shape_spectrum(name, rock.pga, ground, model.tables)
        return replace(Shaking.of_spectrum(spectrum, model.law), refusals=rock.refusals)

    line = say(
        "The PGA is on rock, and {code} gives the spectrum on each row's ground.",
        code=codes.CODES[name],
    )
    return replace(
        on_rock,
        assumption=line,
        shake=shake,
        tables=codes.tables_of(name, model.tables),
        reads_ground=True,
    )


def on_shakemap(path: Path, model: Model) -> Hazard:
    shakemap = read_shakemap(path)
    return Hazard(
        say("ShakeMap: {title}", title=shakemap.title),
        say("The ShakeMap's medians are interpolated between its four nearest nodes."),
        lambda _, positions: from_shakemap(shakemap, positions.lon, positions.lat, model.law),
        shakemap.covers,
        shakemap.epicentre,
    )


def sampled_shakemap(
    path: Path, uncertainty: Path | None, samples: int, seed: int, model: Model
) -> Hazard:
    from tierod.hazard.sampling import CORRELATION, Sampler

    within("The number of samples", samples, 2, MAX_SAMPLES)
    within("The seed", seed, 0, 2**63)
    medians = sigmas = read_shakemap(path)
    beside = path.with_name("uncertainty.xml")
    if uncertainty is not None or beside.is_file():
        sigmas = read_grid(uncertainty or beside)
    if "STDPGA" not in sigmas.layers:
        raise InputError(
            f"{uncertainty or path} has no STDPGA. Give the map's uncertainty.xml as --uncertainty."
        )
    if not np.allclose(
        [sigmas.west, sigmas.south, *sigmas.shape],
        [medians.west, medians.south, *medians.shape],
        atol=0.01,
    ):
        raise InputError(
            f"{uncertainty or beside} is not on the grid of {path}; it is another map's."
        )
    sampler = Sampler(medians, sigmas, samples, seed)
    return Hazard(
        say("{samples:,} samples of the ShakeMap: {title}", samples=samples, title=medians.title),
        say(
            "Samples scatter about the ShakeMap's medians by its own sigmas, correlated in space, "
            "with seed {seed}. A row's results are means over the samples.",
            seed=seed,
        ),
        lambda _, positions: sampler.at(positions.lon, positions.lat, model.law, model.tables),
        medians.covers,
        medians.epicentre,
        (model.tables[CORRELATION],),
        is_ensemble=True,
    )


def in_fields(path: Path, sites: Path, model: Model) -> Hazard:
    fields = read_fields(path, sites)
    return Hazard(
        say("{events:,} ground-motion field(s) of {name}", events=fields.events, name=path.name),
        say(
            "A row takes the nearest site within 15 km, and its results are means over the fields. "
            "An event that gives a site no value does not shake it."
        ),
        lambda _, positions: fields.at(positions.lon, positions.lat, model.law),
        lambda lon, lat: fields.nearest(lon, lat) >= 0,
        is_ensemble=True,
    )


def at_epicentre(earthquake: Sequence[float], model: Model) -> Hazard:
    if len(earthquake) != 3:
        raise InputError("An earthquake is its magnitude, longitude and latitude: 6.3,13.38,42.34.")
    epicentre = Epicentre(*earthquake)
    return Hazard(
        say("Magnitude {magnitude:g} at longitude {lon:g}, latitude {lat:g}", **vars(epicentre)),
        say(
            "Intensity falls with distance from the epicentre by Faccioli and Cauzzi (2006), with "
            "a scatter of half a degree that the results leave out, and no effect of soil or fault."
        ),
        lambda _, at: from_epicentre(epicentre, at.lon, at.lat, model.law, model.tables),
        lambda lon, lat: epicentre.distance(lon, lat) <= FARTHEST_KM,
        (epicentre.lon, epicentre.lat),
        (model.tables[FACCIOLI_CAUZZI],),
    )


def on_national_grid(
    years: float | None, path: str | Path | None, soil: str | None, topography: str, model: Model
) -> Hazard:
    """The shaking of one return period, or with none the whole hazard in steps."""
    from tierod.hazard.steps import steps_of_grid
    from tierod.jobs.national import in_italy, locate

    grid = find_grid(path)

    def shake(reading: Reading, positions: Positions) -> Shaking | Ensemble:
        located = locate(grid, positions.lon, positions.lat, tables=model.tables)
        reading.take(located.refusals, located.notes)
        ground = read_ground(reading, soil, topography)
        if years is None:
            return steps_of_grid(located.hazard, ground, model.law, model.tables)
        spectrum = codes.ntc_spectrum(*located.hazard.at(years), ground, tables=model.tables)
        return Shaking.of_spectrum(spectrum, model.law)

    title = say("Italy's national hazard")
    if years is not None:
        within("The return period", years, SHORTEST, LONGEST, "years")
        title = say("Italy's national hazard at {years:g} years", years=years)
    line = say(
        "Each row takes the NTC's spectrum for its own place, soil and topography. These are not "
        "the shaking of any one earthquake, so the totals are not the toll of one."
    )
    return Hazard(
        title,
        line,
        shake,
        in_italy,
        tables=codes.tables_of("ntc2018", model.tables),
        reads_ground=True,
    )
