"""The same three buildings, saved in the ways that people save them."""

import json
import zipfile

import numpy as np
import openpyxl
import pandas as pd
import polars as pl
import pyogrio
import pyproj
import pytest
import shapely
from pytest import approx
from support import CASES, write

import tierod

HEADER = ["nome", "tipo", "lon", "lat"]
ROWS = [
    ["Trinità", "Chiesa", 13.401, 42.35],
    ["Peñíscola", "Castillo", 13.5, 42.25],
    ["San Niccolò", "Torre", 13.25, 42.125],
]
CLEAN = "".join(",".join(map(str, row)) + "\n" for row in [HEADER, *ROWS])
ITALIAN = CLEAN.replace(",", ";").replace(".", ",")
RECORDS = [dict(zip(HEADER, row, strict=True)) for row in ROWS]


def read(source, **options):
    return tierod.scenario(tierod.read_inventory(source, **options), intensity=8).table


def assert_understood(source, **options):
    table = read(source, **options)
    assert table["nome"].str.strip_chars().to_list() == [row[0] for row in ROWS]
    assert table["typology"].to_list() == ["church", "castle", "tower"]
    assert table.select("lon", "lat").to_numpy() == approx(
        np.array([row[2:] for row in ROWS]), abs=1e-7
    )


@pytest.mark.parametrize(
    "encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252", "cp850", "mac-roman"]
)
def test_any_encoding_is_read(tmp_path, encoding):
    assert_understood(write(tmp_path / "a.csv", ITALIAN, encoding))


@pytest.mark.parametrize("encoding", ["cp1253", "cp737", "iso8859-7"])
def test_greek_code_pages_are_read(tmp_path, encoding):
    table = read(
        write(tmp_path / "a.csv", "Όνομα\nΙερός Ναός Αγίου Δημητρίου\nΚάστρο Άρτας\n", encoding)
    )
    assert table["typology"].to_list() == ["church", "castle"]
    assert table["Όνομα"][1] == "Κάστρο Άρτας"


@pytest.mark.parametrize(
    "text",
    [
        CLEAN.replace("\n", "\r\n"),
        CLEAN.replace("\n", "\r"),
        CLEAN.replace(",", "\t"),
        CLEAN.replace(",", "|"),
        CLEAN.replace(",", ", "),
        CLEAN.replace("\n", ",\n"),
        CLEAN.replace("\n", "\n\n"),
        CLEAN.replace("\n", "\n,,,\n"),
        CLEAN.replace("tipo,lon,lat", " TIPO ,Longitudine (°),LATITUDINE"),
        CLEAN.replace("42.35", "42.35°").replace("42.125", "42°07'30\"N"),
        CLEAN.rstrip("\n"),
        "Elenco dei beni, 2020\n\n" + CLEAN,
        "Comune:;Norcia;;\n;;;\n" + ITALIAN,
        "sep=;\n" + ITALIAN,
        "".join(
            ",".join(f'"{cell}"' for cell in line.split(";")) + "\n"
            for line in ITALIAN.splitlines()
        ),
    ],
)
def test_any_layout_of_text_is_read(tmp_path, text):
    assert_understood(write(tmp_path / "a.csv", text))


@pytest.mark.parametrize(
    ("cell", "name"),
    [
        ('"La ""Rocca"""', 'La "Rocca"'),
        ('"La \\"Rocca\\""', 'La "Rocca"'),
        ('"a\nb"', "a\nb"),
        ('12" wall', '12" wall'),
    ],
)
def test_quotes_in_cells_lose_no_row(tmp_path, cell, name):
    table = read(write(tmp_path / "a.csv", f"nome,tipo\n{cell},Torre\n{cell},Rocca\n"))
    assert table["nome"].to_list() == [name, name]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('nome,tipo\nA,Torre\n"B,Torre\nC,Torre\n', "line 3: a double quote"),
        ("nome,tipo,lon\nA,Torre,13\nB,Torre,13,5\n", "line 3: 4 cells under a header of 3"),
        ("nome,tipo\n", "no rows"),
        ("\n\n", "empty"),
        ("tipo;edifici\nM1;1.250\nM2;30\n", "--decimal-mark"),
        ("tipo," + ",".join(["x"] * 2000) + "\nM1\n", "the limit is 2,000"),
    ],
)
def test_text_that_cannot_be_read_safely_is_refused_with_the_cause(tmp_path, text, message):
    with pytest.raises(tierod.InputError, match=message):
        read(write(tmp_path / "a.csv", text))


@pytest.mark.parametrize(
    ("counts", "options", "total"),
    [
        ("1.250|30", {"decimal_mark": ","}, 1280),
        ("1.250|2,5", {}, 1252.5),
        ("1.250|2.5", {}, 3.75),
        ("1 250|1.000.000", {}, 1001250),
    ],
)
def test_thousands_are_told_from_decimals(tmp_path, counts, options, total):
    path = write(
        tmp_path / "a.csv", "tipo;edifici\n" + "".join(f"M1;{n}\n" for n in counts.split("|"))
    )
    assert (
        tierod.scenario(tierod.read_inventory(path, **options), intensity=8).overall["buildings"]
        == total
    )


def workbook(path, **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(path)
    return path


def test_a_workbooks_table_is_found_under_a_title_on_its_second_sheet(tmp_path):
    table = [[], ["Elenco"], [], [None, *HEADER], *([None, *row] for row in ROWS)]
    assert_understood(workbook(tmp_path / "a.xlsx", Note=[["Leggimi"]], Beni=table))


def test_text_far_down_a_column_of_numbers_is_kept(tmp_path):
    rows = [["tipo", "intensity"], *[["M1", 7]] * 1500, ["M1", "IX"]]
    table = tierod.scenario(workbook(tmp_path / "a.xlsx", Beni=rows)).table
    assert table["intensity"][-2:].to_list() == [7, 9]


def test_two_like_sheets_need_a_choice(tmp_path):
    path = workbook(tmp_path / "a.xlsx", AQ=[HEADER, ROWS[0]], TE=[HEADER, *ROWS])
    with pytest.raises(tierod.InputError, match="AQ, TE.*--layer"):
        read(path)
    assert_understood(path, layer="te")


def test_a_stray_cell_at_the_far_corner_is_refused_before_it_fills_the_memory(tmp_path):
    book = openpyxl.load_workbook(workbook(tmp_path / "a.xlsx", Beni=[HEADER, *ROWS]))
    book.active["XFD1048576"] = "x"
    book.save(tmp_path / "a.xlsx")
    with pytest.raises(tierod.InputError, match="stray cells"):
        read(tmp_path / "a.xlsx")


@pytest.mark.parametrize("name", ["three.xls", "three.ods"])
def test_workbooks_saved_by_libreoffice_are_read(name):
    assert_understood(CASES / name)


def test_parquet_is_read(tmp_path):
    pl.DataFrame(RECORDS).write_parquet(tmp_path / "a.parquet")
    assert_understood(tmp_path / "a.parquet")


def test_geoparquet_is_read(tmp_path):
    shapes = shapely.to_wkb(shapely.points([row[2:] for row in ROWS])).tolist()
    geo = {"primary_column": "g", "columns": {"g": {"encoding": "WKB"}}}
    frame = pl.DataFrame(RECORDS).drop("lon", "lat").with_columns(g=pl.Series(shapes))
    frame.write_parquet(tmp_path / "a.parquet", metadata={"geo": json.dumps(geo)})
    assert_understood(tmp_path / "a.parquet")


def feature(name, kind, lon, lat):
    point = {"type": "Point", "coordinates": [lon, lat]}
    return {"type": "Feature", "geometry": point, "properties": {"nome": name, "tipo": kind}}


@pytest.mark.parametrize(
    "text",
    [
        json.dumps(RECORDS),
        json.dumps({"count": 3, "results": RECORDS}),
        "\n".join(map(json.dumps, RECORDS)),
        json.dumps({"type": "FeatureCollection", "features": [feature(*row) for row in ROWS]}),
        json.dumps([{"nome": n, "tipo": t, "place": {"lon": x, "lat": y}} for n, t, x, y in ROWS]),
        json.dumps([{"nome": n, "tipo": t, "wkt": f"POINT ({x} {y})"} for n, t, x, y in ROWS]),
    ],
)
def test_json_is_read(tmp_path, text):
    assert_understood(write(tmp_path / "a.json", text))


@pytest.mark.parametrize("table", [RECORDS, pl.DataFrame(RECORDS), pd.DataFrame(RECORDS)])
def test_tables_in_python_are_read(table):
    assert_understood(table)


def write_footprints(path, **options):
    to_utm = pyproj.Transformer.from_crs(4326, 32633, always_xy=True)
    centres = shapely.points([to_utm.transform(*row[2:]) for row in ROWS])
    fields = [np.array([row[i] for row in ROWS], dtype=object) for i in (0, 1)]
    shapes = shapely.to_wkb(shapely.buffer(centres, 10))
    pyogrio.raw.write(
        path, shapes, fields, HEADER[:2], geometry_type="Polygon", crs="EPSG:32633", **options
    )
    return path


@pytest.mark.parametrize("name", ["a.gpkg", "a.shp"])
def test_projected_footprints_are_read(tmp_path, name):
    assert_understood(write_footprints(tmp_path / name))


@pytest.mark.parametrize("encoding", ["UTF-8", "CP1252"])
def test_a_zipped_shapefile_that_states_no_encoding_is_read(tmp_path, encoding):
    write_footprints(tmp_path / "a.shp", encoding=encoding)
    with zipfile.ZipFile(tmp_path / "a.zip", "w") as archive:
        for ending in ("shp", "shx", "dbf", "prj"):
            archive.write(tmp_path / f"a.{ending}", f"beni/a.{ending}")
    assert_understood(tmp_path / "a.zip")


def test_a_zip_bomb_is_refused(tmp_path):
    with zipfile.ZipFile(tmp_path / "a.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("a.shp", bytes(70 * 2**20))
    with pytest.raises(tierod.InputError, match="expands to 70 MiB"):
        read(tmp_path / "a.zip")


@pytest.mark.parametrize("ending", ["xlsx", "parquet", "json", "gpkg", "shp", "zip", "docx"])
def test_a_damaged_file_is_refused_by_name(tmp_path, ending):
    path = tmp_path / f"broken.{ending}"
    path.write_bytes(b"PK\x03\x04" + bytes(range(256)))
    with pytest.raises(tierod.InputError, match="broken"):
        read(path)
