"""What `improve` may choose from where the file allows nothing in particular."""

from tierod.building.assessment import mechanisms_of
from tierod.building.fabric import Fabric
from tierod.building.resources import Resources, context_of
from tierod.building.ties import Tie
from tierod.building.works.alterations import ChurchDevices, StiffenFloors
from tierod.building.works.design import apply_works
from tierod.building.works.treatments import CrossTies, Grouting
from tierod.building.works.tying import Ties
from tierod.building.works.work import Log, Work, whole_walls
from tierod.core.errors import InputError

_GROUTING = 1.2
"""For masonry of no type: the least that the Circolare gives any."""


def proposals(fabric: Fabric, resources: Resources) -> list[Work]:
    """The gentler works, wall by wall: those that suit the building and need no sizes."""
    mechanisms = mechanisms_of(fabric, context_of(fabric, resources, False))
    typed = all(masonry.type for masonry in fabric.masonry.values())
    held = dict.fromkeys(mechanism.wall or mechanism.name for mechanism in mechanisms)
    each_wall: list[tuple[str, ...]] = [(name,) for name in whole_walls(fabric)]
    leaves = [m.name for m in fabric.lv2 if m.kind == "outer_leaf"]
    works: list[Work] = [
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
    if fabric.lv1 and fabric.lv1.church and not mechanisms:
        works += [
            ChurchDevices(kind="church_devices", mechanisms={number: 3})
            for number in fabric.lv1.church.mechanisms
        ]
    return [work for work in works if _suits(work, fabric, resources)]


def _suits(work: Work, fabric: Fabric, resources: Resources) -> bool:
    trial = work.changed(tie=Tie(force=1)) if isinstance(work, Ties) else work
    try:
        apply_works(fabric, [trial], Log(resources))
    except InputError:
        return False
    return True
