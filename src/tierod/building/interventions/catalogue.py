"""What each kind of work is for, what it costs the fabric, and what the Guidelines warn of."""

from dataclasses import dataclass

from tierod.core.phrases import say
from tierod.core.tables import Mark, Table

REVERSIBLE, PARTLY, IRREVERSIBLE = say("reversible"), say("partly reversible"), say("irreversible")


@dataclass(frozen=True)
class Entry:
    name: str
    invasiveness: int
    reversibility: str
    clause: str
    purpose: str
    caution: str = ""


CATALOGUE = {
    "ties": Entry(
        say("Ties"),
        1,
        REVERSIBLE,
        "6.3.2, 6.3.3",
        say("Hold walls back against overturning, and take up thrusts."),
        say(
            "Poor masonry may need consolidating under the anchors, which should not be sunk into "
            "the wall. Too much prestress does local damage."
        ),
    ),
    "hoops": Entry(
        say("Hoops"),
        1,
        REVERSIBLE,
        "6.3.2",
        say("Bind a small body, an apse or a belfry from outside."),
        say("Long sides need anchors in between, and corners need plates that spread the force."),
    ),
    "ring_beam": Entry(
        say("Ring beam"),
        3,
        IRREVERSIBLE,
        "6.3.2",
        say("Joins the tops of the walls, and spreads the roof's loads."),
        say(
            "A heavy or stiff concrete beam makes the masonry under it slide and crumble. One cut "
            "into the wall at a lower floor does harm."
        ),
    ),
    "wall_connections": Entry(
        say("Wall-to-wall connections"),
        3,
        IRREVERSIBLE,
        "6.3.2",
        say("Make a wall take part of its side walls with it."),
        say(
            "Stitching replaces old fabric, and works only in good masonry. In poor masonry "
            "prefer ties."
        ),
    ),
    "floor_connections": Entry(
        say("Floor-to-wall connections"),
        1,
        REVERSIBLE,
        "6.3.2, 6.3.4",
        say("Keep beams from pulling out, and let floors hold the walls."),
        say("The floor must be able to carry the force on to the side walls."),
    ),
    "buttresses": Entry(
        say("Buttresses"),
        4,
        PARTLY,
        "6.3.3",
        say("Widen the base of a wall that is pushed outwards."),
        say("They change the building's look, and need a sound bond and foundation."),
    ),
    "stiffen_floors": Entry(
        say("Stiffened floors"),
        2,
        PARTLY,
        "6.3.4",
        say("Pass the earthquake's forces to the walls that lie along them."),
        say(
            "A little stiffening is usually enough. Too much adds mass, gathers the forces in a "
            "few walls and can add torsion."
        ),
    ),
    "lighten": Entry(
        say("Lighter fill or roof"),
        2,
        PARTLY,
        "6.3.3, 6.3.5",
        say("Lowers the mass at height, and the thrust."),
        say(
            "Taking fill away moves a vault's thrust line, and makes it more sensitive to "
            "other loads."
        ),
    ),
    "grouting": Entry(
        say("Grouting"),
        3,
        IRREVERSIBLE,
        "6.3.6",
        say("Fills the voids of the masonry, which gains strength and stiffness."),
        say(
            "It needs connected voids and a compatible mix; the salts of cement harm surfaces. It "
            "does not join one wall to another."
        ),
    ),
    "repointing": Entry(
        say("Repointing"),
        2,
        IRREVERSIBLE,
        "6.3.6",
        say("Renews the joints deeply on both faces."),
        say(
            "It does little for a thick wall with loose leaves, and can erase the traces of the "
            "first masons."
        ),
    ),
    "cross_ties": Entry(
        say("Cross ties"),
        2,
        PARTLY,
        "6.3.6",
        say("Join the leaves of a wall, so that it acts as one."),
        say("Thin bars with washers need an outer leaf that is regular and sound."),
    ),
    "reinforced_render": Entry(
        say("Reinforced render"),
        5,
        IRREVERSIBLE,
        "6.3.6",
        say("Jackets both faces of badly damaged masonry."),
        say(
            "It goes against conservation, and stiffens a wall so much that the whole building may "
            "behave worse. It needs both faces, and connectors."
        ),
    ),
    "fibre_mesh": Entry(
        say("Fibre mesh"),
        4,
        IRREVERSIBLE,
        "6.3.6",
        say("A thinner and lighter jacket, in lime mortar."),
        say("It is still invasive, and not meant for wide use on a monument."),
    ),
    "frame_openings": Entry(
        say("Framed openings"),
        2,
        PARTLY,
        "6.3.6",
        say("Give back some of the strength that an opening takes away."),
    ),
    "close_openings": Entry(
        say("Closed openings"),
        3,
        PARTLY,
        "6.3.6",
        say("Make a wall whole again."),
        say("The new masonry counts only if it is toothed into the old, and like it."),
    ),
    "church_devices": Entry(
        say("Devices of a church"),
        1,
        PARTLY,
        "5.4.3",
        say("Enter new devices in the church's survey."),
        say("LV1 only scores a device; size it at LV2."),
    ),
    "change_of_use": Entry(
        say("Change of use"),
        0,
        REVERSIBLE,
        "2.4",
        say("Changes the demand, and the loads on the floors."),
    ),
    "new_opening": Entry(
        say("New opening"),
        4,
        IRREVERSIBLE,
        "6.2",
        say("Serves a new use, and weakens the wall."),
        say("Works that are not structural must still be shown to do no harm."),
    ),
    "chase": Entry(
        say("Chase"),
        3,
        IRREVERSIBLE,
        "6.2",
        say("Houses services, and thins the wall."),
        say("Works that are not structural must still be shown to do no harm."),
    ),
}

INVASIVENESS = Table(
    "invasiveness",
    say("Invasiveness of a work on one wall, from 0 to 5"),
    say("tierod's choice"),
    Mark.ASSUMED,
    ("score",),
    {kind: (entry.invasiveness,) for kind, entry in CATALOGUE.items()},
    limits=(0, 100),
)
