"""A named set of interventions, assessed beside the building as it stands."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Annotated

from pydantic import Field

from tierod.building.assessment import Assessment, assess_building
from tierod.building.description.ties import SizedTie
from tierod.building.inputs.attachments import Attachments
from tierod.building.inputs.building import Building
from tierod.building.interventions import alterations, restraints, treatments, tying
from tierod.building.interventions.catalogue import INVASIVENESS
from tierod.building.interventions.intervention import DesignLog, Intervention
from tierod.core.errors import InputError, did_you_mean, ended
from tierod.core.phrases import say
from tierod.core.spec import BY_KIND, Name, Spec
from tierod.core.tables import Tables

AnyIntervention = Annotated[
    tying.Ties
    | tying.Hoops
    | restraints.AddRingBeam
    | restraints.WallConnections
    | restraints.FloorConnections
    | restraints.AddButtresses
    | treatments.Grouting
    | treatments.Repointing
    | treatments.CrossTies
    | treatments.ReinforcedRender
    | treatments.FibreMesh
    | alterations.StiffenFloors
    | alterations.Lighten
    | alterations.FrameOpenings
    | alterations.CloseOpenings
    | alterations.NewOpening
    | alterations.Chase
    | alterations.ChurchDevices
    | alterations.ChangeOfUse,
    Field(discriminator="kind"),
    BY_KIND,
]

LITTLE_GAIN, LOSS = 1.1, 0.98
OVERSTRENGTH = 2
"""A part raised to this many times what the whole building or the site needs."""


class Design(Spec):
    name: Name
    interventions: Annotated[tuple[AnyIntervention, ...], Field(max_length=200)]
    """Ties to be sized are applied last, and the others in this order."""


@dataclass(frozen=True)
class DesignResult:
    design: Design
    assessment: Assessment
    invasiveness: float
    cost: float | None
    ties: dict[str, SizedTie]
    notes: tuple[str, ...]
    flags: tuple[str, ...]


def invasiveness_of(intervention: Intervention, building: Building, tables: Tables) -> float:
    return tables[INVASIVENESS].cell(intervention.kind) * intervention.extent(building)


def is_sized(intervention: Intervention) -> bool:
    return isinstance(intervention, tying.Ties) and intervention.tie is None


def check_names(intervention: Intervention, building: Building) -> None:
    known = building.wall_names()
    for name in (*getattr(intervention, "walls", ()), *getattr(intervention, "along", ())):
        if name not in known:
            advice = did_you_mean(name, known) if known else "This file names no walls."
            raise InputError(f'there is no wall or mechanism "{name}". {advice}')
    models = (*building.lv2, building.lv1 and building.lv1.palace)
    most = max(
        len(building.lv3.levels) if building.lv3 else 1,
        *(len(getattr(model, "storeys", ())) for model in models),
    )
    for level in (
        *getattr(intervention, "levels", ()),
        *getattr(intervention, "storeys", ()),
        getattr(intervention, "storey", 1),
    ):
        if level > most:
            raise InputError(f"there is no storey {level}")


def apply_interventions(
    building: Building, interventions: Sequence[Intervention], log: DesignLog, strict: bool = True
) -> Building:
    """If `strict`, a work that changes nothing is refused."""
    for intervention in sorted(interventions, key=is_sized):
        try:
            check_names(intervention, building)
            noted, before, building = len(log.notes), building, intervention.apply(building, log)
            if strict and len(log.notes) == noted and _content(building) == _content(before):
                raise InputError("this file holds nothing that it could change")
        except InputError as error:
            raise InputError(f"{intervention.kind}: {ended(error)}") from None
    return building


def _content(building: Building) -> object:
    return building.model_dump(include=set(Building.model_fields), warnings=False)


def assess_design(design: Design, standing: Assessment, attachments: Attachments) -> DesignResult:
    if standing.solid:
        attachments = replace(attachments, solid_tuning=standing.solid.tuning)
    log, interventions = DesignLog(attachments), design.interventions
    try:
        after = assess_building(
            apply_interventions(standing.building, interventions, log), attachments
        )
    except InputError as error:
        raise InputError(f'Design "{design.name}", {error}') from None
    costs = [intervention.cost for intervention in interventions if intervention.cost is not None]
    return DesignResult(
        design,
        after,
        sum(
            invasiveness_of(intervention, standing.building, attachments.tables)
            for intervention in interventions
        ),
        sum(costs) if len(costs) == len(interventions) else None,
        log.ties,
        tuple(log.notes),
        tuple(_flags(standing, after) if standing.checks else ()),
    )


def _flags(standing: Assessment, after: Assessment) -> list[str]:
    was, now = standing.governing(), after.governing()
    flags: list[str] = []
    if LOSS * was.factor <= now.factor < LITTLE_GAIN * was.factor or not now.factor:
        flags.append(
            say(
                "It gains little: the building goes from {before:.2f} to {after:.2f}, and "
                "{name} governs.",
                before=was.factor,
                after=now.factor,
                name=now.name,
            )
        )
    earlier = {(check.level, check.name): check.factor for check in standing.checks}
    for check in after.checks:
        before = earlier.get((check.level, check.name), check.factor)
        figures = {"name": check.name, "before": before, "after": check.factor}
        if check.factor < LOSS * before:
            flags.append(say("It makes {name} worse: from {before:.2f} to {after:.2f}.", **figures))
        elif check.factor > max(LITTLE_GAIN * before, OVERSTRENGTH * max(now.factor, 0.75)):
            flags.append(
                say(
                    "It strengthens {name} far beyond the rest: from {before:.2f} to {after:.2f}.",
                    **figures,
                )
            )
    return [*flags, *_brittle(standing, after)]


def _brittle(standing: Assessment, after: Assessment) -> Iterator[str]:
    """Ties that break early raise the linear check and lower the nonlinear one."""
    was, now = (
        {
            m.mechanism.name: min(v.nonlinear["SLV"].acceleration_factor for v in m.variants)
            for m in state.lv2
            if all(v.nonlinear for v in m.variants)
        }
        for state in (standing, after)
    )
    for name, before in was.items():
        if now.get(name, before) < min(LOSS * before, 1):
            yield say(
                "The nonlinear check of {name} falls from {before:.2f} to {after:.2f}. Longer or "
                "more ductile ties would break later.",
                name=name,
                before=before,
                after=now[name],
            )
