"""Published registers and ShakeMaps, unedited. Row counts are those of Python's csv and json."""

import re

import numpy as np
import polars as pl
import pytest
from pytest import approx
from scipy.interpolate import LinearNDInterpolator
from support import DATA, needs_data, write

pytestmark = needs_data

AMATRICE = "damage/amatrice2016_copernicus/settlementsPoly_aerial_merged.shp"


@pytest.mark.parametrize(
    ("name", "options", "rows", "commonest"),
    [
        ("inventories/it_sicilia_castelli.csv", [], 123, "castle"),
        ("inventories/it_sicilia_torri_costiere.csv", [], 146, "tower"),
        ("inventories/it_emilia_derived/Ferrara.json", [], 145, "palace"),
        ("inventories/it_emilia_derived/Finale_Emilia.json", [], 15, "church"),
        ("inventories/it_emilia_derived/Mirandola.json", [], 17, "church"),
        ("inventories/it_venezia_churches.csv", [], 143, "church"),
        ("inventories/it_italia_monumenti_osm.csv", [], 5236, "church"),
        ("inventories/es_valencia_bic.csv", [], 1235, "castle"),
        ("exposure/esrm20_Exposure_Model_Spain_Res.csv", ["--strict"], 9439, "RC1"),
        ("exposure/gem_Exposure_Res_Italy_Adm1.csv", ["--strict"], 1182, "RC1"),
        (AMATRICE, ["--typology", "M3"], 1867, "M3"),
    ],
)
def test_every_row_of_a_published_file_reaches_the_output(cli, name, options, rows, commonest):
    done = cli("scenario", DATA / name, "--intensity", 8, *options, "-o", "a.csv", "-o", "a.html")
    assert done.code == 0, done.err
    table = pl.read_csv("a.csv", infer_schema=False)
    assert table.height == rows
    assert table["typology"].drop_nulls().mode()[0] == commonest
    assert ((table["status"] == "ok") == table["mean_damage"].is_not_null()).all()


def test_valencia_runs_with_the_options_that_the_message_asks_for(cli):
    command = ("scenario", DATA / "inventories/es_valencia_bic.csv", "--earthquake", "6,-0.4,39.4")
    refusal = cli(*command)
    assert refusal.code == 2
    assert re.search("--crs.*EPSG:25830.*--swap-axes", refusal.err)
    rows = pl.DataFrame(
        cli(*command, "--crs", "EPSG:25830", "--swap-axes", "--json").json["rows"],
        infer_schema_length=None,
    )
    assert rows["lon"].is_between(-1.6, 0.7).all()  # The Valencian Community.
    assert rows["lat"].is_between(37.8, 40.8).all()
    arms = rows.filter(pl.col("DENOMINACION").str.starts_with("Escudo"))
    assert arms["typology"].null_count() == arms.height == 159


def test_amatrice_asks_for_a_type_and_then_lies_at_amatrice(cli):
    command = ("scenario", DATA / AMATRICE, "--earthquake", "6,13.23,42.70")
    assert "--typology" in cli(*command).err
    rows = cli(*command, "--typology", "M1", "--json").json["rows"]
    assert np.median([(row["lon"], row["lat"]) for row in rows], axis=0) == approx(
        (13.29, 42.63), abs=0.1
    )


def assert_matches_the_nodes(rows, grid, intensity_column, pga_column):
    """Against scipy's interpolation over triangles, which differs a little from the bilinear."""
    nodes = np.loadtxt(grid.read_text().split("<grid_data>")[1].split("<")[0].splitlines())
    places = [(row["lon"], row["lat"]) for row in rows]
    expected = LinearNDInterpolator(nodes[:, :2], nodes[:, [intensity_column, pga_column]])(places)
    assert [row["intensity"] for row in rows] == approx(expected[:, 0], abs=0.1)
    assert [row["pga"] for row in rows] == approx(expected[:, 1] / 100, rel=0.05)


def test_mirandola_runs_against_the_salo_shakemap(cli):
    grid = DATA / "shakemap/salo2004_usgs/grid.xml"
    inventory = DATA / "inventories/it_emilia_derived/Mirandola.json"
    rows = cli("scenario", inventory, "--shakemap", grid, "--json").json["rows"]
    assert sum(row["status"] == "ok" for row in rows) == 15
    assert_matches_the_nodes(rows, grid, intensity_column=2, pga_column=3)


def test_points_in_albania_run_against_the_durres_shakemap(cli, tmp_path):
    grid = DATA / "shakemap/durres2019_ingv/grid.xml"
    places = "name,lon,lat\nCastle,19.445,41.311\nMosque,19.819,41.328\nTorre di Bari,16.87,41.13\n"
    rows = cli("scenario", write(tmp_path / "a.csv", places), "--shakemap", grid, "--json").json[
        "rows"
    ]
    assert rows[2]["status"] == "outside the ShakeMap"
    assert_matches_the_nodes(rows[:2], grid, intensity_column=4, pga_column=2)
