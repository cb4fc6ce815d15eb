"""The report's section on LV1."""

from collections.abc import Iterator

from tierod.building.basis.basis import Basis
from tierod.building.lv1.assess import PartResult
from tierod.building.lv1.church import QUALITATIVE, ChurchResult, QualitativeResult
from tierod.building.lv1.palace import PalaceResult
from tierod.building.lv1.tower import TowerResult
from tierod.core.phrases import say
from tierod.report.building.church import church_blocks
from tierod.report.building.common import (
    capacity_grid,
)
from tierod.report.building.palace import palace_blocks
from tierod.report.building.tower import tower_blocks
from tierod.report.documents.blocks import Block, Heading, Paragraph

_CLASSES = {"high": say("high"), "average": say("average"), "low": say("low")}


def level1_section(part: PartResult, basis: Basis) -> Iterator[Block]:
    yield Heading(say("LV1: {model}", model=part.name))
    match result := part.result:
        case ChurchResult():
            yield from church_blocks(result, basis)
        case PalaceResult():
            yield from palace_blocks(result, basis)
        case TowerResult():
            yield from tower_blocks(result, basis)
        case QualitativeResult():
            least, most = basis.tables[QUALITATIVE][result.vulnerability]
            yield Paragraph(
                say(
                    "The vulnerability is judged {judged}, to which note 10 of the Guidelines "
                    "gives a capacity from {least:.2f} to {most:.2f} g. The low end is used; the "
                    "high end would give {factor:.2f}.",
                    judged=_CLASSES[result.vulnerability],
                    least=least,
                    most=most,
                    factor=result.upper.acceleration_factor,
                )
            )
    yield capacity_grid(result.capacities, basis.demand)
