"""What `improve` may choose from where the file allows nothing in particular."""

from tierod.building.description.ties import Tie
from tierod.building.inputs.attachments import basis_of, gravity_of
from tierod.building.inputs.building import Building
from tierod.building.interventions.alterations import ChurchDevices, StiffenFloors
from tierod.building.interventions.design import apply_interventions
from tierod.building.interventions.intervention import DesignLog, Intervention, whole_walls
from tierod.building.interventions.restraints import FloorConnections
from tierod.building.interventions.treatments import CrossTies, Grouting
from tierod.building.interventions.tying import Ties
from tierod.core.errors import InputError

_GROUTING = 1.2
"""For masonry of no type: the least that the Circolare gives any."""


def proposals(building: Building, log: DesignLog) -> list[Intervention]:
    """The gentler works, wall by wall: those that suit the building and need no sizes."""
    mechanisms = [check.mechanism for check in log.checks_of(building).values() if check.mechanism]
    typed = all(masonry.type for masonry in building.masonry.values())
    names = building.wall_names()
    held = {
        own.wall or own.name: tuple(n for n in (own.wall or own.name).split(" + ") if n in names)
        for own in mechanisms
    }
    each_wall: list[tuple[str, ...]] = [(name,) for name in whole_walls(building)]
    leaves = [m.name for m in building.lv2 if m.kind == "outer_leaf"]
    leaves += [wall.name for wall in building.walls if wall.leaf]
    interventions: list[Intervention] = [
        *(Ties(kind="ties", walls=walls) for walls in held.values() if walls),
        *(
            FloorConnections(kind="floor_connections", walls=held[name])
            for name in _beyond_ties(building, log)
            if name in held
        ),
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
    for church in (model.church for model in building.models if model.church and not mechanisms):
        interventions += [
            ChurchDevices(kind="church_devices", mechanisms={number: 3})
            for number in church.mechanisms
        ]
    return [intervention for intervention in interventions if _suits(intervention, building, log)]


def _suits(intervention: Intervention, building: Building, log: DesignLog) -> bool:
    trial = (
        intervention.changed(tie=Tie(force=1)) if isinstance(intervention, Ties) else intervention
    )
    try:
        apply_interventions(building, [trial], DesignLog(log.attachments, log.checks_of))
    except InputError:
        return False
    return True


def _beyond_ties(building: Building, log: DesignLog) -> list[str]:
    """The described walls that ties do not hold: inner ones, and those with a gable."""
    gravity = gravity_of(building, basis_of(building, log.attachments, False))
    if gravity is None:
        return []
    layout, outer = gravity.layout, gravity.rooms.outer_walls
    loose = (w for w, wall in enumerate(layout.walls) if w not in outer or wall.top)
    return list(dict.fromkeys(map(layout.name_of, loose)))
