"""All that is known of one building file once it has been assessed."""

from dataclasses import dataclass
from functools import cached_property
from itertools import chain

from tierod.building.assessment import Assessment, DesignResult
from tierod.building.basis.oscillator import RULES, YIELDED_BUILDING
from tierod.building.blocks.spec import DETAILS
from tierod.building.description.loads import COMBINATION_FACTORS, LOAD_FACTORS
from tierod.building.description.members import UNIT_WEIGHTS
from tierod.building.description.membranes import MEMBRANES, is_diaphragm, is_rigid
from tierod.building.description.ties import ANCHORAGE, TIES
from tierod.building.inputs.ties import ties_of
from tierod.building.interventions.catalogue import INVASIVENESS
from tierod.building.interventions.purpose import LOCAL_WORKS
from tierod.building.lv1.church import CHURCH_CAPACITY, QUALITATIVE
from tierod.building.lv3.sections import DRIFTS, SPANDRELS
from tierod.building.static.diaphragms import DIAPHRAGMS
from tierod.building.static.members import STEEL, TIMBER
from tierod.building.static.strength import REDUCTION, STATIC_FACTOR
from tierod.core.tables import Table
from tierod.formats.project import Project
from tierod.masonry.knowledge import PARTIAL_FACTORS, Surveys
from tierod.masonry.testing import TEST_WEIGHTS
from tierod.masonry.types import CONDITIONS, FACTORS, TYPES, UNITS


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
        return list(
            dict.fromkeys(
                chain(self.standing.basis.demand.remarks, *(state.warnings for state in states))
            )
        )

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
        covers = self.standing.gravity.rooms.covers if self.standing.gravity else ()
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
            (CONDITIONS, any(m.conditions() for m in building.masonry.values())),
            (TEST_WEIGHTS, any(m.tests for m in building.masonry.values())),
            (
                UNITS,
                building.has_frame and any(not (m.fb or m.fbt) for m in building.masonry.values()),
            ),
            (PARTIAL_FACTORS, isinstance(building.confidence_factor, Surveys)),
            (CHURCH_CAPACITY, any(model.church for model in building.models)),
            (QUALITATIVE, any(model.qualitative for model in building.models)),
            (RULES[basis.circolare], self.standing.lv2 or building.blocks),
            (YIELDED_BUILDING, (self.standing.lv2 or building.blocks) and basis.circolare == 2019),
            (TIES, has_ties),
            (ANCHORAGE, any(own.tie.plate for state in states for own in ties_of(state.building))),
            (COMBINATION_FACTORS, building.walls),
            (UNIT_WEIGHTS, any(not own.masonry for own in (*building.beams, *building.columns))),
            *((table, building.walls) for table in (LOAD_FACTORS, STATIC_FACTOR, REDUCTION)),
            (STEEL, any(own.steel for own in (*building.beams, *building.columns))),
            (TIMBER, any(own.timber for own in (*building.beams, *building.columns))),
            (DIAPHRAGMS, any(check.capacities for state in states for check in state.static)),
            (DRIFTS, building.has_frame),
            (SPANDRELS, building.has_frame),
            (
                MEMBRANES,
                building.has_frame
                and any(is_diaphragm(own) and not is_rigid(own) for own in covers),
            ),
            (DETAILS, building.blocks and not building.blocks.file),
            (INVASIVENESS, self.designs),
            (LOCAL_WORKS, any(own.purpose == "local" for own in building.designs)),
        )
        return [
            *basis.demand.tables,
            *(basis.tables[table] for table, applies in used if applies),
        ]
