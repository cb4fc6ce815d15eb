from math import log, log10, pi, sqrt

import numpy as np
import pytest
from pytest import approx
from support import write, write_grid

import tierod

PLANES = {
    "PGA": ("pctg", lambda lon, lat: 10 + 8 * (lon - 13) * (lat - 42)),
    "MMI": ("intensity", lambda lon, lat: 6 + (lon - 13) + 2 * (lat - 42)),
}


def churches(*places):
    return [{"typology": "church", "lon": lon, "lat": lat} for lon, lat in places]


def shaken(rows, **earthquake):
    return tierod.scenario(rows, **earthquake).table


@pytest.mark.parametrize(
    ("text", "degree"),
    [
        ("8", 8),
        ("viii", 8),
        ("VII-VIII", 7.5),
        ("7,5", 7.5),
        ("7/8", 7.5),
        ("IX MCS", 9),
        ("VΙ", 6),
    ],
)
def test_an_intensity_may_be_written_in_many_ways(text, degree):
    assert shaken([{"typology": "A"}], intensity=text)["intensity"][0] == degree
    assert shaken([{"typology": "A", "intensità": text}])["intensity"][0] == degree


@pytest.mark.parametrize("text", ["13", "0", "V-IX", "nan", "strong", "-8"])
def test_what_is_no_intensity_is_refused(text):
    with pytest.raises(tierod.InputError, match="1 to 12"):
        shaken([{"typology": "A"}], intensity=text)


def test_pga_gives_intensity_by_eq_7_14():
    assert shaken([{"typology": "A"}], pga=0.03 * 1.8**3)["intensity"][0] == approx(8)


def test_pga_gives_intensity_by_faenza_and_michelini():
    table = shaken([{"typology": "A"}], pga=0.2, intensity_law="faenza-michelini")
    assert table["intensity"][0] == approx(1.68 + 2.58 * log10(196.133))


def test_no_shaking_does_no_damage():
    assert shaken([{"typology": "church"}, {"typology": "A"}], pga=0)["p0"].to_list() == [1, 1]


def test_each_row_may_bring_its_own_intensity_or_pga():
    rows = {
        "typology": ["A"] * 4,
        "intensity": ["IX", None, None, "x?"],
        "PGA (%g)": [None, 3, None, 3],
    }
    table = shaken(rows)
    assert table["intensity"][:2].to_list() == approx([9, 5])
    assert table["status"][2:].to_list() == [
        "no intensity or PGA given",
        "not a valid value: intensity = x?",
    ]


def test_a_pga_column_in_another_unit_is_refused():
    with pytest.raises(tierod.InputError, match="not to be in g"):
        shaken({"typology": ["A"] * 3, "pga": [2.5, 12, 31]})


def test_intensity_falls_with_distance_by_faccioli_and_cauzzi():
    table = shaken(churches((13, 42), (13, 42.2), (13, 43), (13, 46)), earthquake=(6.3, 13, 42))
    distances = [0, 0.2 * 6371 * pi / 180]
    expected = [1.0157 + 1.2566 * 6.3 - 0.6547 * log(sqrt(r**2 + 4)) for r in distances]
    assert table["intensity"][:2].to_list() == approx(expected)
    assert "over 100 km" in table["note"][2]
    assert "over 300 km" in table["status"][3]


def test_an_epicentre_typed_latitude_first_is_caught():
    with pytest.raises(tierod.InputError, match="longitude comes first"):
        shaken(churches((13.4, 42.3)), earthquake=(6.3, 42.3, 13.4))


@pytest.mark.parametrize("order", [("PGA", "MMI"), ("MMI", "PGA")])
def test_a_shakemap_is_interpolated_exactly_where_it_is_bilinear(tmp_path, order):
    grid = write_grid(tmp_path / "grid.xml", {name: PLANES[name] for name in order})
    table = shaken(churches((13.1, 42.9), (14, 43), (13, 42)), shakemap=grid)
    assert table["intensity"].to_list() == approx([7.9, 9, 6])
    assert table["pga"].to_list() == approx([0.1072, 0.18, 0.10])


def test_a_building_off_the_map_or_with_no_position_has_a_status_and_no_damage(tmp_path):
    grid = write_grid(tmp_path / "grid.xml", PLANES)
    table = shaken(churches((13.5, 42.5), (12.99, 42.5), (0, 0), (None, None)), shakemap=grid)
    assert table["status"].to_list() == ["ok", "outside the ShakeMap", *["no usable position"] * 2]
    assert table["mean_damage"].null_count() == 3


def test_a_shakemaps_zero_and_negative_nodes_are_not_taken_for_shaking(tmp_path):
    holed = {"PGA": ("%g", lambda lon, lat: np.where(lon < 13.3, -1 * (lat > 42.2), 20))}
    grid = write_grid(tmp_path / "grid.xml", holed)
    table = shaken(churches((13.1, 42.4), (13.45, 42.4)), shakemap=grid)
    assert table["status"][0] == "the ShakeMap has no value here"
    assert table["pga"][1] == approx(0.2)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda text: text[:-40], "cut short"),
        (lambda text: text.replace('nlon="5"', 'nlon="6"'), "promises 18 nodes"),
        (lambda text: text.replace("pctg", "furlong"), "furlong"),
        (lambda text: text.replace('lat_max="43.0"', 'lat_max="45"'), "north-west"),
        (lambda text: text.replace('"PGA', '"STDPGA').replace('"MMI', '"STDMMI'), "grid.xml"),
        (lambda text: text.replace("?>", '?><!DOCTYPE a [<!ENTITY b "c">]>'), "entities"),
    ],
)
def test_a_faulty_shakemap_is_refused_with_the_cause(tmp_path, change, message):
    grid = write_grid(tmp_path / "map.xml", PLANES)
    with pytest.raises(tierod.InputError, match=message):
        shaken(churches((13.5, 42.5)), shakemap=write(grid, change(grid.read_text())))


def test_two_earthquakes_or_none_are_refused():
    with pytest.raises(tierod.InputError, match="--intensity, --pga"):
        shaken(churches((13, 42)), intensity=8, pga=0.2)
    with pytest.raises(tierod.InputError, match="No earthquake"):
        shaken(churches((13, 42)))
