import numpy as np
import pytest
from pytest import approx
from scipy.integrate import quad
from scipy.stats import binom
from support import CASES, DATA, GRID, lognormal_function, needs_data, write, write_fragility

import tierod

MEDIANS, BETA = np.array([0.1, 0.15, 0.3, 0.5, 0.9]), 0.5
ASSET = [{"taxonomy": "t", "lon": 13, "lat": 42, "value": 1000}]


def rates(row):
    return [row[f"rate_d{grade}"] for grade in range(1, 6)]


def write_curve(path, levels, yearly, years=1, measure="PGA"):
    chances = ",".join(map(str, -np.expm1(-years * np.asarray(yearly))))
    header = ",".join(f"poe-{level}" for level in levels)
    return write(
        path, f"#,investigation_time={years}.0 imt='{measure}'\nlon,lat,{header}\n13,42,{chances}\n"
    )


@pytest.mark.parametrize(("slope", "highest", "years"), [(2, 5, 50), (3, 5, 1), (2.5, 1, 1)])
def test_a_power_law_hazard_and_a_lognormal_fragility_meet_the_closed_form(
    tmp_path, slope, highest, years
):
    levels = np.geomspace(0.005, highest, 12)
    curve = write_curve(tmp_path / "c.csv", levels, (0.15 / levels) ** slope / 475, years)
    fragility = write_fragility(tmp_path / "f.xml", lognormal_function("t", MEDIANS, BETA))
    row = tierod.risk(ASSET, curves=curve, fragility=fragility, years=30).table.row(0, named=True)

    expected = (0.15 / MEDIANS) ** slope / 475 * np.exp((slope * BETA) ** 2 / 2)
    assert rates(row) == approx(expected, rel=0.01)
    assert row["unusable"] == approx(1 - np.exp(-30 * expected[2]), rel=0.01)
    assert row["yearly_loss"] == approx(
        1000 * expected @ np.diff([0, 0.02, 0.1, 0.3, 0.6, 1]), rel=0.01
    )
    assert row["pga"] == approx(0.15, rel=0.01)


def test_the_national_hazard_meets_a_quadrature_of_the_decrees_figures():
    years = np.array([30, 50, 72, 101, 140, 201, 475, 975, 2475])
    lipari = np.array([0.0618, 0.0817, 0.0983, 0.1166, 0.1354, 0.158, 0.22, 0.2823, 0.3746])
    last_slope = np.log(lipari[-1] / lipari[-2]) / np.log(2475 / 975)

    def heavy_damage(log_years):
        within = np.interp(log_years, np.log(years), np.log(lipari))
        pga = np.exp(within + last_slope * max(log_years - np.log(2475), 0))
        mean = 2.5 * (
            1 + np.tanh((5 + np.log(pga / 0.03) / np.log(1.8) + 6.25 * 0.62 - 13.1) / 2.3)
        )
        return binom.sf(2, 5, mean / 5) * np.exp(-log_years)

    result = tierod.risk([{"typology": "palace", "lon": 14.955, "lat": 38.467}], soil="A")
    assert result.table["rate_d3"][0] == approx(
        quad(heavy_damage, np.log(30), 25, points=np.log(years[1:]))[0], rel=0.005
    )


def test_a_curve_that_ends_in_zero_and_starts_certain_is_taken_between(tmp_path):
    curve = write_curve(tmp_path / "c.csv", [5, 6, 11, 12], [np.inf, 0.01, 0.01, 0], measure="MMI")
    row = tierod.risk([{"typology": "church", "lon": 13, "lat": 42}], curves=curve).table.row(
        0, named=True
    )
    chance = quad(
        lambda i: binom.sf(4, 5, 0.5 * (1 + np.tanh((i + 6.25 * 0.89 - 13.1) / 3))), 11, 12
    )[0]
    assert row["rate_d5"] == approx(0.01 * chance, rel=1e-3)


@needs_data
@pytest.mark.parametrize("method", ["macroseismic", "capacity"])
def test_the_grid_ranks_the_worked_inventory(cli, method):
    done = cli(
        "risk",
        CASES / "inventory.csv",
        "--grid",
        GRID,
        "--method",
        method,
        "--json",
        "-o",
        "a.html",
        "-o",
        "a.xlsx",
    )
    rows = done.json["rows"]
    assert rows[1]["rank"] == 1
    assert rows[0]["pga"] == approx(0.261, abs=0.002)  # L'Aquila at 475 years.
    assert all(
        rates(row) == sorted(rates(row), reverse=True) and row["rate_d1"] < 1 / 30 for row in rows
    )


@needs_data
def test_curves_of_a_measure_that_the_model_cannot_use_are_refused():
    rows = [{"typology": "M3", "lon": 13.18, "lat": 46.1}]
    assert (
        tierod.risk(rows, curves=DATA / "hazard/hazard_curve-mean-PGA_36.csv").table["status"][0]
        == "ok"
    )
    with pytest.raises(tierod.InputError, match=r"only SA\(0.2\)"):
        tierod.risk(rows, curves=DATA / "hazard/hazard_curve-mean-SA(0.2)_36.csv")


def test_ground_columns_are_warned_of_only_where_they_change_nothing(tmp_path):
    rows = [{"typology": "church", "lon": 9.11, "lat": 39.22, "suolo": "C", "topografia": "T2"}]
    curve = write(tmp_path / "c.csv", "tr,ag\n30,0.079\n475,0.261\n2475,0.452\n")

    def unused(result):
        return [text.split('"')[1] for text in result.warnings if "was not used" in text]

    assert unused(tierod.risk(rows, curves=curve)) == ["suolo", "topografia"]
    assert unused(tierod.scenario(rows, pga=0.2)) == ["suolo", "topografia"]
    assert unused(tierod.scenario(rows, pga=0.2, code="ec8-type1")) == []
    assert unused(tierod.risk(rows)) == []
    waived = tierod.read_inventory(rows, columns={"soil": ""})
    assert unused(tierod.scenario(waived, pga=0.2)) == ["topografia"]


@pytest.mark.parametrize(
    "text", ["TR;ag\n30;0,079\n2.475;0,452\n", "TR [anni];ag [g/10]\n30;0,79\n2475;4,52\n"]
)
def test_a_hazard_table_is_read_as_italians_write_it(tmp_path, text):
    found = tierod.life(0.4519999, curves=write(tmp_path / "c.csv", text))
    assert found["return_period"] == approx(2475, rel=1e-5)


def test_an_unclear_mark_in_a_hazard_table_is_given_a_mend_that_applies(tmp_path):
    with pytest.raises(tierod.InputError, match="Write it with no thousands mark"):
        tierod.life(0.2, curves=write(tmp_path / "c.csv", "TR;ag (gal)\n30;79\n2.475;452\n"))
