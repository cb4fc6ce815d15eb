"""What a TREMURI model holds that tierod leaves out, or takes in a way of its own."""

from collections import defaultdict

from tierod.core.errors import listing
from tierod.core.phrases import joined, say

BLOCKS = say("Blocks of the TREMURI file that are left out")
SETTINGS = say("Of /impostazioni only pdelta is read. Left out")
DAMPING = say("The damping is that of the first /ad. Analyses with another")
CRITERION = say(
    "Shear criteria 1 and 2 are both taken as sliding on the compressed length, which no manual "
    "was at hand to confirm. Materials"
)
MATERIAL_COLUMNS = say("Columns of materials that are left out")
FAILURE_FLAGS = say(
    "The flags of failure are left out, and cohesion with friction, its limit and the diagonal "
    "tension are each checked where they are given. Materials"
)
INCLINED = say(
    "An inclined panel is a pier if it is nearer upright than level, else a spandrel. Panels"
)
BEAM_COLUMNS = say(
    "A beam's initial strain and type are left out, so it is elastic in tension and in "
    "compression. Beams"
)
POISSON = say("A floor's Poisson's ratio is left out. Floors")
FLOOR_COLUMNS = say("A floor's columns after its direction are left out. Floors")
SLOPING = say("A floor whose nodes are not level is taken as its plan. Floors")
OFFSETS = say(
    "A mass is set off from a 3D node along x, y and z, and from a 2D node along its wall and "
    "upwards, which no manual was at hand to confirm. Nodes"
)
ROTARY_INERTIA = say("The rotary inertia of a mass is left out. Nodes")
UNCARRIED = say("Nodes whose mass no other carries out of their plane")
UNSUPPORTED = say("Nodes as low as the supports that /vincoli does not fix")


class Remarks:
    """Each is made once, followed by all that it concerns."""

    def __init__(self) -> None:
        self._names: dict[str, dict[object, None]] = defaultdict(dict)

    def add(self, remark: str, *names: object) -> None:
        for name in names:
            self._names[remark][name] = None

    def sentences(self) -> list[str]:
        return [
            joined([remark, f"{listing(names, most=40)}."], ": ")
            for remark, names in self._names.items()
        ]
