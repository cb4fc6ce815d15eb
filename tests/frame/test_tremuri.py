from math import inf, pi, sqrt

import numpy as np
import pytest
from frames import analysed, building, frame_inputs
from pytest import approx
from support import CASES, DATA, needs_data, write

import tierod
from tierod.building.lv3.frame import Kind
from tierod.building.lv3.idealisation import build_frame
from tierod.building.lv3.imported import imported_frame
from tierod.building.lv3.linear import Elastic
from tierod.core.errors import InputError
from tierod.formats.tremuri import read_tremuri
from tierod.hazard.units import G

BOX = (CASES / "box_tremuri.txt").read_text(encoding="utf-8")

MATERIAL = "1 1e9 4e8 0 3e6 6e4 0 0 0.004 0.006 0.4"
CANTILEVER = f"""/pareti
1 0 0 0
/materiali
{MATERIAL}
/nodi2d
1 1 0 0 N
2 1 0 3 N
/elementi
1 1 1 2 0 1.5 1 3 0.4 1 0
/masse
2 10000
/vincoli
1 v v v
"""
EA, EI, GA = 1e6 * 0.4, 1e6 * 0.4 / 12, 4e5 * 0.4 / 1.2
FLEXIBILITY = 27 / (3 * EI) + 3 / GA
"""Of each pier as Timoshenko's cantilever, in m/kN."""


def importing(path, **lv3):
    return building([], []) | {"lv3": {"tremuri": str(path), **lv3}}


def frame_of(path):
    spec, _, basis = frame_inputs(importing(path))
    return imported_frame(spec, basis)


@pytest.fixture
def edited(tmp_path):
    def saved(text, *changes):
        for old, new in changes:
            assert old in text
            text = text.replace(old, new)
        return write(tmp_path / "model.txt", text)

    return saved


def first_period(path):
    return Elastic(frame_of(path)).modes.periods[0]


def sway_at_rest(path):
    """Of the first mass, under gravity."""
    frame = frame_of(path)
    return (frame.masses.rows @ Elastic(frame).solve(frame.gravity))[0]


@pytest.mark.parametrize("encoding", ["latin-1", "utf-8", "utf-16"])
def test_an_imported_box_of_cantilevers_meets_the_closed_forms(tmp_path, encoding):
    result = analysed(importing(write(tmp_path / "box.txt", BOX, encoding), panel="bilinear"))
    flexibility = 27 / (3e6 * 0.4 / 12) + 1.2 * 3 / (4e5 * 0.4)
    axial = 9.81 * 10 / 2
    assert result.frame.weight == approx(8 * axial, rel=1e-3)
    assert result.modes.periods[0] == approx(2 * pi * sqrt(10 * flexibility), rel=0.01)
    pushover = result.cases[0].pushover
    assert pushover.peak_shear == approx(4 * axial / 2 * (1 - axial / 1020) / 3, rel=0.01)
    assert pushover.curve[-1, 0] == approx(0.006 * 3, rel=0.01)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("1 1 11 21 0 1.5 1 3 0.4 1 0", "1 1 11 21 0 1.5", "line 19: this line is cut short"),
        ("2 1 12 22", "2 1 12 99", "line 20: there is no node of wall 1 numbered 99"),
        ("21 10000", "21 heavy", 'line 30: "heavy" is not a number'),
        ("21 10000", "21 -10000", "line 30: a mass is below zero"),
        ("/vincoli", "/other", "no /vincoli"),
        ("/pareti", "/walls", "no TREMURI model"),
        ("11 v v v v v", "11 v v l v v", "line 35: tierod takes only supports that are fixed"),
        ("12 2 1 4 0", "11 2 1 4 0", "line 11: node 11 is given twice"),
        ("/solaio", "/solaio\n2 21 22 23 24 0 1 1 0 1 0", "line 28: a size or a modulus"),
        (" 10000", " 0", "no mass"),
        ("0.004 0.006", "0.004 O.006", 'line 8: "O.006" is not a number'),
        ("1 3 0.4 1 0", "1 3 0.4 1 3", "line 19: there is no type of panel 3"),
        ("1 3 0.4 1 0", "1 3 0.4 1 2", "line 19: this line is cut short"),
        ("1 3 0.4 1 0", "1 3 0.4 1 2 90", "line 19: 90 is too large for radians"),
        ("1 3 0.4 1 0", "1 3 0.4 1 1", "line 19: this panel's nodes do not lie towards its"),
        ("1e9 4e8", "1e9 0", "line 19: this panel's material needs E and G"),
        ("6e4 0 0", "6e4 0 7", "line 8: shear criterion 7 is not known"),
        ("11 v v v v v", "11 v v v", "line 35: .* fixed in all 5 ways"),
        ("21 22 23 24", "21 23 22 24", "line 28: this floor's nodes must go round"),
        ("21 10000", "21.5 10000", "line 30: 21.5 stands where a whole number belongs"),
        ("/masse", "/massedistr", "line 30: tierod cannot read /massedistr"),
        ("/fine", "/traveNonlineare\n1 1 21 22 1 1 1", "cannot read /travenonlineare"),
        ("/fine", "/traveElastica\n9 1 21 22 1 1 1 0 0 2 0 -2 0", "this beam has no length"),
        ("/fine", "/ripartizione\n21 22 23 0.5 0.7", "must add up to 1"),
        ("14 v v v v v", "", "joins these nodes to a support: 14, 24"),
    ],
)
def test_a_damaged_model_is_refused_with_its_cause(tmp_path, old, new, message):
    with pytest.raises(InputError, match=message):
        tierod.assess(importing(write(tmp_path / "box.txt", BOX.replace(old, new))))


@pytest.mark.parametrize("angle", ["90°", "90 °", "1.5708", "-90°"])
def test_an_upright_panel_of_type_2_is_a_pier(edited, angle):
    path = edited(CANTILEVER, ("0.4 1 0", f"0.4 1 2 {angle}"))
    assert frame_of(path).members[0].kind == Kind.PIER
    assert first_period(path) == approx(2 * pi * sqrt(10 * FLEXIBILITY))


def test_an_inclined_panel_both_stretches_and_bends(edited):
    path = edited(
        CANTILEVER,
        ("2 1 0 3 N", "2 1 1.8 2.4 N"),
        ("0 1.5 1 3 0.4 1 0", "0.9 1.2 1 3 0.4 1 2 53.130102°"),
    )
    # A load down at the tip of a cantilever that rises 4 in 3, resolved along it and across it.
    assert sway_at_rest(path) == approx(10 * G * 0.8 * 0.6 * (FLEXIBILITY - 3 / EA))
    assert any("inclined" in remark for remark in read_tremuri(path).remarks)


def test_a_panel_weighs_on_its_axis_wherever_its_nodes_are(edited):
    path = edited(CANTILEVER, ("4e8 0", "4e8 2000"), ("2 1 0 3", "2 1 0.5 3"), ("2 10000", "2 0"))
    assert frame_of(path).weight == approx(2 * 1.2 * G)
    assert sway_at_rest(path) == approx(0, abs=1e-12)


@pytest.mark.parametrize(
    "changes",
    [
        [("2 10000", "2 10000 0.2 0 0")],
        [("2 10000", "2 0"), ("2 1 0 3 N", "2 1 0 3 R 25000 1 0 0.4 1 0")],
        [("2 10000", "2 0"), ("2 1 0 3 N", "2 1 0 3 P1 25000 1 0 0 0 1 0.4 1 0.4 0")],
    ],
)
def test_a_weight_beside_its_node_bends_the_pier(edited, changes):
    assert sway_at_rest(edited(CANTILEVER, *changes)) == approx(10 * G * 0.2 * 9 / (2 * EI))


@pytest.mark.parametrize(
    ("changes", "moments"),
    [
        ([("21 10000", "21 10000 0.2 -0.1 0 0 0")], (0.2, -0.1)),
        ([("21 10000", ""), ("1 3 3 N N", "1 3 3 N R 25000 1 0 0.4 1 0")], (0, 0.2)),
        ([("21 10000", ""), ("1 3 3 N N", "1 3 3 P1 25000 1 0 0 0 1 .4 1 .4 0 | N")], (0.2, 0)),
    ],
)
def test_a_weight_beside_a_corner_bends_each_wall_by_its_part(edited, changes, moments):
    frame = frame_of(edited(BOX, ("/solaio", "/left_out"), *changes))
    moved = frame.masses.rows @ Elastic(frame).solve(frame.gravity)
    here = (frame.masses.places[:, :2].round(6) == 0).all(axis=1)
    expected = 10 * G * np.array(moments) * 9 / (2 * EI)
    assert moved[here] @ frame.masses.directions[here] == approx(expected, abs=1e-9)


def test_a_mass_above_its_node_lengthens_the_period(edited):
    flexibility = (4**3 - 1) / (3 * EI) + 3 / GA
    path = edited(CANTILEVER, ("2 10000", "2 10000 0 1"))
    assert first_period(path) == approx(2 * pi * sqrt(10 * flexibility))


@pytest.mark.parametrize("link", ["30e12 0 0", "1e20 0 0", "1e20 1e20 0"])
def test_a_rigid_link_carries_a_mass_as_a_rigid_arm(edited, link):
    more = f"/materiali\n7 {link}\n/nodi2d\n3 1 0 4 N\n/traveElastica\n2 1 2 3 7 10 5 0 0 0 0 0 0\n"
    result = analysed(importing(edited(CANTILEVER + more, ("2 10000", "3 10000"))))
    flexibility = (4**3 - 1) / (3 * EI) + 3 / GA
    assert result.modes.periods[0] == approx(2 * pi * sqrt(10 * flexibility), rel=1e-3)
    assert len(result.valid) == len(result.cases)


def test_a_floor_holds_nodes_of_one_wall_out_of_their_plane(edited):
    path = edited(
        BOX,
        ("13 2 2 4 0 N N\n14 2 2 3 0 N N", "/nodi2d\n13 4 4 0 N\n14 3 4 0 N\n/nodi3d"),
        ("23 2 2 4 3 N N\n24 2 2 3 3 N N", "/nodi2d\n23 4 4 3 N\n24 3 4 3 N"),
        ("3 2 14 24 0 1.5 1 3 0.4 1 0\n4 2 13 23 4 1.5 1 3 0.4 1 0\n", ""),
        ("3e10 3e10 0 1e10", "1e20 1e20 0 1e20"),
    )
    frame = frame_of(path)
    along_x = frame.masses.along(np.array([1, 0])) * frame.masses.values
    moved = Elastic(frame).solve(frame.masses.rows.T @ along_x / 40)
    # A unit force at the centre: two piers resist it, and four its moment about them, at 2 m.
    assert np.abs(along_x).sum() == approx(40)
    assert along_x @ frame.masses.rows @ moved / 40 == approx(FLEXIBILITY * 3 / 4, rel=1e-3)


@pytest.mark.parametrize(
    ("strengths", "expected"),
    [
        ("6e4 0 0 0 0 0.4", {"tensile": 90, "friction": 0}),
        ("6e4 0 1 0 0 0.5", {"tensile": 0, "fv0": 60, "friction": 0.5, "sliding_limit": inf}),
        ("6e4 1e5 2 0 0 0.5", {"tensile": 0, "fv0": 60, "friction": 0.5, "sliding_limit": 100}),
        ("0 0 1 0 0 0.5", {"tensile": 0, "fv0": 0, "friction": 0.5}),
        ("6e4 0 0 0.003 1 0", {"shear_drift": 0.003}),
    ],
)
def test_a_pier_takes_its_shear_criterion_and_its_limits(edited, strengths, expected):
    section = frame_of(edited(CANTILEVER, ("6e4 0 0 0.004 0.006 0.4", strengths))).sections[0]
    assert {name: section[name] for name in expected} == approx(expected)


def test_cohesion_with_no_friction_still_limits_the_shear(edited):
    path = edited(CANTILEVER, ("6e4 0 0 0.004 0.006 0.4", "5e3 0 1 0.004 0.006 0"))
    # NTC 2018, eq. 7.8.3, with the whole length compressed.
    assert analysed(importing(path)).cases[0].pushover.peak_shear == approx(5 * 0.4, rel=0.02)


@pytest.mark.parametrize(("given", "limit"), [("1", inf), ("0", None), ("0.004", 0.004)])
def test_a_drift_limit_that_is_switched_off_differs_from_none(edited, given, limit):
    model = read_tremuri(edited(CANTILEVER, ("0.004", given)))
    assert model.panels[0].material.shear_drift == limit
    assert (model.rayleigh, model.second_order) == (None, None)


@pytest.mark.parametrize(("shares", "expected"), [("", 0.75), ("0.4 0.6", 0.4)])
def test_a_mass_is_carried_out_of_its_plane_by_the_lever_rule_or_as_given(edited, shares, expected):
    more = f"/nodi2d\n30 1 1 3 N\n/traveElastica\n9 1 21 30 1 1 1\n/ripartizione\n30 21 22 {shares}"
    carriers = read_tremuri(edited(BOX, ("/fine", more))).carriers
    assert dict(carriers[30]) == approx({21: expected, 22: 1 - expected})


@pytest.mark.parametrize(
    ("old", "new", "remark"),
    [
        ("21 10000", "21 10000 0 0 0 5 5", "rotary inertia of a mass is left out. Nodes: 21."),
        ("3e10 0 1e10", "3e10 0.2 1e10", "Poisson's ratio is left out. Floors: 1."),
        ("1e10 0°", "1e10 0° 0.1", "after its direction are left out. Floors: 1."),
        ("/fine", "/traveElastica\n9 1 21 22 1 1 0 1e-4 1", "and in compression. Beams: 9."),
        ("/fine", "/Impostazioni\nCrushing 1", "Left out: crushing."),
        ("/fine", "/ad 9 1 1 0.01 1 0.001\n/ad 9 1 1 0.01 2 0.001", "with another: 2."),
        ("/fine", "/materialeMuratura\n2 1e9 4e8 0 3e6 1e5", "left out: ft (2)."),
    ],
)
def test_what_is_left_out_is_named(edited, old, new, remark):
    assert any(one.endswith(remark) for one in read_tremuri(edited(BOX, (old, new))).remarks)


def test_nothing_after_the_end_is_read(edited):
    assert len(read_tremuri(edited(BOX + "/masse\n21 500\n")).masses) == 4


@needs_data
def test_euc_build_8_gives_its_damping_and_switches_its_drift_limits_off():
    model = read_tremuri(DATA / "tremuri" / "euc_build_8.txt")
    assert (model.rayleigh, model.second_order) == ((1.078464369, 0.000883288), True)
    assert {panel.material.bending_drift for panel in model.panels} == {inf}


@needs_data
@pytest.mark.parametrize(
    ("name", "members"),
    # Panels and beams, counted in each file.
    [
        ("euc_build_8", 27 + 14),
        ("sera_proposal", 50 + 3),
        ("petrinja_completed", 116 + 17),
        ("petrinja_edge_node", 118 + 17),
    ],
)
def test_a_published_model_runs_and_names_what_is_left_out(name, members):
    report = tierod.assess(importing(DATA / "tremuri" / f"{name}.txt"))
    assert report["lv3"]["members"] == members
    assert all("alpha" in case for case in report["lv3"]["cases"])
    hangs = any("does not stand on spandrels" in warning for warning in report["warnings"])
    assert hangs == (name == "sera_proposal")
    assert any("left out: /piani, /pp" in warning for warning in report["warnings"])


@needs_data
def test_the_parish_house_with_no_floors_is_refused_for_its_loose_corner():
    with pytest.raises(InputError, match=r"free to move along wall 2.*: 6, 12\. .* no /solaio"):
        read_tremuri(DATA / "tremuri" / "petrinja_parish_house.txt")


@needs_data
@pytest.mark.parametrize("name", ["petrinja_completed.txt", "petrinja_drawn.yaml"])
def test_petrinja_has_the_periods_of_its_opensees_model(name):
    path = DATA / "tremuri" / name
    if path.suffix == ".txt":
        frame = frame_of(path)
    else:
        spec, gravity, basis = frame_inputs(path)
        frame = build_frame(gravity, spec, basis)
    # Those that its author typed for damping, in boenzli/Master-Thesis-2023-24.
    assert Elastic(frame).modes.periods[:2] == approx([0.114, 0.092], rel=0.12)
