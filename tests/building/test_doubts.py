import pytest
from pytest import approx
from support import building, write

import tierod

PARAPET = {"name": "m", "kind": "parapet", "masonry": "stone", "height": 2, "thickness": 0.3}
TOWER = {"masonry": "stone", "sectors": [{"height": 30, "x": 6, "y": 6, "thickness": 1}]}


@pytest.mark.parametrize(
    ("sections", "warning"),
    [
        ({"lv1": {"tower": TOWER}}, "cut the tower into more sectors"),
        ({"lv1": {"tower": TOWER | {"measured_period": 2.5}}}, "Is it a frequency"),
        ({"lv2": [PARAPET], "use_class": "IV"}, "do not raise it"),
    ],
)
def test_an_input_on_the_unsafe_side_gets_a_warning(sections, warning):
    assert any(warning in line for line in tierod.assess(building(**sections))["warnings"])


def test_a_tie_without_a_plate_leaves_its_anchorage_unchecked():
    report = tierod.assess(building(lv2=[PARAPET | {"tie": {"diameter": 0.03}}]))
    assert ("m", "anchorage") in [(own["part"], own["check"]) for own in report["unchecked"]]


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"load": 5, "load_arm": 15}, "is it in cm"),
        ({"kind": "vertical_bending", "length": 1, "thrust_height": 7}, "above the wall's top"),
        ({"kind": "spandrel_wall", "fill_height": 4}, "higher than the wall"),
    ],
)
def test_a_force_beside_its_wall_is_refused(keys, message):
    with pytest.raises(tierod.InputError, match=message):
        tierod.assess(building(lv2=[PARAPET | keys]))


def test_the_plates_sized_for_an_outer_leaf_hold_in_that_leaf():
    leaf = {
        "name": "m",
        "kind": "outer_leaf",
        "masonry": "stone",
        "leaf": 0.2,
        "length": 12,
        "storeys": [{"height": 6, "thickness": 0.6}],
    }
    (design,) = tierod.assess(
        building(lv2=[leaf], designs=[{"name": "d", "interventions": [{"kind": "ties"}]}])
    )["designs"]
    leaf["storeys"][0]["tie"] = {
        key: design["ties"][0][key] for key in ("diameter", "count", "plate")
    }
    assert design["acceleration_factor"] == approx(1, rel=0.01)
    assert tierod.assess(building(lv2=[leaf]))["acceleration_factor"] >= 1


def test_rank_drops_no_cell_in_silence(tmp_path):
    text = (
        "name,ag,soil,iv,vulnerability_1,height,thickness,x,y,masonry,Remarks\n"
        "a,0.2,B,0.1,3,,,,,,x\nb,0.2,B,0.1,,20,1,5,5,ashlar,\n"
    )
    result = tierod.rank(write(tmp_path / "list.csv", text))
    assert "but not both" in result.table["status"][0]
    assert result.table["status"][1] == "ok"
    assert "Columns not used: Remarks." in result.warnings
