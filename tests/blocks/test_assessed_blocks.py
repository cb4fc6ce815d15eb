"""The block model in the verdict, the designs, the search and the report."""

import meshio
import numpy as np
import pytest
from block_cases import chapel
from pytest import approx
from random_buildings import turned
from support import case

import tierod
from tierod.building.blocks import programme, refinement
from tierod.core.errors import NoEquilibriumError

ONE_WAY = {"directions": ["-x"], "mechanisms": 1}


def reasons(report):
    return " ".join(own["reason"] for own in report["unchecked"] if own["check"] == "blocks")


@pytest.fixture(scope="module")
def standing():
    return tierod.assess(chapel(mechanisms=3, settlements={"within": [[-1, -1], [2, 2]]}))


def test_the_nave_finds_the_overturning_of_its_facade_as_lv2_works_it_out():
    report = tierod.assess(case("nave", blocks=ONE_WAY))
    (found,) = report["blocks"]["mechanisms"]
    by_hand = next(own for own in report["lv2"] if own["name"] == "facade: overturning")
    assert (found["form"], found["parts"], len(found["macro_elements"])) == (1, ["facade"], 1)
    assert found["alpha0"] == approx(by_hand["alpha0"], rel=0.03)
    assert found["e_star"] * found["d0"] == approx(by_hand["e_star"] * by_hand["d0"], rel=0.03)
    assert "gap of over 45" in reasons(report)


def test_the_blocks_are_the_lv3_of_a_church_and_rank_its_mechanisms(standing):
    blocks = standing["blocks"]
    assert not {"global_response", "blocks"} & {own["check"] for own in standing["unchecked"]}
    assert len(blocks["cases"]) == 8
    assert all(own["gap"] < 0.001 and abs(own["change"]) < 0.05 for own in blocks["cases"])
    factors = [own["acceleration_factor"] for own in blocks["mechanisms"]]
    assert factors == sorted(factors)
    assert {own["form"] for own in blocks["mechanisms"]} == {1, 5, 16}
    assert standing["acceleration_factor"] <= factors[0]
    assert 0 < blocks["settlements"][0]["multiplier"] < 1


def test_the_vtk_file_holds_each_mechanism_with_its_velocities(standing, tmp_path):
    standing.save(tmp_path / "a.vtk")
    mesh, text = meshio.read(tmp_path / "a.vtk"), (tmp_path / "a.vtk").read_text(encoding="ascii")
    numbers = text.partition("SCALARS mechanism")[2].partition("SCALARS")[0].split()[4:]
    assert (set(numbers), len(numbers)) == (set("1234"), sum(map(len, mesh.cells)))
    assert mesh.points[:, 2].max() == approx(6.2)
    assert np.abs(mesh.point_data["velocity"]).max() >= 1


def test_turning_the_survey_moves_nothing():
    """By 120 degrees, the building's axes change places: its -x becomes -y."""
    first, second = (
        tierod.assess(turned(chapel(30, directions=way, mechanisms=1), angle))["blocks"]
        for angle, way in ((0, "-x"), (120, "-y"))
    )
    assert second["alpha0"] == approx(first["alpha0"], rel=0.02)
    assert second["mechanisms"][0]["a0"] == approx(first["mechanisms"][0]["a0"], rel=0.02)


def test_a_mechanism_that_is_not_refined_gives_no_check(monkeypatch):
    monkeypatch.setattr(refinement, "REFINED", 0)
    monkeypatch.setattr("tierod.building.blocks.sources.MOST_CUTS", 2)
    report = tierod.assess(chapel(**ONE_WAY))
    assert "still moved" in reasons(report)
    assert "alpha0" not in report["blocks"]
    assert "blocks" not in {own["check"] for own in report["checked"]}


def test_a_solver_that_does_not_converge_leaves_the_check_unmade(monkeypatch):
    monkeypatch.setattr(programme, "_ATTEMPTS", ({"max_iter": 2},))
    report = tierod.assess(chapel())
    assert "did not meet" in reasons(report)
    assert "alpha0" not in report["blocks"]
    assert report["verdict"] != "pass"


def test_a_curve_that_does_not_converge_is_named_and_leaves_the_linear_check(monkeypatch):
    def stalled(*_):
        raise NoEquilibriumError("It stalled.")

    monkeypatch.setattr("tierod.building.blocks.assess.curve_of", stalled)
    report = tierod.assess(chapel(**ONE_WAY) | {"site": {"ag": 0.35, "soil": "C"}})
    assert "It stalled." in reasons(report)
    assert ("W", "blocks") in {(own["part"], own["check"]) for own in report["failed"]}


def test_a_part_that_is_not_cut_is_named():
    post = {"name": "post", "at": [3, 2.5], "steel": "HEA200"}
    report = tierod.assess(chapel(**ONE_WAY) | {"columns": [post]})
    assert {"post"} == {o["part"] for o in report["unchecked"] if "not be cut" in o["reason"]}


def test_too_many_blocks_are_refused_before_any_is_cut():
    with pytest.raises(tierod.InputError, match="the limit is 4,000"):
        tierod.assess(chapel(course=0.1))


def test_a_settlement_of_an_unknown_wall_is_refused():
    with pytest.raises(tierod.InputError, match='is named "X"'):
        tierod.assess(chapel(settlements=["X"]))


def test_a_design_is_analysed_again_and_the_search_counts_the_blocks():
    ties = {"kind": "ties", "along": ["S", "N"], "tie": 20}
    data = chapel(**ONE_WAY) | {"designs": [{"name": "Tied", "interventions": [ties]}]}
    report = tierod.assess(data)
    before, after = report["blocks"], report["designs"][0]["blocks"]
    assert after["alpha0"] > before["alpha0"]
    assert after["mechanisms"][0]["macro_elements"] != before["mechanisms"][0]["macro_elements"]

    # With almost no friction its top courses slide off, which LV2 does not see.
    data = chapel(**ONE_WAY, friction=0.1) | {"allowed": [ties]}
    found = tierod.improve(data, target=1)
    assert (found["reached"], found["governing"]) == (False, "Block model, along -x")
