from itertools import chain, combinations

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from support import CASES, building, case, write

import tierod
from tierod.territory.budget import choose

WALL = {
    "name": "front",
    "kind": "overturning",
    "masonry": "stone",
    "length": 4,
    "hinge_setback": 0,
    "storeys": [{"height": 5, "thickness": 0.6, "load": 20}],
}
LEAF = WALL | {"name": "side", "kind": "outer_leaf", "leaf": 0.25}


def designed(data, *interventions):
    report = tierod.assess(data | {"designs": [{"name": "d", "interventions": interventions}]})
    return report, report["designs"][0]


def peak(state, axis):
    return min(c["peak_shear"] for c in state["lv3"]["cases"] if c["direction"].endswith(axis))


def test_grouting_the_house_raises_its_peak_shear_in_x_and_its_weight():
    report = tierod.assess(CASES / "house.yaml")
    (design,) = report["designs"]
    grouted = 0.45 * (2 * 10 * 6.6 - 9 * 1.2 * 1.5 - 1.2 * 2.4)
    assert peak(design, "x") > peak(report, "x")
    assert design["lv3"]["weight"] - report["lv3"]["weight"] == approx(grouted * 1)
    assert "gains little" in design["flags"][0]


@pytest.mark.parametrize("target", [0.8, 1.0, 1.4])
def test_a_sized_tie_put_back_into_the_file_meets_its_target(target):
    data = case("mechanisms")
    (tie,) = designed(data, {"kind": "ties", "walls": "north wall", "target": target})[1]["ties"]
    data["lv2"][0]["storeys"][0]["tie"] = tie["force"]
    assert tierod.assess(data)["lv2"][0]["acceleration_factor"] == approx(target, rel=0.01)
    data["lv2"][0]["storeys"][0]["tie"] = {key: tie[key] for key in ("diameter", "count", "plate")}
    assert tierod.assess(data)["lv2"][0]["acceleration_factor"] >= target
    # The masonry under a plate takes the partial factor 2 beside the confidence factor.
    assert tie["crushing"] == approx(tie["count"] * tie["plate"] ** 2 * 2600 / 1.35 / 2)


@pytest.mark.parametrize(
    ("work", "holding", "tipping"),
    [
        ({"kind": "ties", "tie": 10}, 10 * 5, 0),
        ({"kind": "floor_connections", "force": 2}, 2 * 4 * 5, 0),
        ({"kind": "ring_beam", "moment": 5}, 6 * 0.3 + 16 * 5 / 4 * 5, 6 * 5),
        ({"kind": "lighten", "share": 0.5}, -10 * 0.3, -10 * 5),
        ({"kind": "grouting", "factor": 1.5, "added_weight": 2}, 24 * 0.3, 24 * 2.5),
        ({"kind": "reinforced_render", "factor": 1.5}, 40 * 0.3, 40 * 2.5),
        (
            {"kind": "new_opening", "storey": 1, "at": 1, "width": 1, "height": 2},
            -24 * 0.3,
            -24 * 1,
        ),
        ({"kind": "wall_connections", "angle": 45}, 300 * (0.6 + 5 / 3), 300 * 10 / 3),
        (
            {"kind": "buttresses", "depth": 1, "width": 0.5, "height": 5},
            260 * 1 + 50 * 2 / 3,
            50 * 5 / 3,
        ),
    ],
)
def test_a_work_adds_its_own_moments_to_a_wall(work, holding, tipping):
    expected = (260 * 0.3 + holding) / (240 * 2.5 + 20 * 5 + tipping)
    at_foot = designed(building(lv2=[WALL]), work)[1]["lv2"][0]["variants"][0]
    assert at_foot["alpha0"] == approx(expected)


def test_cross_ties_make_a_leaf_fall_with_its_wall_and_a_chase_is_flagged():
    report, design = designed(
        building(lv2=[WALL, LEAF]),
        {"kind": "cross_ties", "walls": "side", "factor": 1.3},
        {"kind": "chase", "walls": "front", "depth": 0.1},
    )
    assert design["lv2"][1]["alpha0"] == approx(report["lv2"][0]["alpha0"])
    assert any("makes front worse" in flag for flag in design["flags"])


@pytest.mark.parametrize(
    ("work", "heavier"),
    [
        ({"kind": "ring_beam"}, 34 * 0.2 * 0.3 * 25),
        ({"kind": "stiffen_floors"}, 70 * 0.2),
        ({"kind": "close_openings", "walls": "east"}, 1.2 * 1.5 * 0.45 * 18),
        ({"kind": "fibre_mesh", "walls": "west", "factor": 1.4}, 7 * 6.6),
        ({"kind": "frame_openings", "walls": "south"}, 0),
        ({"kind": "hoops", "tie": {"diameter": 0.02}}, 0),
    ],
)
def test_a_work_changes_the_frames_weight_and_its_curves(work, heavier):
    report, design = designed(case("house"), work)
    assert design["lv3"]["weight"] - report["lv3"]["weight"] == approx(heavier, abs=1e-6)
    assert design["lv3"]["cases"] != report["lv3"]["cases"]


def test_new_devices_and_a_new_use_change_the_index_and_the_demand():
    report, design = designed(
        case("church"),
        {"kind": "church_devices", "mechanisms": {1: 3}},
        {"kind": "change_of_use", "use": "infrequent"},
    )
    assert report["lv1"]["vulnerability_index"] - design["lv1"]["vulnerability_index"] == approx(
        3 / (6 * 8.8)
    )
    assert design["site"]["SLU"]["ag"] == approx(0.25 * 0.65)


@pytest.mark.parametrize(
    ("work", "message"),
    [
        (
            {"kind": "grouting", "walls": "frnt"},
            'no wall or mechanism "frnt". Did you mean "front"',
        ),
        ({"kind": "grouting"}, "grouting does not suit perforated_brick"),
        ({"kind": "hoops", "walls": "front", "tie": 5}, 'does not suit "front"'),
        ({"kind": "stiffen_floors"}, "nothing that it could change"),
    ],
)
def test_a_work_that_does_not_fit_is_refused_with_the_reason(work, message):
    with pytest.raises(tierod.InputError, match=message):
        designed(building(masonry={"stone": {"type": "perforated_brick"}}, lv2=[WALL]), work)


ALLOWED = [
    {"kind": "ties", "walls": "front", "tie": 6, "cost": 3},
    {"kind": "floor_connections", "walls": ["front", "side"], "force": 2, "cost": 5},
    {"kind": "cross_ties", "walls": "side", "factor": 1.3, "cost": 2},
    {"kind": "wall_connections", "walls": "front", "cost": 4},
    {"kind": "ring_beam", "cost": 11},
]


@pytest.fixture(scope="module")
def every_design():
    subsets = chain.from_iterable(combinations(ALLOWED, n) for n in range(len(ALLOWED) + 1))
    designs = [{"name": str(i), "interventions": subset} for i, subset in enumerate(subsets)]
    return tierod.assess(building(lv2=[WALL, LEAF], designs=designs))["designs"]


@pytest.mark.parametrize("by", ["invasiveness", "cost"])
@pytest.mark.parametrize("target", [0.25, 0.6, 0.8, 1, 1.2, 2.5])
def test_improve_matches_exhaustive_search(every_design, target, by):
    found = tierod.improve(building(lv2=[WALL, LEAF], allowed=ALLOWED), target=target, by=by)
    assert found["reached"]
    assert found[by] == min(d[by] for d in every_design if d["acceleration_factor"] >= target)


def test_improve_says_when_the_target_is_out_of_reach_and_what_governs(cli, tmp_path):
    text = (CASES / "mechanisms.yaml").read_text() + "allowed: [{kind: grouting, factor: 1.5}]\n"
    done = cli("improve", write(tmp_path / "b.yaml", text), "--target", "1")
    assert (done.code, "out of reach" in done.out, "north wall governs" in done.out) == (
        0,
        True,
        True,
    )


@pytest.mark.parametrize("name", ["mechanisms", "palace"])
def test_the_file_that_improve_writes_gives_the_life_asked_for(cli, tmp_path, name):
    found = cli(
        "improve",
        CASES / f"{name}.yaml",
        "--life",
        "30",
        "-o",
        "better.yaml",
        "-o",
        "curve.png",
        "--json",
    ).json
    assert "invented" in (tmp_path / "better.yaml").read_text()
    (design,) = cli("assess", "better.yaml", "--json").json["designs"]
    assert design["nominal_life"] >= 30
    assert design["acceleration_factor"] == approx(found["acceleration_factor"])


@given(
    items=st.lists(st.tuples(st.integers(0, 40), st.floats(0, 9)), min_size=1, max_size=10),
    amount=st.integers(0, 120),
)
def test_the_budgets_choice_matches_exhaustive_search(items, amount):
    costs, benefits = np.array(items, dtype=float).T
    subsets = (np.arange(2 ** len(items))[:, None] >> np.arange(len(items))) & 1
    choice = choose(costs, benefits, amount)
    assert costs[choice.chosen].sum() <= amount
    assert benefits[choice.chosen].sum() == approx(
        (subsets @ benefits)[subsets @ costs <= amount].max(), abs=1e-6
    )


def test_the_budget_buys_the_loss_that_a_lower_index_avoids(cli, tmp_path):
    write(tmp_path / "hazard.csv", "pga,return period\n0.05,30\n0.25,475\n0.5,2475\n")
    rows = "typology,iv,value,cost\nchurch,{},1e6,100\nchurch,{},1e6,100\nchurch,0.5,1e6,\n"
    write(tmp_path / "now.csv", rows.format(0.4, 0.8))
    write(tmp_path / "then.csv", rows.format(0.4 - 0.16 / 0.55, 0.8 - 0.16 / 0.55))
    found = cli(
        "budget",
        "now.csv",
        "--amount",
        "150",
        "--curves",
        "hazard.csv",
        "-o",
        "b.csv",
        "-o",
        "b.png",
        "--json",
    ).json
    now, then = (
        tierod.risk(name, curves="hazard.csv").table["yearly_loss"][1]
        for name in ("now.csv", "then.csv")
    )
    assert (found["chosen"], found["avoided_loss"]) == ([2], approx(now - then))
    assert "no usable cost" in (tmp_path / "b.csv").read_text()
