"""The class of the works by NTC 2018, 8.4, and the risk class by DM 58/2017, Allegato A."""

from math import inf, log, sqrt
from types import SimpleNamespace

import numpy as np
import pytest
from described import prepared, room
from pytest import approx

import tierod
from tierod.building.basis.check import Check
from tierod.building.basis.wall_storey import AlteredStorey, StoreyCapacity
from tierod.building.interventions.design import Design
from tierod.building.interventions.purpose import Side, purpose_of
from tierod.building.lv3.wall_storey import side_by_side
from tierod.building.verdict.risk_class import RiskClass, frequencies_of, risk_class_of
from tierod.building.verdict.verdict import Verdict
from tierod.core.tables import PUBLISHED

EXCEEDANCE = {"SLO": 0.81, "SLD": 0.63, "SLV": 0.10, "SLC": 0.05}
DEMAND = prepared(room(6, 5))[2].demand


def return_periods(reference):
    return {state: -reference / log(1 - chance) for state, chance in EXCEEDANCE.items()}


@pytest.mark.parametrize(
    ("reference", "pam", "name"), [(50, 1.13, "B"), (75, 0.87, "A"), (100, 0.74, "A")]
)
def test_a_building_that_just_meets_the_code_has_the_decrees_pam(reference, pam, name):
    years = {state: round(period) for state, period in return_periods(reference).items()}
    risk = RiskClass(frequencies_of(dict.fromkeys(years, 1), years), 100)
    assert (risk.pam, risk.name) == (approx(pam, abs=0.005), name)


def test_no_state_is_rarer_than_a_severer_one_or_commoner_than_once_in_ten_years():
    years = return_periods(50)
    found = frequencies_of({"SLO": 0.1, "SLD": 2, "SLV": 0.5, "SLC": 0.6}, years)
    life_safety = 1 / (years["SLV"] * 0.5 ** (1 / 0.41))
    assert [found[state] for state in ("SLO", "SLD", "SLV")] == approx(
        [0.1, life_safety, life_safety]
    )
    unchecked = frequencies_of({"SLD": 1, "SLV": 1, "SLC": 1}, years)
    assert unchecked["SLO"] == approx(1.67 / years["SLD"])


@pytest.mark.parametrize(
    ("is_v", "name"),
    [
        (100.1, "A+"),
        (100, "A"),
        (80, "A"),
        (79.9, "B"),
        (60, "B"),
        (45, "C"),
        (44.9, "D"),
        (30, "D"),
        (15.1, "E"),
        (15, "F"),
    ],
)
def test_the_classes_of_is_v_are_those_of_table_2(is_v, name):
    assert RiskClass({}, is_v).is_v_class == name


@pytest.mark.parametrize(
    ("pam", "name"),
    [
        (0.5, "A+"),
        (0.51, "A"),
        (1.49, "B"),
        (1.51, "C"),
        (2.51, "D"),
        (3.51, "E"),
        (4.51, "F"),
        (7.49, "F"),
        (7.51, "G"),
    ],
)
def test_the_classes_of_pam_are_those_of_table_1(pam, name):
    # With all states at one frequency, PAM is that frequency times the cost of rebuilding.
    states = ("SLID", *EXCEEDANCE, "SLR")
    assert RiskClass(dict.fromkeys(states, pam / 100), 200).name == name


def seismic(factor, name="frame", analysis="lv3"):
    def capacity(state):
        limit = factor * DEMAND.levels[state].spectrum.ag
        return DEMAND.capacity(state, lambda spectrum: spectrum.ag / limit)

    return Check(analysis, "building", name, name, {state: capacity(state) for state in EXCEEDANCE})


def static(factor):
    return Check("static", "S", "compression", "Compression", demand=1, capacity=factor)


NOT_MADE = Check("lv2", "N", "overturning", "Overturning", reason="No roof is described.")


def test_the_class_is_provisional_without_the_whole_building():
    def risk(*checks):
        return risk_class_of(Verdict(checks, (), DEMAND))

    assert (risk(seismic(0.5)).is_v, risk(seismic(0.5)).is_provisional) == (approx(50), False)
    assert risk(seismic(0.5), NOT_MADE).is_provisional
    assert risk(seismic(0.5, analysis="lv2")).is_provisional


def side(factor, *others, load=1000, period=0.3, **keys):
    known = {"use_class": "II", "school": False, "listed": False, "has_frame": True}
    verdict = Verdict([seismic(factor), *others], (), DEMAND)
    return Side(SimpleNamespace(**known | keys), verdict, load, period)


def outcome(purpose, before, after, storeys=(), works=(), **keys):
    design = Design(name="d", purpose=purpose, interventions=works, **keys)
    return purpose_of(design, before, after, storeys, PUBLISHED).outcome


@pytest.mark.parametrize(
    ("keys", "short", "enough"),
    [
        ({}, 0.399, 0.401),
        ({"use_class": "III"}, 0.399, 0.401),
        ({"use_class": "III", "school": True}, 0.599, 0.601),
        ({"use_class": "IV"}, 0.599, 0.601),
        ({"use_class": "I"}, 0.3, 0.31),
        ({"use_class": "IV", "listed": True}, 0.3, 0.31),
    ],
)
def test_an_improvement_has_the_threshold_of_its_use_class(keys, short, enough):
    found = [outcome("improvement", side(0.3, **keys), side(z, **keys)) for z in (short, enough)]
    assert found == ["fail", "pass"]


@pytest.mark.parametrize(
    ("grounds", "least"),
    [
        (None, 1),
        ("raising", 1),
        ("extension", 1),
        ("transformation", 1),
        ("loads", 0.8),
        ("use_class", 0.8),
        ("choice", 0.8),
    ],
)
def test_an_upgrade_has_the_threshold_of_its_grounds(grounds, least):
    found = [
        outcome("upgrade", side(0.3), side(least + by), grounds=grounds) for by in (-0.001, 0.001)
    ]
    assert found == ["fail", "pass"]


USE = ({"kind": "change_of_use"},)


@pytest.mark.parametrize(
    "change", [{"load": 1101}, {"use_class": "IV"}, {"use_class": "III", "school": True}]
)
def test_a_change_of_use_can_make_an_upgrade_compulsory_unless_the_building_is_listed(change):
    assert (
        outcome("improvement", side(0.3), side(0.85, load=1099, use_class="III"), works=USE)
        == "pass"
    )
    assert outcome("improvement", side(0.3), side(0.85, **change), works=USE) == "fail"
    assert outcome("local", side(0.3), side(0.85, **change), works=USE) == "fail"
    assert outcome("upgrade", side(0.3), side(0.85, **change), works=USE) == "pass"
    assert outcome("improvement", side(0.3), side(0.85, listed=True, **change), works=USE) == "pass"


def test_what_was_not_checked_leaves_the_test_incomplete():
    for purpose in ("improvement", "upgrade"):
        assert outcome(purpose, side(0.3, NOT_MADE), side(1.2, NOT_MADE)) == "incomplete"
    assert outcome("local", side(0.3, NOT_MADE), side(0.3, NOT_MADE)) == "pass"
    assert outcome("local", side(0.3), side(0.3, NOT_MADE)) == "incomplete"


def test_a_static_check_that_fails_stops_an_upgrade_and_works_that_make_it_worse():
    assert outcome("upgrade", side(0.3, static(0.9)), side(1.2, static(0.9))) == "fail"
    for purpose in ("improvement", "local"):
        assert outcome(purpose, side(0.3, static(0.9)), side(0.5, static(0.9))) == "pass"
        assert outcome(purpose, side(0.3, static(1.1)), side(0.5, static(0.99))) == "fail"


@pytest.mark.parametrize(
    ("within", "beyond"),
    [
        ({"factor": 0.299}, {"factor": 0.296}),
        ({"load": 1099}, {"load": 1101}),
        ({"period": 0.3 / sqrt(1.149)}, {"period": 0.3 / sqrt(1.151)}),
        ({"period": 0.3 / sqrt(0.851)}, {"period": 0.3 / sqrt(0.849)}),
    ],
)
def test_local_works_neither_weaken_the_building_nor_change_how_it_behaves(within, beyond):
    found = [outcome("local", side(0.3), side(**{"factor": 0.3} | own)) for own in (within, beyond)]
    assert found == ["pass", "fail"]


@pytest.mark.parametrize(
    ("after", "expected"),
    [
        ((0.86, 1, 1), "pass"),
        ((1.14, 1, 1), "pass"),
        ((0.84, 1, 1), "fail"),
        ((1.16, 1, 1), "fail"),
        ((1, 0.99, 1), "fail"),
        ((1, 1, 0.99), "fail"),
        (None, "incomplete"),
    ],
)
def test_an_altered_wall_keeps_its_stiffness_strength_and_displacement(after, expected):
    storey = AlteredStorey("S", 1, StoreyCapacity(1, 1, 1), after and StoreyCapacity(*after))
    assert outcome("local", side(0.3), side(0.3), [storey]) == expected


def test_springs_side_by_side_end_at_the_loss_that_takes_a_fifth_of_their_strength():
    stiffness, strength = np.array([1e4, 1e4, 1e4, 500]), np.array([10, 50, 30, 100])
    found = side_by_side(stiffness, strength, np.array([0.01, 0.02, 0.03, inf]))
    assert found == approx((30_500, 10 + 50 + 30 + 5, 0.02))


def test_a_new_door_and_its_steel_frame_meet_a_hand_calculation():
    masonry = {"fm": 3, "tau0": 0.02, "e": 1500, "g": 500, "weight": 20}
    door = {"kind": "new_opening", "walls": ["S"], "storey": 1, "at": 3.5, "width": 1, "height": 2}
    steel = {"frame": {"inertia": 2e-4, "moment": 100}}
    data = room(8, 5, levels=(3,), thickness=0.5, masonry={"stone": masonry}, confidence_factor=1)
    data["designs"] = [
        {"name": name, "purpose": "local", "interventions": [door | more]}
        for name, more in (("Bare", {}), ("Framed", steel))
    ]
    bare, framed = tierod.assess(data)["designs"]

    def pier(width, height, axial):
        stiffness = 1 / (
            height**3 / (750e3 * 0.5 * width**3) + 1.2 * height / (250e3 * 0.5 * width)
        )
        rocking = axial * width * (1 - axial / (0.85 * 3000 * 0.5 * width)) / height
        cracking = 0.5 * width * 30 * sqrt(1 + axial / (0.5 * width * 30))
        return np.array([stiffness, min(rocking, cracking)]), (
            0.005 if cracking < rocking else 0.01
        ) * height

    # Each pier bears the wall above mid-height, and deforms over the mean of its two sides.
    whole, last = pier(8, 3, 20 * 0.5 * 8 * 1.5)
    half, last_of_half = pier(3.5, 2.5, 20 * 0.5 * (8 * 1.5 - 0.5) / 2)
    post = 12 * 210e6 * 2e-4 / 2**3
    posts = np.array([2 * post, 2 * min(2 * 100 / 2, post * last_of_half)])
    ((before, unframed), (_, after)) = (
        [list(design["purpose_check"]["storeys"][0][when].values()) for when in ("before", "after")]
        for design in (bare, framed)
    )
    assert before == approx([*whole, last], rel=0.01)
    assert unframed == approx([*(2 * half), last_of_half], rel=0.01)
    assert after == approx([*(2 * half + posts), last_of_half], rel=0.01)
    assert bare["meets_purpose"] is False
