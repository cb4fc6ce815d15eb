"""All that is known of one building file once it has been assessed."""

from dataclasses import dataclass
from functools import cached_property

from tierod.building.assessment import Assessment
from tierod.building.lv1.church import CHURCH_CAPACITY, QUALITATIVE
from tierod.building.lv2.checks import RULES
from tierod.building.lv3.diaphragms import MEMBRANES
from tierod.building.lv3.sections import DRIFTS, SPANDRELS
from tierod.building.model import Building
from tierod.building.ties import TIES
from tierod.building.works.catalogue import INVASIVENESS
from tierod.building.works.design import DesignResult
from tierod.core.phrases import say
from tierod.core.tables import Table
from tierod.masonry.knowledge import PARTIAL_FACTORS, Surveys
from tierod.masonry.materials import FACTORS, TYPES


@dataclass(frozen=True)
class Study:
    building: Building
    standing: Assessment
    designs: tuple[DesignResult, ...]
    source: str
    checksum: str
    photographs: tuple[bytes, ...] = ()

    @cached_property
    def warnings(self) -> list[str]:
        found = list(self.standing.context.demand.remarks)
        for state in (self.standing, *(design.assessment for design in self.designs)):
            found += [
                say("{name} cannot stand under its own weight and thrusts.", name=m.mechanism.name)
                for m in state.lv2
                if not m.governing.stands
            ]
            found += [remark for tuning in state.tunings for remark in tuning.remarks()]
            found += state.solid.warnings if state.solid else ()
            if frame := state.lv3:
                found += frame.frame.remarks
                if lost := len(frame.cases) - len(frame.valid):
                    found.append(
                        say(
                            "{lost} of {all} pushes did not converge and are left out, so the true "
                            "result may be lower.",
                            lost=lost,
                            all=len(frame.cases),
                        )
                    )
                found += [
                    say("The time history under {name} did not converge.", name=run.motion.name)
                    for run in frame.histories
                    if run.ended == "no_convergence"
                ]
        return list(dict.fromkeys(found))

    @cached_property
    def tables(self) -> list[Table]:

        context, fabric = self.standing.context, self.building
        states = (self.standing, *(design.assessment for design in self.designs))
        has_ties = any(
            v.variant.chain and v.variant.chain.links
            for s in states
            for m in s.lv2
            for v in m.variants
        )
        used = (
            (TYPES, any(m.type for m in fabric.masonry.values())),
            (
                FACTORS,
                any(
                    m.type and (m.corrections or m.treatments)
                    for s in states
                    for m in s.fabric.masonry.values()
                ),
            ),
            (PARTIAL_FACTORS, isinstance(fabric.confidence_factor, Surveys)),
            (CHURCH_CAPACITY, fabric.lv1 and fabric.lv1.church),
            (QUALITATIVE, fabric.lv1 and fabric.lv1.qualitative),
            (RULES[context.circolare], self.standing.lv2),
            (TIES, has_ties),
            (DRIFTS, fabric.lv3),
            (SPANDRELS, fabric.lv3),
            (MEMBRANES, fabric.lv3 and any(floor.kind != "rigid" for floor in fabric.lv3.floors)),
            (INVASIVENESS, self.designs),
        )
        return [
            *context.demand.tables,
            *(context.tables[table] for table, applies in used if applies),
        ]
