from math import log, pi, sqrt

import numpy as np
import pytest
from pytest import approx
from scipy.stats import norm
from support import CASES, grades, write, write_grid

import tierod
from tierod.hazard.intensity import intensity_law
from tierod.territory import capacity
from tierod.territory.typologies import MONUMENTS

G = 9.80665
TABLE_6_8 = {
    "low": (0.70, 0.129, 5.240),
    "mid": (1.418, 0.083, 5.107),
    "high": (1.894, 0.059, 4.675),
}
TABLE_6_10 = {
    "low": ((0.49, 0.70, 1.84, 5.24), (0.28, 0.37, 0.82, 0.83)),
    "mid": ((0.99, 1.42, 2.34, 5.11), (0.28, 0.36, 0.50, 0.61)),
    "high": ((1.33, 1.89, 2.59, 4.68), (0.28, 0.29, 0.34, 0.45)),
}


def assess(row, **options):
    return tierod.scenario([row], method="capacity", **options).table.row(0, named=True)


def test_worked_inventory_matches_the_published_formulas(cli):
    # Computed from eq. 7.8 to 7.15 apart from tierod.
    rows = cli(
        "scenario", CASES / "inventory.csv", "--pga", 0.2, "--method", "capacity", "--json"
    ).json["rows"]
    assert grades(rows[0]) == approx([0.005, 0.047, 0.318, 0.275, 0.265, 0.090], abs=5e-4)
    assert grades(rows[3]) == approx([0.012, 0.224, 0.291, 0.303, 0.140, 0.030], abs=5e-4)
    assert rows[0]["mean_damage_low"] < rows[0]["mean_damage"] < rows[0]["mean_damage_high"]


def test_eq_7_15_gives_table_7_1_which_is_cut_and_not_rounded():
    ay, ductility = capacity.bilinear_from_index(
        *np.array(list(MONUMENTS.rows.values())).T, intensity_law()
    )
    assert ay == approx([0.35, 0.09, 0.23, 0.15, 0.13, 0.06, 0.23, 0.56, 0.23, 0.63], abs=0.011)
    assert ductility == approx([4.8, 7.5, 4.3, 6.1, 3.4, 7.5, 4.3, 4.8, 5.5, 5.4], abs=0.09)


def test_median_states_match_table_6_9():
    printed = [
        [0.500, 0.119, 0.012, 0.00],
        [0.896, 0.500, 0.135, 0.008],
        [0.992, 0.866, 0.500, 0.104],
        [1.000, 0.988, 0.881, 0.500],
    ]
    assert capacity.median_state_exceedances() == approx(np.array(printed), abs=0.001)


@pytest.mark.parametrize("rise", TABLE_6_8)
def test_fitted_concrete_classes_match_table_6_10(tmp_path, rise):
    library = write(
        tmp_path / "c.csv", "name,dy (cm),ay,du (cm)\nmine,{},{},{}\n".format(*TABLE_6_8[rise])
    )
    states = tierod.curves("mine", method="capacity", classes=library)["states"]
    thresholds, betas = TABLE_6_10[rise]
    if rise == "low":
        betas = (0.28, 0.31, 0.82, 0.83)  # Least squares do not give the printed 0.37.
    assert [100 * state["sd"] for state in states] == approx(thresholds, abs=0.0051)
    assert [state["beta"] for state in states] == approx(betas, abs=0.01)


@pytest.mark.parametrize(
    "row",
    [{"typology": "RC32", "storeys": 4}, {"capacity_class": "RC mid"}, {"typology": "rc_mid"}],
)
def test_a_barcelona_class_takes_its_printed_curves(row):
    period = 2 * pi * sqrt(0.01418 / (0.083 * G))
    demand = 100 * 0.1 * 2.5 * 0.4 / period * G * (period / (2 * pi)) ** 2
    reached = [
        norm.cdf(log(demand / sd) / beta) for sd, beta in zip(*TABLE_6_10["mid"], strict=True)
    ]
    found = grades(assess(row, pga=0.1))
    assert [sum(found[k:]) for k in range(1, 5)] == approx(reached, abs=1e-8)


def test_a_row_may_bring_its_own_curve_and_needs_no_type():
    # An elastic demand of dy is the median of the second state (Table 6.7).
    row = assess({"dy": 0.002, "ay": 0.25, "du": 0.01}, pga=0.1)
    assert sum(grades(row)[2:]) == approx(0.5)


@pytest.mark.parametrize(
    "row",
    [
        {"dy": 0.002, "ay": 0.25},
        {"dy": 0.01, "ay": 0.2, "du": 0.005},
        {"dy": 0.7, "ay": 0.2, "du": 1.5},
    ],
)
def test_a_faulty_curve_gets_a_status(row):
    assert assess({"typology": "M3", **row}, pga=0.1)["mean_damage"] is None


@pytest.mark.parametrize(
    ("period", "elastic"), [(0.2, 1.25), (0.8, 0.625), (3, 1.25 * 0.4 * 2 / 9)]
)
def test_the_performance_point_follows_the_three_branches_of_eq_7_8(period, elastic):
    found = tierod.curves("castle", method="capacity", period=period, pga=0.5)
    q = elastic / found["ay"]
    assert found["performance_point"] == approx(
        found["dy"] * (1 + (q - 1) * 0.4 / period if period < 0.4 else q)
    )


def test_a_ductility_too_low_for_table_7_3_is_refused(tmp_path):
    brittle = write(tmp_path / "t.yaml", "monuments: {tower: {q: 1.2}}")
    assert "ductility of 2" in assess({"typology": "tower"}, pga=0.1, tables=brittle)["status"]


def test_a_code_spectrum_a_table_and_a_shakemap_give_one_answer_for_one_demand(tmp_path):
    # Eurocode 8 type 1 on soil C: S = 1.15 and TC = 0.6 s.
    tower, pga = {"typology": "tower", "suolo": "C", "lon": 13.5, "lat": 42.5}, 0.2 * 1.15
    table = write(
        tmp_path / "s.txt",
        f"0 {pga}\n0.2 {2.5 * pga}\n0.6 {2.5 * pga}\n0.7 {1.5 * pga / 0.7}\n1 {1.5 * pga}",
    )
    layers = {"PGA": 1, "PSA03": 2.5, "PSA10": 1.5}
    grid = write_grid(
        tmp_path / "g.xml", {k: ("%g", lambda *_, v=v: 100 * pga * v) for k, v in layers.items()}
    )
    expected = grades(assess({"typology": "tower"}, pga=pga * 0.6 / 0.4))
    for options in ({"pga": 0.2, "code": "ec8-type1"}, {"spectrum": table}, {"shakemap": grid}):
        assert grades(assess(tower, **options)) == approx(expected, abs=1e-8)


def test_a_return_period_shakes_each_row_on_its_own_ground():
    # Cagliari has 0.05 g at 475 years, at which the soil factors are at their caps.
    rows = {"typology": ["church"] * 4, "lon": [9.11] * 3 + [2.17], "lat": [39.22] * 3 + [41.39]}
    rows |= {"sottosuolo": [None, "C", "S1", "A"], "topografia": ["T1", "T2", "T1", "T1"]}
    table = tierod.scenario(rows, return_period=475).table
    assert table["pga"][:2].to_list() == approx([0.05, 0.05 * 1.5 * 1.2])
    assert "on rock" in table["note"][0]
    assert table["status"][2:].to_list() == [
        "not a valid value: sottosuolo = S1",
        "outside Italy: Spain",
    ]


@pytest.mark.parametrize("options", [[], ["--method", "capacity", "--pga", 0.2]])
def test_curves_are_drawn(cli, tmp_path, options):
    assert cli("curves", "church", *options, "-o", "a.svg").code == 0
    assert "Fragility of church" in (tmp_path / "a.svg").read_text(encoding="utf-8")


def test_a_class_may_give_its_strength_in_metres_per_second_squared(tmp_path):
    classes = write(tmp_path / "c.csv", "name,dy (mm),ay (m/s2),du (mm)\nx,4,2.1,21\n")
    assert tierod.curves("x", method="capacity", classes=classes)["ay"] == approx(2.1 / G)


def test_a_rows_own_strength_follows_the_unit_in_its_heading():
    row = {"typology": "church", "dy": 0.004, "du": 0.021}
    stated = assess({**row, "ay (m/s2)": 2.1}, pga=0.2)
    assert grades(stated) == approx(grades(assess({**row, "ay": 2.1 / G}, pga=0.2)))
