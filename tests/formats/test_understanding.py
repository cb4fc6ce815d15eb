"""Columns, words and coordinates in the languages and habits of real registers."""

import pyproj
import pytest
from pytest import approx
from support import write

import tierod


def run(rows, earthquake=None, **options):
    inventory = tierod.read_inventory(rows, **options)
    return tierod.scenario(inventory, **earthquake or {"intensity": 8})


def beside_a_church(column, value, **options):
    return run({column: [value, "Chiesa"]}, **options).table.row(0, named=True)


@pytest.mark.parametrize(
    ("name", "typology"),
    [
        ("Chiesa del Monastero di San Benedetto", "church"),
        ("Ex-Convento de San Francisco", "monastery"),
        ("DUOMO", "church"),
        ("Antica Pieve di Sasso", "church"),
        ("La Rocca", "castle"),
        ("Campanile della Chiesa Madre", "tower"),
        ("Iglesias y Ermitas", "church"),
        ("Casa Palacio de los Condes", "palace"),
        ("Ι.Ν. Αγίου Νικολάου", "church"),
        ("ΙΕΡΑ ΜΟΝΗ ΟΣΙΟΥ ΛΟΥΚΑ", "monastery"),
        ("St Mary's Church, Castle Street", "church"),
        ("Tower of the Winds", "tower"),
        ("Tower Bridge", "arch_bridge"),
    ],
)
def test_the_head_of_a_name_gives_the_type(name, typology):
    assert beside_a_church("name", name)["typology"] == typology


@pytest.mark.parametrize(
    "name",
    [
        "Piazza del Duomo",
        "Statua della Torre",
        "Escudo del Palacio de Dos Aguas",
        "Castle Square",
        "Coat of arms of the Palace",
        "Πλατεία Κάστρου",
        "Villa Comunale",
    ],
)
def test_squares_statues_and_arms_get_no_type_even_with_a_default(name):
    row = beside_a_church("name", name, typology="palace")
    assert row["typology"] is None
    assert row["status"].startswith("not a building")


@pytest.mark.parametrize("name", ["Poblado del Castillo", "Monumento ai caduti della Torre", "A"])
def test_a_type_word_deeper_in_a_name_is_not_taken(name):
    assert beside_a_church("name", name)["typology"] is None


def test_letters_are_classes_only_in_a_column_of_types():
    assert beside_a_church("tipologia", "B")["typology"] == "B"
    assert beside_a_church("categoria", "B")["typology"] is None


def test_the_finer_of_two_type_columns_decides_and_the_other_fills_its_gaps():
    table = run({"Categoria": ["Chiese", "Chiese"], "Tipo": ["Campanile", None]}).table
    assert table["typology"].to_list() == ["tower", "church"]


def test_unknown_words_are_counted_and_can_be_mapped(tmp_path):
    rows = {
        "tipo": ["Mulino", "Mulino", "Casa", "Torre"],
        "manutenzione": ["buono"] * 3 + ["rudere"],
    }
    warnings = "\n".join(run(rows).warnings)
    assert "Mulino (2), Casa (1)" in warnings
    assert "rudere (1)" in warnings
    assert '--word "Mulino=' in warnings

    words = write(
        tmp_path / "w.yaml", "types:\n  M3: [Mulino]\nanswers:\n  quality:\n    very_bad: rudere"
    )
    result = run(rows, vocabulary=words, words={"casa": "M5"})
    assert result.warnings == ()
    assert result.table["vulnerability_index"].to_list() == approx([0.70, 0.70, 0.70, 0.86])


def test_a_column_that_only_shares_a_heading_is_passed_over_aloud():
    result = run({"tipo": ["Torre"], "elevation": [714]})
    assert result.table["level"][0] == 0
    assert 'Column "elevation" was not used' in result.warnings[0]


def test_an_inventory_with_no_types_says_which_options_mend_it():
    rows = {"DES": ["Chiesa"]}
    with pytest.raises(tierod.InputError, match=r"--column typology=NAME.*--typology.*DES"):
        run(rows)
    assert run(rows, columns={"typology": "des"}).table["typology"][0] == "church"
    assert run(rows, typology="m3").table["typology"][0] == "M3"


EASTING, NORTHING = pyproj.Transformer.from_crs(4326, 25830, always_xy=True).transform(-0.4, 39.5)
SWAPPED = {"tipo": ["Torre"], "UTMESTE": [NORTHING], "UTMNORTE": [EASTING]}
NEARBY = {"earthquake": (6, -0.5, 39.4)}


def test_projected_and_swapped_coordinates_name_both_options():
    with pytest.raises(tierod.InputError, match=r"--crs.*--swap-axes"):
        run(SWAPPED, NEARBY)
    with pytest.raises(tierod.InputError, match="add --swap-axes"):
        run(SWAPPED, NEARBY, crs="EPSG:25830")
    table = run(SWAPPED, NEARBY, crs="EPSG:25830", swap_axes=True).table
    assert (table["lon"][0], table["lat"][0]) == approx((-0.4, 39.5))


def test_one_intensity_needs_no_coordinates_but_still_tells_of_them():
    result = run(SWAPPED)
    assert result.table["status"][0] == "ok"
    assert result.table["lon"][0] is None
    assert "--crs" in result.warnings[0]


def test_swapped_degrees_are_noticed():
    rows = {"tipo": ["Torre"], "lon": [42.35], "lat": [13.4]}
    assert "--swap-axes" in run(rows).warnings[0]
    with pytest.raises(tierod.InputError, match="--swap-axes"):
        run(rows, {"earthquake": (6, 13.4, 42.3)})


def test_longitude_zero_is_a_place_only_near_the_meridian():
    def first_longitude(neighbour):
        return run({"tipo": ["Torre"] * 2, "lon": [0, neighbour], "lat": [40, 40]}).table["lon"][0]

    assert first_longitude(-0.05) == 0
    assert first_longitude(15.0) is None
