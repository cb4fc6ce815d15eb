"""Weights and thrusts of one room. Each expected value is worked here by statics and quadrature."""

from math import pi, radians, sin, sqrt

import numpy as np
import pytest
from described import gravity_of, room
from pytest import approx
from random_buildings import rectangle
from scipy.integrate import quad
from support import STONE

T, WEIGHT = 0.6, STONE["weight"]
RING, FILL, ON_TOP, SPRINGING = 0.25, 12, 1 + 0.3 * 2, 2


def carried(gravity, source, wall):
    """The weight and the outward thrust that a part puts on a wall, in the seismic combination."""
    own = [
        b
        for b in gravity.on_uprights()
        if (b.source.name, gravity.supports.name(b.support)) == (source, wall)
    ]
    outwards = {"S": [0, -1], "N": [0, 1], "W": [-1, 0], "E": [1, 0]}.get(wall, [0, 0])
    return (
        sum((b.weights @ gravity.combination).sum() for b in own),
        sum(b.net_thrusts(gravity.combination) @ b.directions @ outwards for b in own),
    )


def vaulted(kind, length, rise, **keys):
    vault = {"name": "v", "level": 1, "kind": kind, "outline": rectangle(0, 0, length, 5)}
    vault |= {"springing": SPRINGING, "rise": rise, "thickness": RING, "masonry": "stone"}
    vault |= {"fill": FILL, "g2": 1, "q": 2, **keys}
    return gravity_of(room(length, 5, levels=[5], vaults=[vault]))


class Circle:
    """A circular ring over a clear span of 4.4 m, filled up to 3 m above its springing."""

    half = (5 - T) / 2

    def __init__(self, rise):
        self.rise, self.radius = rise, (self.half**2 + rise**2) / (2 * rise)

    def z(self, x, offset=0):
        return sqrt(max((self.radius + offset) ** 2 - x**2, 0)) - self.radius + self.rise

    def pressure(self, x):
        return WEIGHT * (self.z(x, RING) - self.z(x)) + FILL * (3 - self.z(x, RING)) + ON_TOP

    def weight(self, width, start=0):
        return quad(lambda x: self.pressure(x) * width(x), start, self.half)[0]

    def thrust(self, width, start=0):
        """The greatest moment over lever, between a hinge on the extrados and one below."""

        def moment(hinge):
            return quad(lambda x: self.pressure(x) * width(x) * (hinge - x), start, hinge)[0]

        places = np.linspace(start, self.half, 41)
        moments = [moment(x) for x in places]
        return max(
            (moments[j] - moments[i]) / (self.z(places[i], RING) - self.z(places[j]))
            for j in range(41)
            for i in range(j)
        )


@pytest.mark.parametrize("rise", [0.5, 1.3, 2.2])
def test_a_barrel_weighs_and_thrusts_on_the_two_walls_that_it_spans_between(rise):
    gravity, arch = vaulted("barrel", 8, rise, span="y"), Circle(rise)
    weight = 8 * (arch.weight(lambda x: 1) + ON_TOP * T / 2)
    for wall in "SN":
        found = carried(gravity, "v", wall)
        assert found == approx((weight, 8 * arch.thrust(lambda x: 1)), rel=0.01)
    assert carried(gravity, "v", "W") == (0, 0)


@pytest.mark.parametrize("rise", [1.0, 2.2])
def test_a_cloister_vault_loads_each_wall_with_a_web_of_part_arches(rise):
    gravity, arch = vaulted("cloister", 5, rise), Circle(rise)
    weight = arch.weight(lambda x: 2 * x) + ON_TOP * (25 - 4.4**2) / 4
    starts = (np.arange(12) + 0.5) * arch.half / 12
    thrust = 4.4 * np.mean([arch.thrust(lambda x: 1, start) for start in starts])
    for wall in "SNWE":
        assert carried(gravity, "v", wall) == approx((weight, thrust), rel=0.01)


@pytest.mark.parametrize("rise", [1.0, 2.2])
def test_a_cross_vault_loads_its_four_corners(rise):
    gravity, arch = vaulted("cross", 5, rise), Circle(rise)
    weight = 4 * arch.weight(lambda x: 2 * (arch.half - x)) + ON_TOP * (25 - 4.4**2)

    def thrust(hinge):
        """Of the square between the crown and a hinge on the groin: two webs, each a triangle."""
        along = quad(lambda x: arch.pressure(x) * (hinge - x) ** 2, 0, hinge)[0]
        return 1.5 * along / (rise + RING - arch.z(hinge))

    corner = max(map(thrust, np.linspace(0.1, arch.half, 200)))
    bearings = [b for b in gravity.on_uprights() if b.source.name == "v"]
    pushes = np.concatenate(
        [b.net_thrusts(gravity.combination) * b.directions.T for b in bearings], 1
    )
    assert sum(carried(gravity, "v", wall)[0] for wall in "SNWE") == approx(weight, rel=0.01)
    assert np.abs(pushes).sum(axis=1) == approx([4 * corner] * 2, rel=0.01)
    assert pushes.sum(axis=1) == approx([0, 0], abs=1e-9)


def test_a_hemispherical_dome_weighs_its_shell_and_thrusts_as_its_lunes_do():
    gravity, arch = vaulted("dome", 5, 2.2, fill=0, g2=0, q=0), Circle(2.2)
    arch.pressure = lambda x: WEIGHT * (arch.z(x, RING) - arch.z(x))
    bearings = [b for b in gravity.on_uprights() if b.source.name == "v"]
    weight, thrust = (
        sum((getattr(b, name) @ gravity.combination).sum() for b in bearings)
        for name in ("weights", "thrusts")
    )
    assert weight == approx(WEIGHT * 2 / 3 * pi * (2.45**3 - 2.2**3), rel=0.01)
    assert thrust == approx(arch.thrust(lambda x: 2 * pi * x), rel=0.01)


def test_a_wall_across_a_barrel_thrusts_as_on_a_three_hinged_arch():
    data = room(8, 5, levels=[5, 8])
    vault = {"name": "v", "level": 1, "kind": "barrel", "outline": rectangle(0, 0, 8, 5)}
    vault |= {"span": "y", "springing": 2, "rise": 1.3, "thickness": RING, "masonry": "stone"}
    wall = {"name": "w", "from": [1, 2.5], "to": [7, 2.5], "storeys": [2], "rests_on": "v"}
    data["walls"].append(wall | {"thickness": 0.2, "masonry": "stone"})
    weight = 6 * 3 * 0.2 * WEIGHT
    found = carried(gravity_of(data | {"vaults": [vault]}), "w", "S")
    assert found == approx((weight / 2, weight * 4.4 / 4 / (1.3 + RING)), rel=0.01)


def test_a_tie_takes_a_vaults_thrust_up_to_its_strength():
    free = carried(vaulted("barrel", 8, 1.3, span="y"), "v", "S")[1]
    assert carried(vaulted("barrel", 8, 1.3, span="y", tie=50), "v", "S")[1] == approx(free - 50)


def roofed(structure, ridge=((0, 3), (10, 3)), top=((0, 4), (3, 6), (6, 4))):
    """A room of 10 x 6 m, under 2 kN/m2 and with its ridge 2 m above the eaves."""
    data = room(10, 6, levels=[4])
    for wall in data["walls"][2:] if top else ():
        wall["top"] = top
    roof = {"name": "r", "outline": rectangle(0, 0, 10, 6), "eaves": 4, "structure": structure}
    roof |= {"ridge": {"from": ridge[0], "to": ridge[1], "z": 6}, "g1": 0.8, "g2": 1.2, "snow": 1}
    return data | {"roofs": [roof]}


@pytest.mark.parametrize(
    ("structure", "eaves", "gable"),
    [
        ("trusses", (60, 0), (0, 0)),
        ("purlins", (0, 0), (60, 0)),
        # Moments of one slope about its eaves: H 2 = 60 x 1.5.
        ("rafters", (60, 45), (0, 0)),
    ],
)
def test_a_pitched_roof_bears_where_its_structure_runs(structure, eaves, gable):
    gravity = gravity_of(roofed(structure))
    found = [value for wall in "SNWE" for value in carried(gravity, "r", wall)]
    assert found == approx([*eaves, *eaves, *gable, *gable], rel=0.01)


def test_rafters_on_a_spine_wall_do_not_thrust():
    data = roofed("propped_rafters")
    spine = {"name": "spine", "from": [0, 3], "to": [10, 3], "top": [[0, 6], [10, 6]]}
    data["walls"].append(spine | {"thickness": T, "masonry": "stone"})
    gravity = gravity_of(data)
    assert (*carried(gravity, "r", "S"), carried(gravity, "r", "spine")[0]) == approx((30, 0, 60))


def test_a_hipped_roof_bears_and_thrusts_on_all_four_walls():
    gravity = gravity_of(roofed("rafters", ((3, 3), (7, 3)), None))
    assert carried(gravity, "r", "W") == approx((18, 18 * 3 / 4), rel=0.01)
    assert carried(gravity, "r", "S") == approx((42, 42 * 3 / 4), rel=0.01)


def test_a_lean_to_stands_on_its_eaves_and_pushes_its_high_wall():
    data = roofed("rafters", ((0, 6), (10, 6)), ((0, 4), (6, 6)))
    data["walls"][1]["top"] = [[0, 6], [10, 6]]
    gravity = gravity_of(data)
    assert (*carried(gravity, "r", "S"), *carried(gravity, "r", "N")) == approx((120, 180, 0, 180))


def test_gables_arches_and_patches_weigh_what_their_areas_say():
    data = roofed("trusses")
    data["masonry"]["light"] = STONE | {"weight": 12}
    data["walls"][0]["openings"] = [{"storey": 1, "at": 2, "width": 2, "height": 3, "rise": 1}]
    data["walls"][1]["patches"] = [{"storey": 1, "at": 1, "width": 3, "masonry": "light"}]
    area = 32 * 4 + 2 * 6 - (2 * 2 + pi / 2)
    assert gravity_of(data).weight == approx(T * (WEIGHT * area - 8 * 12) + 120, rel=1e-3)


def test_a_beam_passes_a_floor_to_its_column_and_its_walls():
    floor = {"level": 1, "outline": rectangle(0, 0, 10, 6), "span": "x", "kind": "timber"}
    gravity = gravity_of(
        room(
            10,
            6,
            floors=[floor | {"name": "f", "g1": 2, "q": 5, "category": "C"}],
            beams=[{"name": "b", "level": 1, "from": [5, 0], "to": [5, 6], "steel": "HE 240 A"}],
            columns=[{"name": "c", "at": [5, 3], "diameter": 0.5, "masonry": "stone"}],
        )
    )
    # HEA 240 has 60.3 kg/m in the mills' tables.
    line = 5 * (2 + 0.6 * 5) + 0.603
    reactions = {
        gravity.supports.name(s): r @ gravity.combination for s, r in gravity.reactions.items()
    }
    assert reactions["c"] == approx(3 * line + WEIGHT * 4 * pi / 16, rel=1e-3)
    assert reactions["S"] == approx(1.5 * line + WEIGHT * 4 * 10 * T, rel=1e-3)


def test_level_earth_presses_at_rest_on_the_outer_face():
    gravity = gravity_of(room(10, 6, ground={"points": [[0, 0, 2]], "friction_angle": 32}))
    assert -carried(gravity, "earth", "S")[1] == approx(
        10 * (1 - sin(radians(32))) * 19 * 2**2 / 2, rel=0.01
    )


def test_a_barrel_between_skew_end_walls_weighs_as_much_as_its_area_says():
    square, data = vaulted("barrel", 8, 1.3, span="y"), room(8, 5, levels=[5])
    corners = [[0, 0], [8, 0], [9, 5], [1, 5]]
    for wall, ends in zip(data["walls"], [(0, 1), (3, 2), (0, 3), (1, 2)], strict=True):
        wall["from"], wall["to"] = (corners[end] for end in ends)
    vault = {"name": "v", "level": 1, "kind": "barrel", "outline": corners, "span": "y", "q": 2}
    vault |= {"springing": 2, "rise": 1.3, "thickness": RING, "masonry": "stone", "g2": 1}
    skew = gravity_of(data | {"vaults": [vault | {"fill": FILL}]})
    assert carried(skew, "v", "S") == approx(carried(square, "v", "S"), rel=0.01)


def test_an_aisles_roof_leans_on_a_clerestory_that_stands_on_a_beam():
    data = room(10, 6, levels=[4, 8])
    clerestory = {"name": "c", "from": [0, 3], "to": [10, 3], "storeys": [2], "rests_on": "b"}
    data["walls"].append(clerestory | {"thickness": T, "masonry": "stone"})
    roof = {"name": "r", "outline": rectangle(0, 0, 10, 3), "eaves": 4, "g1": 2}
    roof |= {"ridge": {"from": [0, 3], "to": [10, 3], "z": 5.5}, "structure": "propped_rafters"}
    beam = {"name": "b", "level": 1, "from": [0, 3], "to": [10, 3], "steel": "HEB400"}
    gravity = gravity_of(data | {"roofs": [roof], "beams": [beam]})
    assert carried(gravity, "r", "c")[0] == approx(2 * 10 * 3 / 2)
