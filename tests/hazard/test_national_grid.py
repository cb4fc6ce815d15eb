import csv

import numpy as np
import polars as pl
import pyproj
import pytest
import shapely
import xlsxwriter
from pytest import approx
from support import DATA, GRID, SHARED, needs_data, write

import tierod
from tierod.formats.countries import countries
from tierod.hazard.grid import to_ed50
from tierod.hazard.islands import island_at

AQUILA = {"lon": 13.3995, "lat": 42.3499}


@needs_data
@pytest.mark.parametrize("name", ["ntc_grid.csv", "ntc_grid_two_header_rows.csv"])
def test_the_ministrys_workbook_is_met_from_both_layouts(name):
    published = pl.read_csv(DATA / "hazard/ntc_workbook_values.csv")
    for (years,), rows in published.group_by("TR"):
        found = tierod.national_hazard(
            rows["lon"], rows["lat"], years, grid=GRID.with_name(name), datum="ed50"
        )
        expected = rows.select("ag_g", "F0", "Tc_star_s").to_numpy()
        assert found.select("ag", "f0", "tc_star").to_numpy() == approx(expected, rel=2e-4)


@needs_data
def test_an_installed_spreadsheet_serves_later_commands(cli, tmp_path):
    rows = list(csv.reader(GRID.read_text().splitlines()))[1:]
    with xlsxwriter.Workbook(tmp_path / "tabella.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["ID", "LON", "LAT", *["TR", None, None] * 9])
        sheet.write_row(1, 3, ["ag", "Fo", "T*c"] * 9)
        for i, row in enumerate(rows, 2):
            sheet.write_row(i, 0, map(float, row[1:]))
    assert cli("site", "--install", "tabella.xlsx").code == 0

    # L'Aquila at 475 years, as the ministry's workbook gives it.
    place = ("--lon", AQUILA["lon"], "--lat", AQUILA["lat"])
    site = cli("site", *place, "--return-period", 475, "--soil", "b", "--json").json
    assert [site["ag"], site["tc_star"], site["soil_factor"]] == approx(
        [0.261, 0.347, 1.154], abs=6e-4
    )
    assert site["f0"] == approx(2.36, abs=5e-3)


@needs_data
def test_every_node_gives_its_own_values_unless_it_is_abroad():
    nodes = pl.read_csv(GRID)
    found = tierod.national_hazard(nodes["LON"], nodes["LAT"], 975, grid=GRID, datum="ed50")
    ok = found["status"] == "ok"
    assert ok.mean() > 0.95
    assert found["ag"].filter(ok).to_numpy() == approx(
        nodes["T975ag"].filter(ok).to_numpy() / 10, rel=1e-6
    )


@needs_data
def test_all_italian_land_has_a_hazard():
    lon, lat = np.random.default_rng(0).uniform((6.5, 35.4), (18.6, 47.1), (200_000, 2)).T
    ashore = shapely.contains_xy(countries()["Italy"], lon, lat)
    assert set(tierod.national_hazard(lon[ashore], lat[ashore], 475, grid=GRID)["status"]) == {"ok"}


@needs_data
def test_between_return_periods_a_node_is_interpolated_log_log():
    node = pl.read_csv(GRID).row(5000, named=True)
    found = tierod.national_hazard(
        node["LON"], node["LAT"], (475 * 975) ** 0.5, grid=GRID, datum="ed50"
    )
    assert found["ag"][0] == approx((node["T475ag"] * node["T975ag"]) ** 0.5 / 10)


@needs_data
@pytest.mark.parametrize(
    ("lon", "lat", "message"),
    [
        (8.95, 46.005, "outside Italy: Switzerland"),
        (9.16, 41.39, "outside Italy: France"),
        (12.0, 40.0, "at sea"),
        (42.35, 13.4, "look swapped"),
    ],
)
def test_a_site_abroad_or_at_sea_is_refused_by_name(lon, lat, message):
    with pytest.raises(tierod.InputError, match=message):
        tierod.site(lon=lon, lat=lat, grid=GRID)


@needs_data
@pytest.mark.parametrize(
    ("lon", "lat"), [(14.243, 40.551), (13.95, 40.74), (14.02, 40.76), (12.417, 45.486)]
)
def test_capri_ischia_procida_and_burano_are_on_the_grid(lon, lat):
    assert tierod.site(lon=lon, lat=lat, grid=GRID, soil="A")["warnings"] == []


@needs_data
def test_the_islands_constants_are_the_decrees():
    towns = {
        1: (9.11, 39.22),
        2: (13.43, 40.797),
        3: (15.505, 42.12),
        4: (14.58, 38.565),
        5: (14.955, 38.467),
    }
    for row in pl.read_csv(SHARED / "ntc-islands.csv").iter_rows(named=True):
        found = tierod.national_hazard(*towns[row["group"]], row["TR"]).row(0)
        assert found[:3] == approx((row["ag_g"], row["F0"], row["Tc_star_s"]))


def test_natural_earths_islands_fall_in_the_circles_and_the_mainland_outside():
    on_the_grid = shapely.multipoints(
        [(12.5, 42), (14, 37.5), (13.9, 40.73), (12.34, 45.44), (12.37, 45.41)]
    )
    for land in countries()["Italy"].geoms:
        islands = island_at(*np.array(land.exterior.coords).T)
        assert (islands < 0).all() if land.distance(on_the_grid) < 0.03 else (islands >= 0).all()


def test_the_datum_shift_is_that_of_proj():
    expected = pyproj.Transformer.from_crs(4326, 4230, always_xy=True).transform(13.4, 42.35)
    assert np.ravel(to_ed50(np.array([13.4]), np.array([42.35]))) == approx(expected, abs=1e-4)


def test_without_the_grid_the_message_says_what_it_is_and_what_else_to_do():
    with pytest.raises(
        tierod.InputError, match="Allegato B.*Consiglio Superiore.*--install.*--tc-star"
    ):
        tierod.site(**AQUILA)


@needs_data
@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda grid: grid.with_columns(pl.col("^T.*ag$") / 10), "seems to be in g"),
        (lambda grid: grid.head(-3), "10,748 nodes, not 10,751: rows are missing"),
        (lambda grid: grid.with_columns(ID="OBJECTID"), "OBJECTID will not do"),
        (lambda grid: grid.drop("T975F0"), "26 columns"),
        (lambda grid: grid.with_columns(grid["T72F0"].scatter(7, None)), 'line 9, column "T72F0"'),
    ],
)
def test_a_faulty_grid_is_refused_with_the_cause(tmp_path, change, message):
    path = write(tmp_path / "grid.csv", change(pl.read_csv(GRID)).write_csv())
    with pytest.raises(tierod.InputError, match=message):
        tierod.site(**AQUILA, grid=path)


@pytest.mark.parametrize(
    ("options", "years"),
    [
        ({"limit_state": "SLO"}, 30),
        ({"limit_state": "SLD"}, 50),
        ({}, 475),
        ({"limit_state": "slc"}, 975),
        ({"use_class": "III"}, 712),
        ({"limit_state": "SLC", "nominal_life": 100, "use_class": "IV"}, 2475),
        ({"limit_state": "SLA", "inspections": 4}, 201),
        ({"nominal_life": 10, "code": "ntc2008"}, 332),
        ({"nominal_life": 10}, 95),
        ({"limit_state": "NC"}, 2475),
        ({"limit_state": "DL"}, 225),
        ({"importance": "elevated", "use": "frequent", "limit_state": "SLD"}, 72),
    ],
)
def test_limit_states_have_the_return_periods_of_the_codes(options, years):
    assert tierod.site(lon=9.11, lat=39.22, **options)["return_period"] == approx(years, abs=1)


def test_a_site_off_a_foreign_coast_is_told_that_the_grid_is_italys():
    (status,) = tierod.national_hazard(23.6, 37.8, 475)["status"]
    assert status == "outside Italy, the only country on the national grid"
