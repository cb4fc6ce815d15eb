"""A described building as blocks: its weight, its bond, and what holds it."""

import runpy

import numpy as np
import pytest
from block_cases import chapel, cutter_of, pushed
from described import prepared, room
from pytest import approx
from support import ROOT, building, case

from tierod.building.blocks.of_towers import TowerCutter
from tierod.building.blocks.spec import BlockOptions
from tierod.building.blocks.standing import standing_of


def moving_parts(mechanism):
    return {part.name for part, _ in mechanism.parts}


def vaulted(kind, **keys):
    vault = {"name": "vault", "kind": kind, "level": 1, "outline": [[0, 0], [6, 0], [6, 6], [0, 6]]}
    vault |= {"springing": 2.5, "rise": 1.8, "thickness": 0.25, "masonry": "stone", "fill": 8}
    data = room(6, 6, [4.6], 1.2, vaults=[vault | keys])
    for wall in data["walls"]:
        wall["bond"] = 45
    return data


def arcaded(angle=0):
    """An arcade between two cross walls, on a round and a square column, under a wall."""
    data = room(9, 5, [4, 6], 1.0)
    data["walls"][0] |= {"storeys": [2], "rests_on": "arcade", "thickness": 0.5}
    column = {"masonry": "stone", "storeys": 1}
    data["columns"] = [
        {"name": "round", "at": [3, 0], "diameter": 0.8, **column},
        {"name": "square", "at": [6, 0], "width": 0.8, "depth": 0.8, "angle": angle, **column},
    ]
    arches = {"name": "arcade", "level": 1, "from": [0, 0], "to": [9, 0], "masonry": "stone"}
    data["beams"] = [arches | {"width": 0.6, "depth": 0.4, "rise": 1.1, "tie": 60}]
    return data


def skewed():
    """No corner is square, one wall steps in, one crosses another, and an apse is round."""
    data = room(8, 6, [3, 6])
    corners = [[0, 0], [8, 0.5], [7, 6], [-1, 5]]
    for wall, start, end in zip(data["walls"], corners, [*corners[1:], corners[0]], strict=True):
        wall |= {"from": start, "to": end, "bond": 20}
    data["walls"][0] |= {"thickness": [0.8, 0.5]}
    data["walls"][0]["openings"] = [
        {"storey": 1, "at": 1, "width": 1.4, "height": 2.6, "rise": 1},
        {"storey": 2, "at": 5, "width": 1, "sill": 0.8, "height": 1.2, "lintel": "arch"},
    ]
    inner = {"thickness": 0.4, "masonry": "stone", "storeys": 1}
    data["walls"] += [
        {"name": "along", "from": [-0.5, 2.5], "to": [7.5, 3.25], **inner},
        {"name": "across", "from": [4, 0.25], "to": [3, 5.5], **inner},
        {"name": "apse", "from": [7.8, 1.6], "to": [7.2, 4.9], "through": [9.2, 3.5], **inner},
    ]
    return data


@pytest.mark.parametrize("fineness", [1, 1.5])
@pytest.mark.parametrize(
    "data",
    [
        chapel(30),
        skewed(),
        arcaded(10),
        vaulted("barrel", span="y"),
        vaulted("cross"),
        vaulted("cloister", backing=0.8),
        case("palazzo"),
    ],
    ids=["chapel", "skewed", "arcade", "barrel", "cross", "cloister", "palazzo"],
)
def test_the_blocks_weigh_what_the_take_down_does_and_they_stand(data, fineness):
    """The take-down counts a wall that butts on another up to that one's centre line."""
    cutter = cutter_of(data, course=1.2)
    model = cutter.model(fineness)
    assert -model.loads.forces[:, 2].sum() == approx(cutter.gravity.weight, rel=0.04)
    assert not model.floating().any()
    assert "vault" not in cutter.left_out()
    assert (model.solids.volumes > 0).all()
    assert fineness > 1 or standing_of(model).stands


def test_an_unbonded_facade_tips_as_one_block_and_bond_and_ties_raise_it():
    """The closed form is half its thickness over the height of its centroid."""
    parts = [(5.6 * 5, 2.5), (5 * 1.2 / 2, 5.4), (-1.2 * 2.4, 1.2)]
    height = sum(area * z for area, z in parts) / sum(area for area, _ in parts)
    alone = pushed(cutter_of(chapel(), course=1.25, crushing=False).model(), "-x")
    assert alone.alpha0 == approx(0.3 / height, rel=1e-3)
    assert (moving_parts(alone), alone.z) == ({"W"}, 0)

    weak, strong = (pushed(cutter_of(chapel(b), course=1.25).model(), "-x") for b in (10, 45))
    assert 1.3 * alone.alpha0 < weak.alpha0 <= strong.alpha0 * 1.01
    assert moving_parts(strong) > {"W"}

    tied = chapel()
    for wall in tied["walls"][:2]:
        wall["ties"] = {"level": 1, "tie": 2}
    weight = 20 * 0.6 * sum(area for area, _ in parts)
    found = pushed(cutter_of(tied, course=1.25, crushing=False).model(), "-x")
    assert found.alpha0 == approx((weight * 0.3 + 2 * 2 * 5) / (weight * height), rel=0.01)


def test_every_cut_has_more_courses_than_the_one_before():
    """Or two cuts that are the same would pass for a refined one."""
    cutter = cutter_of(room(3, 3, [3]), course=1.7)
    beds = [len(np.unique(cutter.model(2 ** (k / 2)).solids.corners[:, 2])) for k in range(4)]
    assert (np.diff(beds) > 0).all()


def test_joined_blocks_that_lock_the_mechanism_are_freed_again(monkeypatch):
    model = cutter_of(chapel(30), course=1.25).model()
    expected = pushed(model, "+y").alpha0
    monkeypatch.setattr("tierod.building.blocks.motion._CRACKED", 10)
    assert pushed(model, "+y").alpha0 == approx(expected, rel=0.02)


def test_cross_vaults_find_their_piers_and_walls_among_small_voussoirs():
    church = runpy.run_path(ROOT / "benchmarks" / "churches.py")["three_aisles"]()
    assert cutter_of(church).left_out() == []


def test_anchors_hold_a_facade_to_the_roof_with_their_force():
    data = chapel()
    alone = pushed(cutter_of(data, course=1.25).model(), "-x")
    data["walls"][2]["anchors"] = {"level": 1, "force": 0.2}
    anchored = pushed(cutter_of(data, course=1.25).model(), "-x")
    moment = alone.weights @ alone.model.loads.points[:, 2]
    assert anchored.alpha0 - alone.alpha0 == approx(0.2 * 5 * 5 / moment, rel=0.02)


def test_a_barrel_throws_thin_walls_over_until_it_is_tied():
    data = vaulted("barrel", span="y", rise=1.2, springing=3.1)
    for wall in data["walls"]:
        wall |= {"thickness": 0.4, "bond": 0}
    assert not standing_of(cutter_of(data, course=1.2).model()).stands
    data["vaults"][0]["tie"] = {"diameter": 0.03, "count": 4}
    assert standing_of(cutter_of(data, course=1.2).model()).stands


def test_buttresses_raise_the_wall_that_they_stand_against():
    data = chapel()
    before = pushed(cutter_of(data, course=1.25).model(), "-x").alpha0
    data["walls"][2]["buttresses"] = {"depth": 1, "width": 0.6, "height": 4, "count": 2}
    assert pushed(cutter_of(data, course=1.25).model(), "-x").alpha0 > 1.5 * before


@pytest.mark.parametrize(("plan", "area"), [({"x": 4, "y": 4}, 12), ({"diameter": 4}, 3 * np.pi)])
def test_a_tower_of_sectors_has_their_weight_and_tears_before_it_tips_whole(plan, area):
    tower = {"masonry": "stone", "sectors": [{"height": 12, "thickness": 1, **plan}]}
    described, _, basis = prepared(
        building(lv1={"tower": tower | {"masses": [{"z": 11, "weight": 50}]}})
    )
    model = TowerCutter("tower", described.lv1.tower, BlockOptions(course=1.5), basis).model()
    assert model.inertia.sum() == approx(20 * 12 * area + 50, rel=1e-3)
    assert 0.5 * 4 / 12 < pushed(model).alpha0 < 4 / 12
