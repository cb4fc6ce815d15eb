"""An inventory, its damage model and its shaking, written as a job that OpenQuake runs."""

from collections.abc import Iterable, Sequence
from pathlib import Path
from xml.etree.ElementTree import Element, SubElement

import polars as pl

from tierod.formats.openquake.nrml import fragility_model, nrml
from tierod.formats.output.files import replacing, write_text
from tierod.territory.fragility import Discrete

JOB_FILES = ("job.ini", "exposure.xml", "exposure.csv", "fragility.xml", "sites.csv", "fields.csv")
STATES = ("d1", "d2", "d3", "d4", "d5")
_JOB = """\
[general]
description = Exported by tierod
calculation_mode = scenario_damage
sites_csv = sites.csv
gmfs_file = fields.csv
exposure_file = exposure.xml
structural_fragility_file = fragility.xml
asset_hazard_distance = 1
"""


def write_job(
    folder: Path,
    assets: pl.DataFrame,
    functions: Sequence[Discrete],
    sites: pl.DataFrame,
    fields: Iterable[pl.DataFrame],
) -> None:
    """An asset's `taxonomy` is `curve_N`, for the Nth function."""
    for name, parts in (("exposure", [assets]), ("sites", [sites]), ("fields", fields)):
        with replacing(folder / f"{name}.csv") as draft, draft.open("wb") as file:
            for i, part in enumerate(parts):
                part.write_csv(file, include_header=i == 0)
    write_text(folder / "exposure.xml", nrml(_exposure("night" in assets.columns)))
    named = {f"curve_{number}": function for number, function in enumerate(functions)}
    description = "Exported by tierod; the states are EMS-98 grades"
    write_text(folder / "fragility.xml", nrml(fragility_model(description, STATES, named)))
    write_text(folder / "job.ini", _JOB)


def _exposure(has_occupants: bool) -> Element:
    model = Element("exposureModel", id="tierod", category="buildings", taxonomySource="tierod")
    SubElement(model, "description").text = "Exported by tierod; an asset's id is its row"
    costs = SubElement(SubElement(model, "conversions"), "costTypes")
    SubElement(costs, "costType", name="structural", type="aggregated", unit="EUR")
    if has_occupants:
        SubElement(model, "occupancyPeriods").text = "night"
    SubElement(model, "assets").text = "exposure.csv"
    return model
