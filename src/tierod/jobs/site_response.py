"""A site's surface spectrum, from its soil column under records scaled to the rock's spectrum."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from tierod.core.arrays import within
from tierod.core.errors import InputError
from tierod.core.phrases import say
from tierod.formats.records import read_record
from tierod.formats.soil_column import read_column
from tierod.hazard.records import response_spectrum, scale_to
from tierod.hazard.soil_column import respond
from tierod.hazard.spectrum import Spectrum
from tierod.jobs.site_action import Action
from tierod.jobs.site_spectra import Series

PERIODS = np.concatenate([np.arange(0, 100) / 100, np.arange(20, 81) / 20])
MOST_RECORDS = 100
_OF_ROCK = ("soil", "tc_star", "limit_states")
"""Values that would be taken for the surface's."""
_FITTED = (0.1, 2.0)
_LARGE_SCALING, _LARGE_STRAIN, _FEW_RECORDS = 4, 0.005, 3


def amplify(
    action: Action,
    profile: Path,
    records: str | Path | Sequence[str | Path],
    units: str | None,
    water_table: float | None,
    damping: float,
) -> list[Series]:
    """Replace an action on rock with the records' mean at the surface. Gives the rock's spectra."""
    paths = [Path(p) for p in ([records] if isinstance(records, str | Path) else records)]
    if len(paths) > MOST_RECORDS:
        raise InputError(f"--records takes {MOST_RECORDS} files at most.")
    if water_table is not None:
        within("The water table's depth", water_table, 0, 1000, "m")
    column, remarks = read_column(profile, water_table)
    # On rock the soil factor is the topography's alone, and that acts above the column.
    rock, relief = replace(action.spectrum, soil_factor=1.0), float(action.spectrum.soil_factor)
    rows, inputs, outputs = [], [], []
    for record in [read_record(path, units, None) for path in paths]:
        factor = scale_to(record, rock, *_FITTED).factor
        response = respond(column, scaled := record.scaled(factor))
        inputs.append(response_spectrum(scaled.acceleration, record.step, PERIODS)[0])
        outputs.append(response_spectrum(response.surface.acceleration, record.step, PERIODS)[0])
        rows.append(
            {
                "name": record.name,
                "factor": factor,
                "rock_pga": scaled.pga,
                "pga": relief * response.surface.pga,
                "peak_strain": response.peak_strain,
                "converged": response.converged,
            }
        )
    action.spectrum = Spectrum.from_table(
        PERIODS, relief * np.mean(outputs, axis=0), say("Surface, mean of the records")
    )
    action.values = {k: v for k, v in action.values.items() if k not in _OF_ROCK} | {
        "profile": {"vs30": column.vs30, "column_period": column.period},
        "rock_ag": float(rock.ag),
        "records": rows,
    }
    action.warnings += [*remarks, *_remarks(rows)]
    mean = Spectrum.from_table(PERIODS, np.mean(inputs, axis=0))
    return [
        Series("rock", say("Target on rock"), lambda t: rock.elastic(t, damping)),
        Series(
            "rock_records", say("Rock, mean of the records"), lambda t: mean.elastic(t, damping)
        ),
    ]


def _remarks(rows: list[dict[str, Any]]) -> Iterator[str]:
    if len(rows) < _FEW_RECORDS:
        yield say("With fewer than three records, the spectrum follows their peaks and troughs.")
    for row in rows:
        if not row["converged"]:
            yield say("{name}: the soil's stiffness and damping did not converge.", **row)
        if row["peak_strain"] > _LARGE_STRAIN:
            yield say(
                "{name}: the soil strains by {peak_strain:.1%}, which is too much for an "
                "equivalent-linear analysis to be trusted.",
                **row,
            )
        if not 1 / _LARGE_SCALING < row["factor"] < _LARGE_SCALING:
            yield say("{name}: a factor of {factor:.3g} is far from 1; seek another record.", **row)
