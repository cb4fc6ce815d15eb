"""All that is known of one building file once it has been assessed."""

from dataclasses import dataclass
from functools import cached_property
from itertools import chain

from tierod.building.assessment import Assessment
from tierod.building.description.ties import TIES
from tierod.building.interventions.catalogue import INVASIVENESS
from tierod.building.interventions.design import DesignResult
from tierod.building.lv1.church import CHURCH_CAPACITY, QUALITATIVE
from tierod.building.lv2.checks import RULES
from tierod.building.lv3.diaphragms import MEMBRANES
from tierod.building.lv3.sections import DRIFTS, SPANDRELS
from tierod.building.verdict.doubts import doubts
from tierod.core.tables import Table
from tierod.formats.project import Project
from tierod.masonry.knowledge import PARTIAL_FACTORS, Surveys
from tierod.masonry.materials import FACTORS, TYPES


@dataclass(frozen=True)
class AssessedProject:
    building: Project
    standing: Assessment
    designs: tuple[DesignResult, ...]
    source: str
    checksum: str
    photographs: tuple[bytes, ...] = ()

    @cached_property
    def warnings(self) -> list[str]:
        states = (self.standing, *(design.assessment for design in self.designs))
        return list(dict.fromkeys(chain(self.standing.basis.demand.remarks, *map(doubts, states))))

    @cached_property
    def tables(self) -> list[Table]:

        basis, building = self.standing.basis, self.building
        states = (self.standing, *(design.assessment for design in self.designs))
        has_ties = any(
            v.variant.chain and v.variant.chain.links
            for s in states
            for m in s.lv2
            for v in m.variants
        )
        used = (
            (TYPES, any(m.type for m in building.masonry.values())),
            (
                FACTORS,
                any(
                    m.type and (m.corrections or m.treatments)
                    for s in states
                    for m in s.building.masonry.values()
                ),
            ),
            (PARTIAL_FACTORS, isinstance(building.confidence_factor, Surveys)),
            (CHURCH_CAPACITY, building.lv1 and building.lv1.church),
            (QUALITATIVE, building.lv1 and building.lv1.qualitative),
            (RULES[basis.circolare], self.standing.lv2),
            (TIES, has_ties),
            (DRIFTS, building.lv3),
            (SPANDRELS, building.lv3),
            (
                MEMBRANES,
                building.lv3 and any(floor.kind != "rigid" for floor in building.lv3.floors),
            ),
            (INVASIVENESS, self.designs),
        )
        return [
            *basis.demand.tables,
            *(basis.tables[table] for table, applies in used if applies),
        ]
