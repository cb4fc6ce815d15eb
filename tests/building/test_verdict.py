"""The verdict. The figures of false passes are those that the list of faults gives as right."""

from functools import cache

import pytest
from described import room
from pytest import approx
from random_buildings import rectangle
from ruamel.yaml import YAML
from support import CASES, GRID, SHARED, building, needs_data

import tierod

FAULTS = SHARED / "faults" / "buildings"
needs_faults = pytest.mark.skipif(
    not FAULTS.is_dir(), reason="the files in ../shared/faults are not part of the project"
)


def fault(start):
    (path,) = FAULTS.glob(f"{start}*.yaml")
    return YAML(typ="safe").load(path)


@cache
def assessed(start):
    return tierod.assess(fault(start), grid=GRID)


def factor(start):
    return assessed(start)["acceleration_factor"]


def unchecked(report):
    return {(own["part"], own["check"]) for own in report["unchecked"]}


def in_format_2(data):
    frame = data.pop("lv3")
    return data | frame | {"format": 2}


@needs_faults
class TestFaults:
    @pytest.mark.parametrize(
        ("start", "right"),
        [
            ("01b", 0.50),
            ("02a", 0.79),
            ("02b", 0.79),
            ("03_", 0.75),
            ("03b", 0.95),
            ("09a", 0.35),
            ("09b", 0.35),
            ("11b", 0.65),
            ("14a", 0.73),
            ("14b", 0.73),
            ("24", 0.49),
        ],
    )
    def test_the_factor_is_the_one_listed_as_right(self, start, right):
        assert (assessed(start)["verdict"], factor(start)) == ("fail", approx(right, abs=0.006))

    @pytest.mark.parametrize(
        ("start", "most"), [("03c", 0.75), ("03d", 1), ("07", 0.72), ("08b", 0.66), ("22", 1.23)]
    )
    def test_the_factor_is_at_most_the_one_listed_as_right(self, start, most):
        assert factor(start) <= most
        assert assessed(start)["verdict"] == "fail"

    @pytest.mark.parametrize(
        ("start", "due"),
        [
            ("01_", ("floor 1 on level 1", "thrust")),
            ("07", ("timpano", "height")),
            ("08a", ("building", "roof")),
        ],
    )
    def test_what_is_missing_is_asked_for(self, start, due):
        assert due in unchecked(assessed(start))
        assert assessed(start)["verdict"] != "pass"

    def test_the_vault_of_the_house_thrusts_once_it_has_its_rise(self):
        data = in_format_2(fault("01_"))
        vault = {"name": "v", "level": 1, "outline": data["floors"].pop(0)["outline"], "span": "y"}
        vault |= {"kind": "barrel", "springing": 2.1, "rise": 1.2, "thickness": 0.2, "fill": 12}
        report = tierod.assess(data | {"vaults": [vault | {"masonry": "m", "g2": 1, "q": 2}]})
        assert report["acceleration_factor"] == approx(0.3, abs=0.1)

    def test_ties_30_m_apart_do_not_hold_the_middle_and_each_bar_has_its_row(self):
        (design,) = assessed("03_")["designs"]
        assert design["acceleration_factor"] == approx(0.75, rel=0.03)
        assert sorted(bar["wall"] for bar in design["tie_schedule"]) == ["E", "N", "S", "W"]

    def test_an_overloaded_pier_fails_the_building(self):
        report = assessed("05")
        assert (report["verdict"], report["static"]["holds"]) == ("fail", False)

    def test_a_ring_beam_on_a_gable_is_no_tie(self):
        assert assessed("06")["designs"][0]["acceleration_factor"] <= 0.74

    def test_a_jacket_gives_a_thick_wall_less_than_a_thin_one(self):
        def gain(thickness):
            data = fault("10")
            for pier in data["lv1"]["palace"]["storeys"][0]["piers"]:
                pier["thickness"] = thickness
            report = tierod.assess(data)
            strengths = [own["fm"] for own in report["designs"][0]["masonry"].values()]
            return max(strengths) / report["masonry"]["m"]["fm"]

        assert gain(1.2) < gain(0.6) == approx(2.5)

    def test_sized_plates_hold_with_the_partial_factor_at_the_top_of_the_wall(self):
        (tie,) = assessed("11_")["designs"][0]["ties"]
        # Rubble at LC1 has tau0 = 18 kPa; the cone has lost its upper side.
        punching = (3 * tie["plate"] + 2 * 0.5) * 0.5 * 18 / 1.35 / 2
        assert tie["punching"] == approx(tie["count"] * punching)
        assert tie["punching"] >= tie["force"]

    def test_a_belfry_does_not_depend_on_the_sectors_typed(self):
        first, second = (assessed(name)["lv2"][0]["acceleration_factor"] for name in ("12a", "12b"))
        assert first == approx(second, rel=0.02)
        assert first < 1

    def test_a_jacket_does_not_raise_an_arch(self):
        (design,) = assessed("13")["designs"]
        assert design["acceleration_factor"] == approx(factor("13"))
        assert any("not counted" in flag for flag in design["flags"])

    def test_collapse_counts_the_mechanisms(self):
        whole, *walls = (
            own["limit_states"]["SLC"]["acceleration_factor"]
            for own in (assessed("20"), *assessed("20")["lv2"])
        )
        assert whole == min(walls) < 1

    def test_a_parapet_takes_the_floor_spectrum_at_its_own_period(self):
        (top,) = assessed("21")["lv2"]
        assert 2 * top["a0"] / top["acceleration_factor"] == approx(2.13, rel=0.02)

    def test_a_toothed_wall_hinges_near_9_m(self):
        assert assessed("22")["lv2"][0]["label"].startswith("hinge at 8.9")

    def test_lc3_needs_tests_of_strength(self):
        assert assessed("23")["confidence_factor"] > 1

    @pytest.mark.parametrize("start", ["15", "17", "chiesa", "church_plus", "palazzo_with"])
    def test_an_ordinary_building_runs_and_does_not_pass_unchecked(self, start):
        assert assessed(start)["verdict"] != "pass"
        assert assessed(start)["unchecked"]

    def test_a_wall_may_rest_on_a_floor(self):
        data = in_format_2(fault("16"))
        data["floors"][0]["name"] = data["walls"][-1]["rests_on"] = "first floor"
        assert "falso" in {own.get("wall") for own in tierod.assess(data)["lv2"]}

    def test_a_wall_may_rest_on_a_steel_beam(self):
        data = in_format_2(fault("18"))
        data["walls"][-1] |= {"openings": [], "storeys": [2], "rests_on": "girder"}
        girder = {"name": "girder", "level": 1, "from": [5, 0], "to": [5, 6], "steel": "HEB300"}
        bearings = tierod.assess(data | {"beams": [girder]})["gravity"]["bearings"]
        on_girder = next(b for b in bearings if (b["part"], b["on"]) == ("beam", "girder"))
        assert on_girder["weight"] == approx(21 * 0.4 * 3.2 * 6, rel=0.01)

    def test_a_belfry_may_stand_on_a_tower_above_the_nave(self):
        data, tower = fault("belfry_above"), fault("church_plus")["lv1"]["tower"]
        data["lv2"][-1]["part"] = "campanile"
        parts = [{"name": "campanile", "lv1": {"tower": tower}}]
        report = tierod.assess(data | {"format": 2, "parts": parts}, grid=GRID)
        assert [part["name"] for part in report["parts"]] == ["Church", "campanile"]
        assert report["lv2"][-1]["acceleration_factor"] > 0


def test_the_published_mechanisms_are_met():
    """Griffith's measured wall, Boenzli's notebook, and Carozzi's arch by another program."""
    found = tierod.assess(CASES / "lv2_benchmarks.yaml")["lv2"]
    assert found[0]["alpha0"] == approx(4 * 0.11 / 1.5, rel=1e-3)
    assert found[1]["alpha0"] < found[0]["alpha0"]
    assert found[0]["alpha0"] / 2 == approx(0.138, rel=0.07)
    assert found[2]["alpha0"] == approx(0.401, abs=0.001)
    data = YAML(typ="safe").load(CASES / "lv2_benchmarks.yaml")
    stands = []
    for load in (0.97 * 0.852, 0.852):
        data["lv2"][3]["loads"][0]["load"] = load
        stands.append(tierod.assess(data)["lv2"][3]["stands"])
    assert stands == [True, False]


def sound_house(**changes):
    roof = {"name": "roof", "outline": rectangle(0, 0, 6, 5), "eaves": 3, "span": "y"}
    roof |= {"structure": "trusses", "g1": 0.5, "g2": 0.9}
    site = {"ag": 0.05, "f0": 2.4, "tc_star": 0.3, "soil": "A"}
    return room(6, 5, levels=[3], roofs=[roof], site=site, lv3={}) | changes


def test_a_sound_house_that_is_fully_described_passes():
    report = tierod.assess(sound_house())
    assert (report["verdict"], report["unchecked"]) == ("pass", [])
    assert {own["part"] for own in report["checked"]} >= {"S", "N", "W", "E", "building"}


def test_a_waiver_closes_an_unmade_check_and_the_report_prints_its_reason(tmp_path):
    data = sound_house(lv3={"derive": ["lv1"]})
    assert tierod.assess(data)["verdict"] == "incomplete"
    reason = "The frame covers <it>."
    waivers = [{"part": "building", "check": "mechanisms", "reason": reason}]
    report = tierod.assess(data | {"waivers": waivers})
    report.save(tmp_path / "r.html")
    assert report["verdict"] == "pass"
    assert "The frame covers &lt;it&gt;." in (tmp_path / "r.html").read_text(encoding="utf-8")


def test_a_check_that_fails_cannot_be_waived():
    waivers = [
        {"part": wall, "check": "overturning", "reason": "It has always stood."} for wall in "SNWE"
    ]
    report = tierod.assess(sound_house(site={"ag": 0.35, "soil": "C"}, waivers=waivers))
    assert report["verdict"] == "fail"
    assert any("has no effect" in line for line in report["warnings"])


def test_a_file_with_no_walls_speaks_only_of_its_parts(cli, tmp_path):
    stub = {"name": "m", "kind": "parapet", "masonry": "stone", "height": 0.5, "thickness": 0.5}
    YAML().dump(building(lv2=[stub]), tmp_path / "stub.yaml")
    printed = " ".join(cli("assess", tmp_path / "stub.yaml").out.split())
    assert printed.startswith("Incomplete. The parts that the file lists")
    assert "It meets" not in printed


def test_a_frame_that_crushes_under_its_own_weight_fails_and_is_not_refused():
    data = sound_house(
        loads=[{"name": "silo", "level": 1, "from": [0, 0], "to": [6, 0], "g1": 3e4}]
    )
    report = tierod.assess(data)
    assert (report["verdict"], report["acceleration_factor"]) == ("fail", 0)
    assert any("crushes" in line for line in report["warnings"])


@needs_data
def test_zeta_e_is_the_ratio_in_ag_s():
    """On soil D the amplification is 2.4 - 1.5 F0 ag, within 0.9 and 1.8 (NTC Tab. 3.2.IV)."""
    report = tierod.assess(sound_house(site={"lon": 13.4, "lat": 42.35, "soil": "D"}), grid=GRID)
    capacity, demand = report["capacity"], report["site"]["SLV"]
    # At L'Aquila F0 stays within 3 % of that of the life-safety earthquake.
    amplified = capacity * min(2.4 - 1.5 * demand["f0"] * capacity, 1.8)
    assert report["zeta_e"] == approx(amplified / demand["pga"], rel=0.02)
    assert report["zeta_e"] > 1.1 * report["acceleration_factor"]
    assert report["limit_states"].keys() >= {"SLO", "SLD", "SLV", "SLC"}


def test_a_ranking_tells_an_incomplete_building_from_one_that_passes(tmp_path):
    for name, data in (("a", sound_house()), ("b", sound_house(lv3={"derive": ["lv1"]}))):
        YAML().dump(data, tmp_path / f"{name}.yaml")
    assert tierod.rank(tmp_path).table["verdict"].to_list() == ["pass", "incomplete"]


def test_a_wall_that_fails_alone_under_flexible_floors_fails_the_building():
    data = sound_house(site={"ag": 0.3, "soil": "C"}, lv3={"wall_by_wall": True})
    data["walls"][0]["openings"] = [{"storey": 1, "at": 0.5, "width": 5, "height": 2.6}]
    assert {"part": "S", "check": "wall_alone"} in [
        {key: own[key] for key in ("part", "check")} for own in tierod.assess(data)["failed"]
    ]


def test_loose_leaves_and_a_taller_neighbour_are_listed_as_unchecked():
    data = sound_house(neighbours=[{"wall": "E", "height": 9, "gap": 0.2}])
    data["walls"][0]["leaf"] = 0.2
    assert unchecked(tierod.assess(data)) >= {("S", "in_plane"), ("E", "neighbour_fall")}


def pitched(structure, **wall):
    """The sound house under a pitched roof, with more keys for its two eaves walls."""
    data = sound_house()
    data["roofs"][0] |= {
        "structure": structure,
        "ridge": {"from": [0, 2.5], "to": [6, 2.5], "z": 3.5},
    }
    for eaves, gable in zip(data["walls"][:2], data["walls"][2:], strict=True):
        eaves |= wall
        gable["top"] = [[0, 3], [2.5, 3.5], [5, 3]]
    return data


def mechanism_factor(data, name):
    return next(m["acceleration_factor"] for m in tierod.assess(data)["lv2"] if m["name"] == name)


def test_anchors_to_the_rafters_that_push_a_wall_do_not_hold_it():
    anchors = [{"level": 1, "force": 15}]
    for structure, helps in (("rafters", False), ("trusses", True)):
        bare, held = (
            mechanism_factor(pitched(structure, **keys), "S: overturning")
            for keys in ({}, {"anchors": anchors})
        )
        assert (held > bare) is helps


def test_anchors_to_a_roof_do_not_hold_the_parapet_above_it():
    top = {"top": [[0, 5.5], [6, 5.5]], "storeys": 1}
    bare, held = (
        mechanism_factor(pitched("trusses", **top, **keys), "S: parapet")
        for keys in ({}, {"gable_anchors": 10})
    )
    assert held == approx(bare)


def test_rafters_with_nothing_to_prop_them_are_refused():
    with pytest.raises(tierod.InputError, match=r"no wall to prop its rafters near \[3, 2.5\]"):
        tierod.assess(pitched("propped_rafters"))


@pytest.mark.parametrize(
    ("height", "listed", "check"), [(0.5, "failed", "compression"), (3, "unchecked", "buttresses")]
)
def test_buttresses_are_not_taken_on_trust_against_a_thrust(height, listed, check):
    data = pitched("rafters", buttresses={"depth": 2.5, "width": 1, "height": height, "count": 3})
    data["roofs"][0]["g2"] = 1.5
    assert ("S", check) in {(own["part"], own["check"]) for own in tierod.assess(data)[listed]}


@pytest.mark.parametrize(
    ("wall", "parts", "due"),
    [
        ({"openings": [{"storey": 1, "at": 1, "width": 4, "height": 2.4}]}, {}, ("S", "lintel")),
        (
            {"openings": [{"storey": 1, "at": 1, "width": 2, "height": 2.6}], "lintel": "none"},
            {},
            ("S", "lintel"),
        ),
        (
            {"openings": [{"storey": 1, "at": 1, "width": 2, "height": 2.6}]},
            {"loads": [{"name": "tank", "level": 1, "at": [2, 0], "g1": 30}]},
            ("S", "lintel"),
        ),
        (
            {},
            {
                "floors": [
                    {"name": "attic", "level": 1, "outline": rectangle(0, 0, 6, 5), "span": "y"}
                    | {"kind": "timber", "g1": 0.5}
                ],
                "loads": [{"name": "tank", "level": 1, "at": [3, 2.5], "g1": 30}],
            },
            ("attic", "joists"),
        ),
        ({"footing": {"width": 0.3}}, {}, ("building", "foundations")),
    ],
)
def test_a_load_on_a_member_that_is_not_described_is_listed_as_unchecked(wall, parts, due):
    data = pitched("trusses") | parts
    data["walls"][0] |= wall
    assert due in unchecked(tierod.assess(data))
