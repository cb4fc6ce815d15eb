from math import exp, log, pi, sqrt

import numpy as np
import pytest
from pyntc.actions.seismic import elastic_response_spectrum
from pytest import approx
from support import write

import tierod
from tierod.building.inputs.attachments import Attachments, demand_of
from tierod.hazard.near_fault import log_amplification
from tierod.jobs.building.loading import load

PERIODS = np.linspace(0, 4, 81)
LEMNOS = {"zone": "Z2", "importance": 1.2, "soil": "B"}


def column(name, periods, **options):
    return [row[name] for row in tierod.site(periods=periods, **options)["spectrum"]]


@pytest.mark.parametrize("soil", "ABCDE")
@pytest.mark.parametrize(
    ("ag", "topography", "damping"), [(0.05, "T1", 5), (0.26, "T2", 10), (0.45, "T4", 40)]
)
def test_the_ntc_spectrum_agrees_with_norma_ntc(soil, ag, topography, damping):
    ours = column(
        "sa",
        PERIODS,
        ag=ag,
        f0=2.4,
        tc_star=0.33,
        soil=soil,
        topography=topography,
        damping=damping,
    )
    assert ours == approx(
        elastic_response_spectrum(PERIODS, ag, 2.4, 0.33, soil, topography, damping)
    )


def test_the_eurocode_spectrum_is_the_one_that_spyrakos_describes():
    pga = 0.24 * 1.2 * 1.2
    shape = [1, 2.5, 2.5, 2.5 * 0.5, 2.5 * 0.5 * 2 / 16]
    assert column("sa", [0, 0.15, 0.5, 1, 4], **LEMNOS) == approx(pga * np.array(shape))
    assert column("sd", [2, 4], **LEMNOS) == approx([pga * 9.80665 * 2.5 / (4 * pi**2)] * 2)


def test_design_spectra_divide_the_plateau_and_keep_their_start_and_floor():
    assert column("design", [0, 0.3, 4], ag=0.3, code="ec8-type1", q=3) == approx([0.2, 0.25, 0.06])
    assert column("design", [0, 0.3, 4], ag=0.3, code="opcm3274", q=3) == approx([0.3, 0.25, 0.06])


@pytest.mark.parametrize(("code", "start"), [("ntc2008", 0.25), ("ntc2018", 0.25 * 1.35 * 0.5)])
def test_the_vertical_ntc_spectrum_ignores_the_soil(code, start):
    plateau = 0.25 * 1.35 * 2.4 * 0.5
    found = column(
        "vertical", [0, 0.1, 0.3], ag=0.25, f0=2.4, tc_star=0.3, soil="C", code=code, vertical=True
    )
    assert found == approx([start, plateau, plateau / 2])


def test_topography_fades_down_the_slope():
    site = tierod.site(ag=0.2, code="ec8-type2", topography="T4", relative_height=0.5)
    assert site["soil_factor"] == approx(1.2)


def test_the_2006_rules_scale_ag_by_table_2_1_and_by_2_5_for_damage():
    rules = {"ag": 0.25, "importance": "average", "use": "frequent"}
    assert tierod.site(**rules)["ag"] == approx(0.25 * 0.8)
    assert tierod.site(**rules, limit_state="SLD")["ag"] == approx(0.25 * 0.8 / 2.5)


def test_the_floor_spectrum_of_chapter_7_follows_eq_7_29():
    ag, period, corner, td, height = 0.2, 0.6, 0.4, 2, 0.5
    zeta = lambda t: 1 / (1 + (period / corner - 1) * t / period)  # noqa: E731
    displacements = [
        ag * zeta(0.6) * 0.6**2 * (3 * (1 + height) - 0.5),
        1.5 * ag * zeta(1.2) * period * 1.2 * (1.9 + 2.4 * height),
        1.5 * ag * zeta(td) * period * td * (1.9 + 2.4 * height),
    ]
    periods = np.array([0.6, 1.2, 3])
    found = column("floor_lagomarsino", periods, ag=ag, code="ec8-type1", floor=(6, 12, period, 3))
    assert found * periods**2 == approx(displacements)


def test_the_circolares_floor_spectrum_starts_at_the_floors_peak_and_stays_over_the_ground():
    floor_peak = 0.5 * (9 / 7) * 0.5 * sqrt(1.01)
    found = column(
        "floor_circolare", [0, 0.3, 1.5], ag=0.2, code="ec8-type1", floor=(6, 12, 0.3, 3)
    )
    assert found == approx([floor_peak, floor_peak * 1.1 / sqrt(0.05), 0.5 * 0.4 / 1.5])


@pytest.mark.parametrize(
    "text",
    [
        "period,sa\n0,0.2\n0.2,0.5\n0.5,0.5\n2,0.125\n",
        "Spettro di sito\nT [s];Se [g]\n0;0,2\n0,2;0,5\n0,5;0,5\n2;0,125\n",
        "0 0.2\n0.2 0.5\n0.5 0.5\n2 0.125\n",
        "0,0.2\n0.2,0.5\n0.5,0.5\n2,0.125\n",
        "T,sa (m/s2)\n0,1.96133\n0.2,4.903325\n0.5,4.903325\n2,1.22583\n",
    ],
)
def test_a_users_table_is_followed_straight_between_its_points(tmp_path, text):
    path = write(tmp_path / "s.csv", text)
    assert column("sa", [0.1, 0.4], spectrum=path) == approx([0.35, 0.5])
    assert tierod.site(spectrum=path)["tc"] == approx(0.5)
    with pytest.raises(tierod.InputError, match="0 to 2 s"):
        column("sa", [3], spectrum=path)


def test_the_csv_of_a_site_is_a_spectrum_and_its_figures_are_written(cli, tmp_path):
    assert cli("site", "--zone", "z3", "-o", "s.csv", "-o", "s.png", "-o", "s.svg").code == 0
    assert column("sa", [0.3], spectrum=tmp_path / "s.csv") == approx([0.36 * 2.5])
    assert (tmp_path / "s.png").read_bytes().startswith(b"\x89PNG")
    assert "<svg" in (tmp_path / "s.svg").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("layers", "code", "soil"),
    [
        ("thickness,vs\n10,200\n20,600", "ntc2018", "C"),  # 30 / (10/200 + 20/600) is just 360.
        ("thickness,vs\n5,200\n25,600", "ntc2018", "B"),
        ("thickness,vs\n2,200\n,900", "ntc2018", "A"),
        ("thickness,vs\n25,300\n,900", "ntc2018", "E"),
        ("thickness,vs\n25,300\n,900", "ntc2008", "C"),
        ("spessore;NSPT;cu (kPa)\n15;60;\n15;;50", "opcm3274", "D"),
        ("thickness,nspt,cu\n15,20,\n15,,0.3", "opcm3274", "C"),
    ],
)
def test_the_ground_type_follows_the_profile_and_the_worse_class_governs(
    tmp_path, layers, code, soil
):
    profile = write(tmp_path / "p.csv", layers)
    assert tierod.site(lon=9.11, lat=39.22, code=code, profile=profile)["soil"] == soil


@pytest.mark.parametrize(
    ("layers", "message"), [("12,300", "ends at 12 m"), ("30,80", "its own study")]
)
def test_a_profile_that_gives_no_type_says_why(tmp_path, layers, message):
    with pytest.raises(tierod.InputError, match=message):
        tierod.site(zone="Z1", profile=write(tmp_path / "p.csv", "thickness,vs\n" + layers))


def test_a_known_pulse_raises_any_spectrum_in_a_narrow_band():
    periods = [0, exp(-0.127)]
    options = {"ag": 0.2, "code": "ec8-type1", "magnitude": 6.5, "pulse_period": 1}
    ratio = np.divide(column("near_fault", periods, **options), column("sa", periods, **options))
    assert ratio == approx([exp(0.058), exp(1.131 + 0.058)], rel=0.01)


def test_an_unknown_pulse_period_gives_the_mean_and_sigma_of_a_simulation():
    draws = log_amplification(
        1.5, np.random.default_rng(0).lognormal(-5.73 + 0.99 * 6.5, 0.56, 200_000)
    )
    row = tierod.site(ag=0.2, code="ec8-type1", magnitude=6.5, periods=[1.5])["spectrum"][0]
    assert log(row["near_fault"] / row["sa"]) == approx(draws.mean(), abs=0.005)
    assert log(row["near_fault_high"] / row["near_fault"]) == approx(draws.std(), abs=0.005)


def test_spyrakoss_scenario_is_one_command(cli):
    import pygmm

    options = (
        "--zone Z2 --importance 1.2 --soil B --magnitude 6.5 --distance 1,5 --along 10 --periods 0"
    )
    site = cli("site", *options.split(), "--json").json
    chances = [1 / (1 + exp(0.642 + 0.167 * r - 0.075 * 10)) for r in (1, 5)]
    assert [fault["pulse_probability"] for fault in site["near_fault"]] == approx(chances)
    base = pygmm.BooreStewartSeyhanAtkinson2014(
        pygmm.Scenario(mag=6.5, dist_jb=5, v_s30=540, mechanism="SS")
    )
    assert site["spectrum"][0]["near_fault_5km"] == approx(base.pga * exp(0.058))


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({}, "exactly one way"),
        ({"ag": 0.2}, "--f0 and --tc-star"),
        ({"ag": 2.4, "code": "ec8-type1"}, "0.001 to 1.5 g"),
        ({"lon": 9.11, "lat": 39.22, "return_period": 10}, "30 to 2475"),
        ({"zone": "Z2", "soil": "F"}, "soil"),
        ({"zone": "Z2", "importance": "average"}, "--use"),
    ],
)
def test_an_action_that_is_not_fully_stated_is_refused(options, message):
    with pytest.raises(tierod.InputError, match=message):
        tierod.site(**options)


def warned(words, **options):
    return [text for text in tierod.site(periods=[0], **options)["warnings"] if words in text]


def test_a_nominal_life_and_use_class_scale_a_zone_without_a_limit_state():
    years = -100 * 2 / log(0.9)
    scaled = tierod.site(zone="Z2", nominal_life=100, use_class="IV")
    assert scaled["ag"] == approx(0.24 * (years / 475) ** (1 / 3))
    assert tierod.site(zone="Z2")["ag"] == tierod.site(zone="Z2", use_class="2")["ag"] == 0.24


def test_importance_is_not_counted_twice():
    with pytest.raises(tierod.InputError, match="say the same thing"):
        tierod.site(lon=9.11, lat=39.22, use_class="IV", importance=1.4)


def test_a_scaled_zone_says_what_return_period_life_would_give():
    # Spyrakos, eq. 2, at the ag of 2475 years by the cube root.
    ag = 0.24 * (-50 / log(0.98) / 475) ** (1 / 3)
    years = (ag / 0.8 * 1000 / 10**1.739) ** (1 / 0.264)
    assert warned(f"return period of {years:.0f} years", zone="Z2", limit_state="NC")
    assert not warned("tierod life", zone="Z2")


def test_a_floor_spectrum_below_the_grounds_is_warned_of():
    assert warned("between 0.00 and 0.30 s", zone="Z2", floor=(0, 12, 0.3, 3))
    assert not warned("ground's governs", zone="Z2", floor=(9, 12, 0.3, 3))


def test_a_near_fault_band_of_no_width_is_explained():
    assert warned("equal the mean", zone="Z2", magnitude=6.5, pulse_period=2)
    assert not warned("equal the mean", zone="Z2", magnitude=6.5)


def test_an_spt_refusal_counts_as_just_over_its_blows(tmp_path):
    profile = write(tmp_path / "p.csv", "thickness,nspt\n10,12\n20,>50\n")
    found = tierod.site(zone="Z2", profile=profile)["profile"]["nspt"]
    assert found == approx(30 / (10 / 12 + 20 / 51))


def test_under_ntc_2018_a_measured_vs_counts_beside_layers_that_have_only_blows(tmp_path):
    """Eq. 3.2.1. The lower layer's 50 blows are the limit of type B, whose Vs is 360 m/s."""
    profile = write(tmp_path / "p.csv", "thickness,vs,nspt\n20,130,40\n10,,50\n")
    found = tierod.site(lon=9.11, lat=39.22, profile=profile)
    assert found["profile"]["vs_equivalent"] == approx(30 / (20 / 130 + 10 / 360))
    assert found["soil"] == "D"
    assert tierod.site(lon=9.11, lat=39.22, profile=profile, code="ntc2008")["soil"] == "C"


@pytest.mark.parametrize(
    ("layers", "soil"),
    [("30,2,", "D"), ("30,20,", "C"), ("30,200,", "B"), ("15,60,\n15,,0.06", "D")],
)
def test_under_ntc_2018_a_type_with_no_vs_is_called_a_guide(tmp_path, layers, soil):
    place = {"lon": 9.11, "lat": 39.22}
    profile = write(tmp_path / "p.csv", f"thickness,nspt,cu\n{layers}\n")
    assert tierod.site(**place, profile=profile)["soil"] == soil
    assert warned("from Vs alone", **place, profile=profile)
    assert not warned("from Vs alone", **place, profile=profile, code="ntc2008")


def test_the_greek_td_is_the_users_choice():
    """EN 1998-1 past TD: 2.5 ag S TC TD / T^2."""
    for td, given in ((2.0, None), (2.5, 2.5)):
        found = tierod.site(zone="Z2", soil="B", td=given, periods=[3])
        assert found["spectrum"][0]["sa"] == approx(2.5 * 0.24 * 1.2 * 0.5 * td / 9)
    assert warned("Choose with `td`", zone="Z2")
    assert not warned("Choose with `td`", zone="Z2", td=2)
    with pytest.raises(tierod.InputError, match="--td goes with"):
        tierod.site(lon=9.11, lat=39.22, td=2.5)


def test_a_building_in_greece_takes_its_td():
    keys = {"name": "A", "lv1": {"church": {"index": 0.5}}}
    asked, chosen = (
        load(keys | {"site": {"zone": "Z2", "soil": "B"} | more}).building
        for more in ({}, {"td": 2.5})
    )
    assert demand_of(chosen, Attachments()).levels["SLC"].spectrum.td == 2.5
    assert any("Choose with `td`" in remark for remark in demand_of(asked, Attachments()).remarks)


def test_only_the_part_of_a_table_that_was_used_gives_its_mark():
    assert not warned("Unchecked", zone="Z2", soil="B", vertical=True)
    assert warned("vertical", ag=0.2, code="opcm3274", soil="B", vertical=True)
