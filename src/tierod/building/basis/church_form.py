"""The 28 mechanisms of a church, and what a surveyor looks for in each.

The names follow form A-DC. The weights and prompts are unchecked against the official lists.
"""

from dataclasses import dataclass

from tierod.core.phrases import say


@dataclass(frozen=True)
class FormEntry:
    key: str
    name: str
    devices: str
    indicators: str
    weight: float = 1.0


_TIES_AND_BOND = say("lengthwise ties; buttresses; bond to the side walls")
_TOP = (
    say("anchors to the roof; roof bracing; light ring beam"),
    say("large openings; heavy gable; rigid ring beam or heavy roof"),
)
_SHEAR = (
    say("good masonry; good lintels; light ring beam"),
    say("large openings; rigid ring beam or heavy roof"),
)
_VAULTS = say("ties; spandrel walls or fill"), say("point loads; thin wide vaults; large lunettes")
_OVERTURNING = (
    say("hoop or ties; buttresses; braced roof or good bond"),
    say("openings; thrusting vaults or roof"),
)
_ROOF = (
    say("light ring beam; anchors; bracing; good joints"),
    say("thrust; rigid ring beam or heavy roof"),
)

FORM = dict(
    enumerate(
        (
            FormEntry(
                "facade_overturning",
                say("Overturning of the facade"),
                _TIES_AND_BOND,
                say("thrusts; large openings near corners"),
            ),
            FormEntry("facade_top", say("Top of the facade"), *_TOP),
            FormEntry(
                "facade_in_plane",
                say("Facade in its plane"),
                say("tie; side restraint"),
                say("large or many openings; slenderness"),
            ),
            FormEntry(
                "porch",
                say("Porch or narthex"),
                say("ties; stout columns"),
                say("thrusting arches or vaults"),
                0.5,
            ),
            FormEntry(
                "hall_crosswise",
                say("Hall, crosswise"),
                say("buttresses; adjoining bodies; cross ties"),
                say("vaults and arches; slender walls"),
            ),
            FormEntry("side_walls_shear", say("Shear in the side walls"), *_SHEAR),
            FormEntry(
                "colonnade",
                say("Colonnade, lengthwise"),
                say("ties; facade buttresses"),
                say("heavy vaults; heavy roof"),
            ),
            FormEntry("nave_vaults", say("Vaults of the nave"), *_VAULTS),
            FormEntry("aisle_vaults", say("Vaults of the aisles"), *_VAULTS),
            FormEntry(
                "transept_overturning",
                say("Overturning of the transept's end walls"),
                _TIES_AND_BOND,
                _TOP[1],
            ),
            FormEntry("transept_shear", say("Shear in the transept's walls"), *_SHEAR),
            FormEntry("transept_vaults", say("Vaults of the transept"), *_VAULTS),
            FormEntry(
                "triumphal_arches",
                say("Triumphal arches"),
                say("stiff side walls; tie; good voussoirs"),
                say("heavy roof; dome above"),
            ),
            FormEntry(
                "dome",
                say("Dome and drum"),
                say("hooping; buttresses; dome straight on the arches"),
                say("large openings; point loads"),
            ),
            FormEntry(
                "lantern",
                say("Lantern"),
                say("ties or hoop; pilasters; small size"),
                say("slim piers"),
                0.5,
            ),
            FormEntry("apse_overturning", say("Overturning of the apse"), *_OVERTURNING),
            FormEntry("apse_shear", say("Shear in the apse"), *_SHEAR),
            FormEntry("apse_vaults", say("Vaults of the apse"), *_VAULTS),
            FormEntry("hall_roof", say("Roof of the hall"), *_ROOF),
            FormEntry("transept_roof", say("Roof of the transept"), *_ROOF),
            FormEntry("apse_roof", say("Roof of the apse"), *_ROOF),
            FormEntry("chapel_overturning", say("Overturning of the chapels"), *_OVERTURNING),
            FormEntry("chapel_shear", say("Shear in the chapels' walls"), *_SHEAR),
            FormEntry("chapel_vaults", say("Vaults of the chapels"), *_VAULTS),
            FormEntry(
                "irregularities",
                say("Irregularities and adjoining bodies"),
                say("bond; linking ties"),
                say("stiffness contrast; concentrated forces"),
            ),
            FormEntry(
                "projections",
                say("Projections"),
                say("pins; small size; monolithic"),
                say("slenderness; poor bearing; off centre"),
            ),
            FormEntry(
                "bell_tower",
                say("Bell tower"),
                say("good masonry; ties; free of the church or well joined to it"),
                say("large openings; uneven restraint or support"),
            ),
            FormEntry(
                "belfry",
                say("Belfry"),
                say("squat piers; ties or hoops"),
                say("heavy or thrusting roof"),
            ),
        ),
        1,
    )
)
