import numpy as np
import polars as pl
import pytest
from pytest import approx
from scipy.stats import norm
from support import DATA, grades, lognormal_function, needs_data, write, write_fragility, write_grid

import tierod
from tierod.core.tables import PUBLISHED
from tierod.hazard.sampling import Sampler
from tierod.hazard.shakemap import ShakeMap

MEDIANS = np.array([0.05, 0.1, 0.2, 0.4, 0.8])
ASSETS = {
    "taxonomy": ["t1"] * 3,
    "lon": [13.001, 13.5, 15],
    "lat": [42.0] * 3,
    "number": [10, 2, 1],
    "structural": [100, 50, 1],
}


@pytest.fixture
def job(tmp_path):
    fields = "#,,\"generated_by='x'\"\nevent_id,gmv_PGA,custom_site_id\n"
    fields += "0,0.1,a\n0,0.3,b\n7,0.4,a\n9,0.2,a\n9,0.2,b\n"
    return {
        "fields": write(tmp_path / "f.csv", fields),
        "sites": write(tmp_path / "s.csv", "custom_site_id,lon,lat\na,13,42\nb,13.5,42\n"),
        "fragility": write_fragility(tmp_path / "f.xml", lognormal_function("t1", MEDIANS, 0.6)),
    }


def reached(pga):
    return norm.cdf(np.log(pga / MEDIANS) / 0.6) if pga else np.zeros(5)


def test_fields_give_each_rows_mean_and_the_percentiles_of_the_totals(job):
    result = tierod.scenario(ASSETS, **job)
    by_event = np.array([[reached(a), reached(b)] for a, b in ((0.1, 0.3), (0.4, 0), (0.2, 0.2))])
    assert result.table["unusable"][:2].to_list() == approx(by_event[:, :, 2].mean(axis=0))
    assert result.table["status"][2] == "no site within 15 km"

    unusable = by_event[:, :, 2] @ [10, 2]
    loss = by_event @ np.diff([0, 0.02, 0.1, 0.3, 0.6, 1]) @ [100, 50]
    intact = (1 - by_event[:, :, 0]) @ [10, 2]
    for name, totals in (
        ("unusable_buildings", unusable),
        ("loss", loss),
        ("buildings_d0", intact),
    ):
        found = [result.overall[f"{name}{suffix}"] for suffix in ("", "_q05", "_q50", "_q95")]
        assert found == approx([totals.mean(), *np.percentile(totals, [5, 50, 95])])


def test_one_field_of_intensity_gives_what_that_intensity_does(job):
    write(job["fields"], "event_id,site_id,gmv_MMI\n0,a,8\n")
    rows = {"typology": ["church", "church"], "lon": [13, 13.5], "lat": [42, 42]}
    table = tierod.scenario(rows, fields=job["fields"], sites=job["sites"]).table
    assert table["mean_damage"].to_list() == approx([2.882, 0], abs=5e-4)


@pytest.mark.parametrize(
    ("fields", "message"),
    [
        ("event_id,site_id,gmv_PGA\n0,zz,0.1\n", 'line 2: site "zz"'),
        ("event_id,site_id,gmv_PGA\n0,a,0.1\n0,a,0.2\n", "more than once"),
        ("event_id,site_id,gmv_PGA\n0,a,-1\n", "line 2"),
        ("event_id,site_id,gmv_SA(0.3)\n0,a,0.1\n", "needs PGA"),
        ("site_id,gmv_PGA\na,0.1\n", "event_id"),
    ],
)
def test_faulty_fields_are_refused_with_the_cause(job, fields, message):
    write(job["fields"], fields)
    with pytest.raises(tierod.InputError, match=message):
        tierod.scenario(ASSETS, **job)


def test_a_continuous_function_keeps_openquakes_limits(tmp_path):
    limits = 'imt="PGA" minIML="0.01" maxIML="0.5" noDamageLimit="0.02"'
    path = write_fragility(tmp_path / "f.xml", lognormal_function("church", MEDIANS, 0.6, limits))
    table = tierod.scenario(
        {"tipo": ["Chiesa"] * 3 + ["Torre"], "pga": [0.02, 0.03, 2, 1]}, fragility=path
    ).table
    assert table["mean_damage"][:3].to_list() == approx(
        [0, reached(0.03).sum(), reached(0.5).sum()]
    )
    assert table["status"][3] == "no fragility function: Torre"


def test_a_discrete_function_is_straight_between_and_flat_above(tmp_path):
    function = (
        '<fragilityFunction id="x" format="discrete"><imls imt="MMI">6 8</imls>'
        '<poes ls="a">0.2 0.8</poes><poes ls="b">0 0.4</poes></fragilityFunction>'
    )
    path = write_fragility(tmp_path / "f.xml", function, "a b")
    result = tierod.scenario({"taxonomy": ["x"] * 2, "intensity": [7, 10]}, fragility=path)
    assert [grades(row)[:3] for row in result.table.to_dicts()] == [
        approx([0.5, 0.3, 0.2]),
        approx([0.2, 0.4, 0.4]),
    ]
    assert "2 limit states" in result.warnings[0]


@pytest.mark.parametrize(
    "assets",
    [
        "e.csv",
        '<asset id="a" taxonomy="A" number="4" area="100"><location lon="13" lat="42"/>'
        '<costs><cost type="structural" value="2"/></costs></asset>',
    ],
)
def test_an_exposure_gives_each_rows_whole_value(tmp_path, assets):
    write(tmp_path / "e.csv", "id,lon,lat,taxonomy,number,area,structural\na,13,42,A,4,100,2\n")
    conversions = '<area type="per_asset"/>'
    conversions += '<costTypes><costType name="structural" type="per_area"/></costTypes>'
    body = f"<conversions>{conversions}</conversions><assets>{assets}</assets>"
    model = f"<nrml><exposureModel>{body}</exposureModel></nrml>"
    assert (
        tierod.scenario(write(tmp_path / "e.xml", model), intensity=8).table["value"][0]
        == 4 * 100 * 2
    )


@pytest.mark.parametrize("model", [{}, {"method": "capacity"}])
def test_an_exported_job_read_back_gives_the_same_totals(tmp_path, model):
    rows = {
        "typology": ["church", "M3", "RC2"],
        "lon": [13.4, 13.5, 13.6],
        "lat": [42.3] * 3,
        "number": [1, 20, 5],
    }
    result = tierod.scenario(rows, earthquake=(6.8, 13.4, 42.3), **model)
    result.save_openquake(tmp_path)
    files = {"fields": "fields.csv", "sites": "sites.csv", "fragility": "fragility.xml"}
    again = tierod.scenario(
        tmp_path / "exposure.xml", **{k: tmp_path / name for k, name in files.items()}
    )
    names = [f"buildings_d{grade}" for grade in range(6)]
    assert [again.overall[n] for n in names] == approx(
        [result.overall[n] for n in names], rel=0.005
    )


def test_sampled_scatter_is_standard_normal_with_the_stated_correlation():
    shakemap = ShakeMap("", 0, -0.1, 0.2, 0.1, {"PGA": np.ones((21, 21))})
    fields = np.array(list(Sampler(shakemap, shakemap, 3000, 1).scatter(PUBLISHED)))
    assert (fields.mean(), fields.std()) == approx((0, 1), abs=0.03)
    for nodes in (1, 3, 20):
        expected = 0.25 + 0.75 * np.exp(-3 * nodes * 1.112 / 8.5)
        assert (fields[:, :, 0] * fields[:, :, nodes]).mean() == approx(expected, abs=0.03)


def test_samples_meet_the_closed_form_and_follow_their_seed(job, tmp_path):
    grid = write_grid(
        tmp_path / "grid.xml", {"PGA": ("%g", lambda *_: 20), "STDPGA": ("ln", lambda *_: 0.5)}
    )

    def sampled(rows, seed):
        return tierod.scenario(
            rows, shakemap=grid, samples=4000, seed=seed, fragility=job["fragility"]
        ).table["mean_damage"]

    expected = norm.cdf(np.log(0.2 / MEDIANS) / np.hypot(0.6, 0.5)).sum()
    both = sampled(pl.DataFrame(ASSETS).head(2), 1)
    assert both[1] == approx(expected, abs=0.04)
    assert (
        sampled(pl.DataFrame(ASSETS)[1], 1)[0] == both[1] != sampled(pl.DataFrame(ASSETS)[1], 2)[0]
    )


@needs_data
@pytest.mark.parametrize(
    ("name", "lon", "lat"), [("salo2004_usgs", 10.52, 45.61), ("durres2019_ingv", 19.45, 41.32)]
)
def test_published_maps_are_sampled(cli, tmp_path, name, lon, lat):
    path = write(tmp_path / "a.csv", f"tipo,lon,lat\nChiesa,{lon},{lat}\n")
    command = ("scenario", path, "--shakemap", DATA / "shakemap" / name / "grid.xml", "--json")
    sampled = cli(*command, "--samples", 300, "-o", "a.html").json["overall"]
    assert sampled["mean_damage_q05"] < sampled["mean_damage_q50"] < sampled["mean_damage_q95"]
    assert sampled["mean_damage_q50"] == approx(
        cli(*command).json["overall"]["mean_damage"], abs=0.15
    )


def test_a_site_written_as_a_float_is_the_same_site(tmp_path):
    fields = write(tmp_path / "f.csv", "event_id,site_id,gmv_PGA\n0,0.0,0.1\n0,10.0,0.3\n")
    sites = write(tmp_path / "s.csv", "site_id,lon,lat\n10,13,42\n0,14,42\n")
    rows = [{"typology": "church", "lon": lon, "lat": 42} for lon in (13, 14)]
    found = tierod.scenario(rows, fields=fields, sites=sites).table["pga"]
    assert found.to_list() == approx([0.3, 0.1])
