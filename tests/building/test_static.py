"""The static checks. Expected values are worked here from the clauses, or are closed forms."""

from copy import deepcopy
from math import pi, sqrt

import numpy as np
import pytest
from described import prepared, room
from pytest import approx
from random_buildings import random_building, rectangle, reordered, split, turned
from ruamel.yaml import YAML
from support import SHARED

import tierod
from tierod.building.description.curves import ArchCurve
from tierod.building.static.assess import static_checks
from tierod.building.static.strength import lateral_restraint, reduction
from tierod.building.static.thrust_line import joints_of, least_flat_thickness, least_thickness
from tierod.core.tables import PUBLISHED

FAULTS = SHARED / "faults" / "buildings"
MASONRY = {"stone": {"fm": 3.6, "tau0": 0.1, "e": 2000, "g": 700, "weight": 20}}
FD = 3600 / 1.2 / 3
PLAN = rectangle(0, 0, 8, 6)
FLOOR = {"level": 1, "outline": PLAN, "span": "y", "kind": "timber", "g1": 2, "g2": 1, "q": 2}
PRESSURE = 1.3 * 2 + 1.5 * 1 + 1.5 * 2
RIDGE = {"from": [0, 3], "to": [8, 3], "z": 6}


def box(thickness=0.4, levels=(4,), **parts):
    known = {"masonry": MASONRY, "confidence_factor": 1.2, "floors": [FLOOR]}
    return deepcopy(room(8, 6, levels, thickness, **known | parts))


def checks(data):
    return static_checks(*prepared(data)[1:])


def one(data, part, kind):
    return next(own for own in checks(data) if (own.part, own.kind) == (part, kind))


def phi_at_10(m):
    """The row of Tab. 4.5.III for a slenderness of 10."""
    return np.interp(m, [0, 0.5, 1, 1.5, 2], [0.86, 0.61, 0.45, 0.27, 0.16])


class TestTables:
    def test_phi_is_interpolated_both_ways(self):
        found = reduction(np.array([7.5]), np.array([0.75 / 6]), PUBLISHED)
        assert found.phi == approx((0.71 + 0.55 + 0.61 + 0.45) / 4)

    def test_phi_is_never_extrapolated(self):
        slenderness, m = np.array([20, 20.1, 16, 15, 10]), np.array([1, 0, 1.1, 1.5, 1.9])
        found = reduction(slenderness, m / 6, PUBLISHED)
        assert found.is_tabled.tolist() == [True, False, False, True, True]

    def test_rho_follows_its_table(self):
        assert [lateral_restraint(4, a) for a in (10, 5, 2)] == approx([1, 0.7, 0.2])


class TestPiers:
    def test_a_wall_under_its_own_weight_is_weakest_at_its_foot(self):
        check = one(box(), "W", "compression")
        assert check.factor == approx(phi_at_10(6 * 0.02 / 0.4) * FD / (1.3 * 20 * 4), rel=1e-3)
        assert check.zeta_v is None

    def test_a_heavy_floor_governs_at_the_head_and_gives_zeta_v(self):
        check = one(box(floors=[FLOOR | {"q": 20}]), "S", "compression")
        capacity = phi_at_10(6 * (0.4 / 6 + 0.02) / 0.4) * FD * 0.4
        assert check.factor == approx(capacity / (3 * (4.1 + 30)), rel=1e-3)
        assert check.zeta_v == approx((capacity / 3 - 4.1) / 30, rel=1e-3)

    def test_a_pier_takes_the_wall_to_the_middle_of_its_openings(self):
        data = box()
        doors = [{"storey": 1, "at": at, "width": 2, "height": 3} for at in (1.75, 4.25)]
        data["walls"][0]["openings"] = doors
        load = 2.5 * 3 * PRESSURE + 1.3 * 20 * 0.4 * (2.5 * 4 - 2 * 3)
        assert one(data, "S", "compression").factor == approx(
            min(phi_at_10(0.3) / load, phi_at_10(1.3) / (2.5 * 3 * PRESSURE)) * FD * 0.2, rel=1e-3
        )

    def test_a_pier_is_checked_under_its_lintels_with_the_spandrels_on_it(self):
        """The figures are from a script that was written from NTC 4.5.6.2, apart from tierod."""
        floor = {"outline": [[0, 0], [6, 0], [6, 5], [0, 5]], "span": "y", "kind": "timber"}
        floors = [floor | {"level": level, "g1": 2, "g2": 1.5, "q": 3.5} for level in (1, 2)]
        data = room(6, 5, (3.5, 7), [0.5, 0.35], floors=floors)
        data["masonry"] = {"stone": {"type": "split_stone", "knowledge": "LC2"}}
        doors = [{"storey": 1, "at": at, "width": 1.6, "height": 2.4} for at in (1, 3.4)]
        data["walls"][0]["openings"] = doors
        found = tierod.assess(data)["static"]["checks"][0]
        assert (found["demand"], found["capacity"]) == approx((237.5, 231.4), abs=0.05)

    def test_a_thinner_storey_stands_flush_with_the_outer_face(self):
        data = box([0.4, 0.25], (4, 12), floors=[FLOOR, FLOOR | {"level": 2}])
        above, own = 1.3 * 20 * 0.25 * 8, 1.3 * 20 * 0.4 * 4
        factors = (
            phi_at_10(6 * (0.075 + 0.02) / 0.4) / above,
            phi_at_10(6 * (0.075 + 0.02) / 0.8) / (above + own / 2),
            phi_at_10(0.3) / (above + own),
        )
        assert one(data, "W", "compression").factor == approx(min(factors) * FD * 0.4, rel=1e-3)

    def test_a_thrust_bends_the_wall_between_its_floors(self):
        neighbour = {"wall": "W", "height": 2, "levels": [2], "thrust": 1.4}
        moment, load = 1.3 * 1.4 * 4 / 4, 20 * 0.4 * 2
        expected = min(
            phi_at_10(6 * (0.01 + moment / (k * load)) / 0.4) * FD * 0.4 / (k * load)
            for k in (1, 1.3)
        )
        check = one(box(neighbours=[neighbour]), "W", "compression")
        assert check.factor == approx(expected, rel=0.01)

    def test_untied_rafters_overturn_a_wall_that_a_ring_beam_would_hold(self):
        roof = {"name": "r", "outline": PLAN, "eaves": 4, "ridge": RIDGE, "structure": "rafters"}
        data = box(floors=[], roofs=[roof | {"g1": 1.5}])
        assert one(data, "S", "compression").capacity == 0
        data["walls"][0]["ring_beams"] = {"level": 1}
        assert not one(data, "S", "compression").fails

    def test_a_wall_off_the_table_is_not_checked_unless_it_fails_at_its_edge(self):
        assert "λ = 22.2" in one(box(0.18), "W", "slenderness").reason
        assert one(box(0.18, floors=[FLOOR | {"q": 20}]), "S", "compression").fails

    def test_bonded_cross_walls_stiffen_a_blind_wall(self):
        data = box()
        data["walls"][2] |= {"bond": 30, "thickness": 0.18}
        assert f"λ = {(1.5 - 4 / 6) * 4 / 0.18:.1f}" in one(data, "W", "compression").working

    def test_a_wall_spans_a_level_that_has_no_floor(self):
        data = box(levels=(2, 4), floors=[FLOOR | {"level": 2}])
        assert one(data, "W", "compression").factor == approx(one(box(), "W", "compression").factor)

    def test_a_curved_walls_pier_does_not_end_with_its_facet(self):
        """A small window hardly weakens a wall, however little of its facet it leaves."""
        data = box()
        data["walls"].append(data["walls"][3] | {"name": "apse", "through": [11, 3]})
        data["walls"][-1] |= {"thickness": 0.6}
        blind = one(data, "apse", "compression").factor
        data["walls"][-1]["openings"] = [
            {"storey": 1, "at": 4, "width": 0.8, "sill": 1, "height": 1}
        ]
        assert 0.7 * blind < one(data, "apse", "compression").factor < blind

    def test_an_unsplit_load_is_no_lighter_than_the_dwelling_that_it_stands_for(self):
        floor = {key: FLOOR[key] for key in ("level", "outline", "span", "kind")}
        data = box(floors=[floor | {"load": 3 + 0.3 * 2}])
        assert one(data, "S", "compression").factor < one(box(), "S", "compression").factor
        assert {check.zeta_v for check in checks(data)} == {None}


def with_beam(**beam):
    return box(beams=[{"name": "b", "level": 1, "from": [0, 3], "to": [8, 3], **beam}])


class TestMembers:
    def test_a_steel_beam_is_a_simple_span(self):
        """An IPE 300 has W = 557 cm3 and weighs 0.422 kN/m."""
        data, load = with_beam(steel="IPE300"), 3 * PRESSURE + 1.3 * 0.422
        bending, resistance = one(data, "b", "bending"), 557e-6 * 235e3 / 1.05 / 1.2
        assert (bending.demand, bending.capacity) == approx((load * 8, resistance), rel=0.005)
        assert bending.zeta_v == approx((resistance / 8 - load + 9) / 9, abs=0.005)
        assert one(data, "b", "shear").demand == approx(load * 4, rel=0.005)

    def test_a_padstone_widens_the_seat(self):
        assert one(with_beam(steel="IPE300"), "b", "bearing").capacity == approx(FD * 0.2 * 0.15)
        seated = with_beam(steel="IPE300", padstone=0.5, bearing=0.3)
        assert one(seated, "b", "bearing").capacity == approx(FD * 0.3 * 0.5)

    def test_timber_has_the_kmod_of_its_imposed_load(self):
        data = with_beam(timber="C24", width=0.3, depth=0.5)
        design = 0.8 * 1000 / 1.5 / 1.2
        assert one(data, "b", "bending").capacity == approx(24 * design * 0.3 * 0.25 / 6)
        assert one(data, "b", "shear").capacity == approx(2 * design * 0.15 / 1.5)

    def test_concrete_needs_its_resistance(self):
        beam = {"concrete": "C25/30", "width": 0.3, "depth": 0.5}
        assert "`resistance`" in one(with_beam(**beam), "b", "strength").reason
        stated = with_beam(**beam, resistance={"moment": 300, "shear": 150})
        assert one(stated, "b", "bending").capacity == 300

    @pytest.mark.parametrize(
        ("column", "area", "radius", "strength", "modulus", "curve", "factor"),
        [
            ({"steel": "HEA100"}, 21.24e-4, 0.0251, 235, 210_000, (0.49, 0.2), 1 / 1.05),
            (
                {"timber": "C24", "diameter": 0.2, "fc": 21, "e05": 7400},
                *(pi / 100, 0.05, 21, 7400, (0.2, 0.3), 0.8 / 1.5),
            ),
        ],
    )
    def test_a_column_buckles(self, column, area, radius, strength, modulus, curve, factor):
        data = with_beam(steel="IPE300") | {"columns": [{"name": "c", "at": [4, 3], **column}]}
        relative = 4 / radius / pi * sqrt(strength / modulus)
        k = 0.5 * (1 + curve[0] * (relative - curve[1]) + relative**2)
        expected = area * strength * 1000 * factor / 1.2 / (k + sqrt(k**2 - relative**2))
        assert one(data, "c", "buckling").capacity == approx(expected, rel=0.005)

    def test_a_masonry_column_has_the_phi_of_its_thinner_side(self):
        column = {"name": "c", "at": [4, 3], "masonry": "stone", "width": 0.6, "depth": 0.4}
        check = one(with_beam(steel="IPE300") | {"columns": [column]}, "c", "compression")
        load = 4 * (3 * PRESSURE + 1.3 * 0.422) + 1.3 * 20 * 0.24 * 4
        assert (check.demand, check.capacity) == approx(
            (load, phi_at_10(0.3) * FD * 0.24), rel=0.005
        )


def vaulted(**keys):
    vault = {"name": "v", "level": 1, "kind": "barrel", "outline": PLAN, "span": "y"}
    vault |= {
        "springing": 2,
        "rise": 1.5,
        "thickness": 0.25,
        "masonry": "stone",
        "fill": 12,
        "q": 2,
    }
    return box(0.8, floors=[], vaults=[vault | keys])


class TestRings:
    def test_a_semicircle_needs_milankovitchs_thickness(self):
        """t / R = 0.1075 under its own weight."""
        t, angles = 0.1075, (np.arange(3200) + 0.5) * pi / 3200
        joints = joints_of(ArchCurve(1 - t / 2, 1 - t / 2), t, 0)
        places = (1 + t**2 / 12) * np.cos(angles)
        assert least_thickness(joints, places, np.ones((1, 3200)), np.inf) == approx(t, rel=0.01)

    def test_a_flat_arch_is_limited_by_crushing(self):
        places = (np.arange(100) + 0.5) / 50 - 1
        needed = least_flat_thickness(2, places, np.full((1, 100), 0.2), 1000)
        assert needed == approx(2 * sqrt(10 * 4 / 8 / 1000), rel=1e-3)

    def test_half_the_span_governs_and_zeta_v_is_the_load_that_just_holds(self):
        check = one(vaulted(), "v", "live_load")
        assert "half" in check.working
        assert one(vaulted(q=2 * check.zeta_v), "v", "live_load").factor == approx(1, abs=0.01)

    def test_only_a_barrel_fails_as_a_barrel(self):
        assert one(vaulted(thickness=0.06), "v", "live_load").fails
        assert not one(vaulted(thickness=0.06, kind="cloister"), "v", "live_load").is_made

    def test_a_tie_relieves_the_wall_only_up_to_its_strength(self):
        assert one(vaulted(), "S", "compression").fails
        weak, strong = (one(vaulted(tie=force), "S", "compression") for force in (400, 2000))
        assert weak.factor == approx(strong.factor)
        assert 1 < weak.zeta_v < strong.zeta_v


class TestFootingsAndDiaphragms:
    def test_the_pressure_is_the_load_over_the_footing(self):
        data = box(ground={"bearing_capacity": 200})
        data["walls"][0]["footing"] = {"width": 0.8, "depth": 0.5}
        load = 3 * PRESSURE + 1.3 * 20 * (0.4 * 4 + 0.8 * 0.5)
        assert one(data, "S", "foundations").demand == approx(load / 0.8, rel=1e-3)

    @pytest.mark.parametrize(
        ("ground", "is_due"),
        [({}, False), ({"settlement": True}, True), ([[0, 0, 0], [8, 0, 0], [0, 6, 1.5]], True)],
    )
    def test_foundations_are_due_after_settlement_or_on_a_slope(self, ground, is_due):
        assert any(own.kind == "foundations" for own in checks(box(ground=ground))) == is_due

    def test_single_planks_need_no_check_and_a_slab_one(self):
        assert all(own.is_made for own in checks(box()))
        (due,) = (c for c in checks(box(floors=[FLOOR | {"kind": "rigid"}])) if not c.is_made)
        assert "`shear_strength`, `connection`" in due.reason

    def test_a_diaphragm_passes_half_its_load_to_each_end(self):
        """T = 0.141 s lies just under TB = 0.151 s, where S = 1.2 and F0 = 2.4 on soil B."""
        data = box(floors=[FLOOR | {"name": "f", "kind": "rigid", "shear_strength": 50}])
        for wall in data["walls"]:
            wall["anchors"] = {"level": 1, "force": 10}
        share = 0.05 * 4**0.75 / (1.1 * 0.33**0.8 / 3)
        acceleration = 0.18 * (1 + 1.4 * share) * sqrt(1.01) / 1.5
        shear = 1.3 * acceleration * (3.6 * 48 + 2 * 8 * 0.4 * 2 * 20) / 2 / 6
        assert one(data, "f", "diaphragm").demand == approx(shear, rel=1e-3)
        assert one(data, "f", "connection").factor == approx(10 / shear, rel=1e-3)


class TestVerdicts:
    @pytest.mark.skipif(not FAULTS.is_dir(), reason="../shared/faults is not part of the project")
    @pytest.mark.parametrize(("start", "verdict"), [("05", "fail"), ("08a", "incomplete")])
    def test_the_listed_faults(self, start, verdict):
        report = tierod.assess(YAML(typ="safe").load(next(FAULTS.glob(f"{start}*.yaml"))))
        assert (report["verdict"], report["static"]["holds"]) == (verdict, verdict != "fail")

    def test_a_sound_building_that_is_fully_described_passes(self):
        roof = {"name": "r", "outline": PLAN, "eaves": 4, "structure": "purlins", "span": "y"}
        roof |= {"kind": "rigid", "g1": 3, "q": 0.5, "shear_strength": 60}
        data = box(0.6, floors=[], roofs=[roof], lv3={})
        data["site"]["ag"] = 0.08
        for wall in data["walls"]:
            wall["anchors"] = {"level": 1, "force": 20}
        report = tierod.assess(data)
        assert (report["verdict"], report["static"]["zeta_v"]) == ("pass", 10)


def factors(data):
    """In order within each kind, since splitting and reordering rename the parts."""
    found = {}
    for check in (check for check in checks(data) if check.is_made):
        found.setdefault(check.kind, []).append(check.factor)
    return {kind: sorted(own) for kind, own in found.items()}


@pytest.mark.parametrize("seed", range(4))
class TestProperties:
    def test_how_a_building_is_typed_moves_no_factor(self, seed):
        data = random_building(seed)
        plain = factors(data)
        for other in (
            reordered(data, seed),
            turned(data, 37),
            turned(data, 90, True),
            split(data, "x0", 0.4),
        ):
            assert factors(other) == {kind: approx(own, rel=0.02) for kind, own in plain.items()}

    def test_more_imposed_load_raises_no_factor(self, seed):
        data = random_building(seed)
        before = {c.name: c.factor for c in checks(data) if c.is_made}
        for floor in (floor for floor in data["floors"] if "load" not in floor):
            floor["q"] = floor.get("q", 0) + 2
        after = {c.name: c.factor for c in checks(data) if c.is_made}
        assert [n for n in before if after.get(n, 0) > before[n] * 1.001] == []

    def test_thinner_walls_raise_no_walls_factor(self, seed):
        data = random_building(seed)
        before = factors(data)["compression"][0]
        for wall in data["walls"]:
            wall["thickness"] = (0.85 * np.array(wall["thickness"])).tolist()
        assert factors(data)["compression"][0] <= before
