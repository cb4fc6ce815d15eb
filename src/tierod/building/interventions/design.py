"""A named set of interventions, and the building that they leave."""

from collections.abc import Sequence
from typing import Annotated, Literal

from pydantic import Field

from tierod.building.inputs.building import Building
from tierod.building.interventions import alterations, restraints, treatments, tying
from tierod.building.interventions.catalogue import INVASIVENESS
from tierod.building.interventions.intervention import DesignLog, Intervention
from tierod.core.errors import InputError, did_you_mean, ended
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
Grounds = Literal["raising", "extension", "loads", "transformation", "use_class", "choice"]


class Design(Spec):
    name: Name
    purpose: Literal["local", "improvement", "upgrade"] | None = None
    """The class of the works (NTC 2018, 8.4). The design is tested against it."""
    grounds: Grounds | None = None
    """What calls for an upgrade (8.4.3, cases a to e), or the owner's own `choice` of one."""
    interventions: Annotated[tuple[AnyIntervention, ...], Field(max_length=200)]
    """Ties to be sized are applied last, and the others in this order."""


def invasiveness_of(intervention: Intervention, building: Building, tables: Tables) -> float:
    return tables[INVASIVENESS].cell(intervention.kind) * intervention.extent(building)


def is_sized(intervention: Intervention) -> bool:
    return isinstance(intervention, tying.Ties) and intervention.tie is None


def check_names(intervention: Intervention, building: Building) -> None:
    known = [*building.wall_names(), *(part.name for part in building.tieable)]
    for name in (*getattr(intervention, "walls", ()), *getattr(intervention, "along", ())):
        if name not in known:
            advice = did_you_mean(name, known) if known else "This file names no walls."
            raise InputError(f'there is no wall or mechanism "{name}". {advice}')
    models = (*building.lv2, *(model.palace for model in building.models))
    most = max(
        [len(building.levels) or 1, *(len(getattr(model, "storeys", ())) for model in models)]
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
            if fault := next(building.faults(), None):
                raise fault
            if strict and len(log.notes) == noted and _content(building) == _content(before):
                raise InputError("this file holds nothing that it could change")
        except InputError as error:
            raise InputError(f"{intervention.kind}: {ended(error)}") from None
    return building


def _content(building: Building) -> object:
    return building.model_dump(include=set(Building.model_fields), warnings=False)
