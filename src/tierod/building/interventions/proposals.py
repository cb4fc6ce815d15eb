"""What `improve` may choose from where the file allows nothing in particular."""

from tierod.building.assessment import mechanisms_of
from tierod.building.description.ties import Tie
from tierod.building.inputs.attachments import Attachments, basis_of
from tierod.building.inputs.building import Building
from tierod.building.interventions.alterations import ChurchDevices, StiffenFloors
from tierod.building.interventions.design import apply_interventions
from tierod.building.interventions.intervention import DesignLog, Intervention, whole_walls
from tierod.building.interventions.treatments import CrossTies, Grouting
from tierod.building.interventions.tying import Ties
from tierod.core.errors import InputError

_GROUTING = 1.2
"""For masonry of no type: the least that the Circolare gives any."""


def proposals(building: Building, attachments: Attachments) -> list[Intervention]:
    """The gentler works, wall by wall: those that suit the building and need no sizes."""
    mechanisms = mechanisms_of(building, basis_of(building, attachments, False))
    typed = all(masonry.type for masonry in building.masonry.values())
    held = dict.fromkeys(mechanism.wall or mechanism.name for mechanism in mechanisms)
    each_wall: list[tuple[str, ...]] = [(name,) for name in whole_walls(building)]
    leaves = [m.name for m in building.lv2 if m.kind == "outer_leaf"]
    interventions: list[Intervention] = [
        *(Ties(kind="ties", walls=(name,)) for name in held),
        *(
            CrossTies(kind="cross_ties", walls=(name,), factor=None if typed else 1)
            for name in leaves
        ),
        StiffenFloors(kind="stiffen_floors"),
        *(
            Grouting(kind="grouting", walls=walls, factor=None if typed else _GROUTING)
            for walls in each_wall or [()]
        ),
    ]
    if building.lv1 and building.lv1.church and not mechanisms:
        interventions += [
            ChurchDevices(kind="church_devices", mechanisms={number: 3})
            for number in building.lv1.church.mechanisms
        ]
    return [
        intervention
        for intervention in interventions
        if _suits(intervention, building, attachments)
    ]


def _suits(intervention: Intervention, building: Building, attachments: Attachments) -> bool:
    trial = (
        intervention.changed(tie=Tie(force=1)) if isinstance(intervention, Ties) else intervention
    )
    try:
        apply_interventions(building, [trial], DesignLog(attachments))
    except InputError:
        return False
    return True
