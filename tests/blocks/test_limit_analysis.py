"""The solver against closed forms and published results."""

from dataclasses import replace

import numpy as np
import pytest
from block_cases import arch, box, cutter_of, model_of, pushed
from described import gravity_of, room
from pytest import approx
from support import SHARED, building

import tierod
from tierod.building.blocks import friction, programme
from tierod.building.blocks.curve import curve_of
from tierod.building.blocks.model import Links
from tierod.building.blocks.settlement import settled
from tierod.building.blocks.standing import geometric_factor, standing_of
from tierod.core.errors import NoEquilibriumError

WALLS = SHARED / "cases" / "blocks"


@pytest.mark.skipif(not WALLS.is_dir(), reason="the walls in ../shared are not part of the project")
@pytest.mark.parametrize(
    ("number", "count", "associative", "most"),
    [
        (1, 33, 0.64285, 0.642),
        (2, 55, 0.57998, 0.568),
        (3, 46, 0.40365, 0.372),
        (4, 55, 0.33184, 0.285),
        (5, 61, 0.23939, 0.220),
    ],
)
def test_the_walls_of_ferris_and_tin_loi_are_met(number, count, associative, most):
    """Another program's multipliers; without dilation, those of the simplest iteration."""
    options = {"friction": 0.65, "directions": ["+x"], "crushing": False, "mechanisms": 1}
    data = building(format=2, blocks={"file": str(WALLS / f"wall{number}.obj"), **options})
    found = tierod.assess(data)["blocks"]
    (case,) = found["cases"]
    assert found["count"] == count
    assert case["associative"] == approx(associative, rel=0.005)
    assert 0.9 * most < case["alpha0"] == found["alpha0"] <= most
    assert case["gap"] < 0.001


@pytest.mark.parametrize(
    ("direction", "friction", "expected"),
    [("+x", 0.6, 0.5 / 3), ("+y", 0.6, 1 / 3), ("+x+y", 0.6, 2**0.5 / 6), ("+y", 0.2, 0.2)],
)
def test_a_lone_block_tips_at_its_slenderness_or_slides_at_its_friction(
    direction, friction, expected
):
    found = pushed(model_of([box(0, 0, 0.5, 3)], friction), direction)
    assert found.alpha0 == approx(expected, rel=1e-3)
    assert found.e_star == approx(1)


def test_crushing_sets_the_hinge_back_by_half_the_stress_block():
    """30 kN on 300 kN/m2 and a length of 1 m need a block 0.1 m deep."""
    found = pushed(model_of([box(0, 0, 0.5, 3)], crushing=300))
    assert found.alpha0 == approx((0.25 - 0.05) / 1.5, rel=1e-3)
    assert standing_of(found.model).load_factor == approx(150 / 30, rel=1e-3)


def test_a_lone_block_follows_the_tangent_of_its_lean_until_its_centre_is_over_the_hinge():
    curve, d0 = curve_of(pushed(model_of([box(0, 0, 0.5, 3)])), True)
    assert d0 == approx(0.25, rel=0.01)
    arms = 0.25 - curve.displacements
    assert curve.multipliers == approx(arms / np.sqrt(0.25**2 + 1.5**2 - arms**2), abs=2e-3)


def held_at_the_top(model, top, strength, reach=np.inf):
    link = Links.of([-1, len(model) - 1], top, [1, 0, 0], strength, reach)
    return replace(model, links=link)


def test_a_tie_adds_its_moment_until_it_breaks():
    tied = held_at_the_top(model_of([box(0, 0, 0.5, 3)]), [0.25, 0.5, 3], 2, reach=0.1)
    found = pushed(tied)
    curve, d0 = curve_of(found, True)
    assert found.alpha0 == approx((30 * 0.25 + 2 * 3) / (30 * 1.5), rel=1e-3)
    assert [where for where, _ in curve.breaks] == approx([0.05], rel=0.03)
    assert d0 == approx(0.25, rel=0.02)


def test_griffiths_wall_cracked_at_mid_height_gives_four_thicknesses_over_its_height():
    """Its halves' centres move half as far as the crack, and it falls when that has moved by t."""
    halves = [box(0, 0, 0.11, 0.75, 0.95), box(0, 0.75, 0.11, 1.5, 0.95)]
    found = pushed(held_at_the_top(model_of(halves), [0.11, 0.475, 1.5], 1000))
    assert found.alpha0 == approx(4 * 0.11 / 1.5, rel=0.01)
    assert len(set(found.motion.macro_elements)) == 2
    assert curve_of(found, True)[1] == approx(0.11 / 2, rel=0.03)


@pytest.mark.parametrize(
    ("embrace", "count", "expected"), [(157.5, 7, 0.3700), (180, 12, 0.1560), (180, 720, 0.1443)]
)
def test_arches_tip_at_the_multiplier_of_their_four_hinges(embrace, count, expected):
    """The first is Oppenheim's arch; the others were computed apart from tierod."""
    assert pushed(model_of(arch(embrace, 0.15, count))).alpha0 == approx(expected, rel=0.01)


@pytest.mark.parametrize(("embrace", "least"), [(180, 0.10748), (157.5, 0.06466), (120, 0.02285)])
def test_an_arch_stands_only_above_its_least_thickness(embrace, least):
    """The first is Milankovitch's value."""
    thin, thick = (standing_of(model_of(arch(embrace, k * least, 120))) for k in (0.99, 1.01))
    assert (thin.stands, thick.stands) == (False, True)


def test_the_geometric_factor_of_an_arch_is_its_thickness_over_the_least():
    assert geometric_factor(model_of(arch(180, 2 * 0.10748, 60))) == approx(2, rel=0.03)


def domed(thickness):
    """A hemisphere on a massive drum. `thickness` is over its mean radius."""
    r, turns = 6, np.radians(np.arange(0, 360, 5))
    ends = [[r, 0], [-r, 0]]
    walls = [
        {"name": name, "from": ends[i], "to": ends[1 - i], "through": [0, y], "thickness": 2}
        | {"masonry": "stone"}
        for i, (name, y) in enumerate((("north", r), ("south", -r)))
    ]
    outline = (r * np.column_stack([np.cos(turns), np.sin(turns)])).tolist()
    dome = {"name": "dome", "kind": "dome", "level": 1, "outline": outline, "springing": 2}
    dome |= {"rise": 5, "thickness": 0.2, "masonry": "stone"}
    data = room(1, 1, [2], walls=walls, vaults=[dome])
    inner = gravity_of(data).rings[0].span / 2
    dome |= {"rise": inner, "thickness": inner * thickness / (1 - thickness / 2)}
    return data


def test_a_hemispherical_dome_needs_the_least_thickness_that_heyman_found():
    """0.042 of its radius. Friction between bonded courses would be a hoop, so it has lunes."""
    stands = []
    for thickness in (0.040, 0.044):
        model = cutter_of(domed(thickness), crushing=False, course=1.2).model(2)
        stands.append(standing_of(model).stands)
    assert stands == [False, True]


def test_a_lintel_on_two_posts_keeps_half_its_weight_on_one_that_sinks():
    """The lintel hinges on the inner edge of the other post, and on the outer edge of this one."""
    model = model_of([box(0, 0, 0.5, 2), box(2.5, 0, 3, 2), box(0, 2, 3, 2.5)])
    sinking = (model.joints.contacts.pairs == [-1, 1]).all(axis=1)
    assert settled(model, sinking).least_reaction == approx(20 + 30 * 1 / 2.5, rel=0.01)


def test_a_solver_that_stops_early_gives_no_number(monkeypatch):
    monkeypatch.setattr(programme, "_ATTEMPTS", ({"max_iter": 2},))
    with pytest.raises(NoEquilibriumError, match="did not meet"):
        pushed(model_of(arch(180, 0.15, 12)))


def test_friction_that_does_not_settle_gives_no_number(monkeypatch):
    monkeypatch.setattr(friction, "MOST_ROUNDS", 1)
    with pytest.raises(NoEquilibriumError, match="did not settle"):
        pushed(model_of([box(0, 0, 3, 1)], 0.3))
