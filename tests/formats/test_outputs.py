import csv
import json

import openpyxl
import polars as pl
import pyogrio
import pytest
import shapely
from pytest import approx

import tierod

NAMES = ["=1+1", "<script>alert(1)</script>", "@SUM(A1)", "-2+3", "<r><t>Ναός</t></r>"]


@pytest.fixture
def result():
    rows = {
        "=name": NAMES,
        "typology": ["Chiesa", "M1", "M1", "Piazza", "Torre"],
        "istat": ["084005"] * 5,
        "LON": ["-3.5", "-3.6", "-3.7", "-3.8", None],
        "LAT": ["40.5"] * 5,
        "fid": ["x"] * 5,
        "edifici": [1, 10, 30, 2, 1],
        "comune": ["A", "A", "B", "B", None],
    }
    return tierod.scenario(rows, intensity=8, by="Comune")


def test_every_row_and_column_of_the_input_is_kept_in_order(result):
    assert result.table["=name"].to_list() == NAMES
    assert result.table["input_typology"].to_list() == ["Chiesa", "M1", "M1", "Piazza", "Torre"]
    assert result.table["istat"][0] == "084005"


def test_equal_buildings_share_a_rank(result):
    assert result.table["rank"].to_list() == [3, 1, 1, None, 4]


def test_totals_weight_rows_by_their_buildings(result):
    # Mean damage and P5 of the church and of M1 at VIII are those of the worked inventory.
    totals = {row["comune"]: row for row in result.totals.iter_rows(named=True)}
    assert totals["A"]["mean_damage"] == approx((2.882 + 10 * 2.884) / 11, abs=5e-4)
    assert totals["A"]["buildings_d5"] == approx(0.0637 + 10 * 0.0423, abs=5e-4)
    assert (totals["B"]["buildings"], totals["B"]["unassessed_buildings"]) == (32, 2)
    assert totals[None]["rows"] == 1


def test_csv_has_the_mark_that_excel_needs_and_no_formula(result, tmp_path):
    result.save(tmp_path / "a.csv")
    text = (tmp_path / "a.csv").read_text(encoding="utf-8")
    header, *rows = csv.reader(text.removeprefix("\ufeff").splitlines())
    assert text.startswith("\ufeff'=name")
    assert [row[0] for row in rows] == ["'=1+1", NAMES[1], "'@SUM(A1)", "'-2+3", NAMES[4]]
    assert rows[0][header.index("LON")] == "-3.5"


def test_csv_for_continental_excel_has_decimal_commas_throughout(result, tmp_path):
    result.save(tmp_path / "a.csv", decimal_comma=True)
    first = (tmp_path / "a.csv").read_text(encoding="utf-8").splitlines()[1]
    assert ";-3,5;40,5;" in first
    assert "." not in first


def test_text_stays_text_in_a_workbook(result, tmp_path):
    result.save(tmp_path / "a.xlsx")
    book = openpyxl.load_workbook(tmp_path / "a.xlsx")
    cells = book["Buildings"]["A"]
    assert [cell.value for cell in cells] == ["=name", *NAMES]
    assert {cell.data_type for cell in cells} == {"s"}
    assert book["Buildings"]["D2"].value == -3.5
    assert book.sheetnames == ["Buildings", "Totals", "Method"]


@pytest.mark.parametrize("ending", [".gpkg", ".geojson"])
def test_gdal_reads_every_row_of_a_layer(result, tmp_path, ending):
    result.save(tmp_path / f"a{ending}")
    meta, _, shapes, fields = pyogrio.raw.read(tmp_path / f"a{ending}")
    columns = dict(zip(meta["fields"], fields, strict=True))
    assert meta["crs"] == "EPSG:4326"
    assert shapely.from_wkb(shapes[0]) == shapely.Point(-3.5, 40.5)
    assert shapes[4] is None
    assert list(columns["=name"]) == NAMES
    assert len(columns) == result.table.width
    assert columns["mean_damage"][0] == approx(2.882, abs=5e-4)


def test_footprints_stay_footprints(tmp_path):
    square = "POLYGON ((13 42, 13.001 42, 13.001 42.001, 13 42.001, 13 42))"
    tierod.scenario([{"tipo": "Torre", "wkt": square}], intensity=8).save(tmp_path / "a.gpkg")
    assert shapely.from_wkb(pyogrio.raw.read(tmp_path / "a.gpkg")[2][0]).equals(
        shapely.from_wkt(square)
    )


def test_parquet_and_json_hold_the_table(result, tmp_path):
    result.save(tmp_path / "a.parquet")
    result.save(tmp_path / "a.json")
    assert pl.read_parquet(tmp_path / "a.parquet").equals(result.table)
    assert json.loads((tmp_path / "a.json").read_bytes()) == result.table.to_dicts()


def test_a_write_that_fails_leaves_the_earlier_file_whole(tmp_path):
    target = tmp_path / "a.xlsx"
    target.write_text("earlier")
    with pytest.raises(tierod.InputError, match="Excel would cut"):
        tierod.scenario([{"tipo": "Torre", "storia": "x" * 40_000}], intensity=8).save(target)
    assert target.read_text() == "earlier"
    assert list(tmp_path.iterdir()) == [target]
