from math import exp, log

import pytest
from pytest import approx
from support import write

import tierod


@pytest.mark.parametrize(
    ("zone", "ag", "state", "lives"),
    [
        ("Z1", 0.155, "SD", (38, 22, 14)),
        ("Z1", 0.155, "DL", (80, 46.5, 29)),
        ("Z2", 0.20, "SD", (33, 19, 12)),
    ],
)
def test_all_nine_lives_of_spyrakos_are_met(cli, zone, ag, state, lives):
    for importance, years in zip((1.0, 1.2, 1.4), lives, strict=True):
        options = ("--zone", zone, "--ag", ag, "--limit-state", state, "--importance", importance)
        assert cli("life", *options, "--json").json["years"] == approx(years, abs=0.5)


def test_the_return_period_is_that_of_spyrakos_eq_6():
    assert tierod.life(0.155, zone="Z1")["return_period"] == approx(360.5, abs=0.1)


def test_on_the_grid_the_ag_of_a_return_period_gives_it_back():
    # Sardinia has 0.0393 g at 201 years in the decree.
    life = tierod.life(0.0393, lon=9.11, lat=39.22, limit_state="SLV", use_class="III")
    assert (life["return_period"], life["years"]) == approx((201, -201 * log(0.9) / 1.5))


@pytest.mark.parametrize(("ag", "years", "bound"), [(0.01, 30, "under"), (0.2, 2475, "over")])
def test_past_the_grids_ends_the_result_is_a_bound_and_says_so(cli, ag, years, bound):
    assert f"{bound} {years}" in cli("life", "--ag", ag, "--lon", 9.11, "--lat", 39.22).out


def test_a_hazard_curve_holds_probabilities_in_its_investigation_time(tmp_path):
    levels = (0.05, 0.1, 0.4)
    chances = ",".join(str(1 - exp(-50 / 475 * (0.2 / level) ** 3)) for level in levels)
    header = "lon,lat,depth," + ",".join(f"poe-{level}" for level in levels)
    first = "#,,,,,\"kind='mean', investigation_time=50.0, imt='PGA'\""
    path = write(tmp_path / "c.csv", f"{first}\n{header}\n13,42,0,{chances}\n")
    assert tierod.life(0.2, curves=path)["return_period"] == approx(475)
    with pytest.raises(tierod.InputError, match="lost its first line"):
        tierod.life(0.2, curves=write(path, f"{header}\n13,42,0,{chances}\n"))


def test_a_table_of_return_periods_is_a_hazard_curve(tmp_path):
    path = write(tmp_path / "c.csv", "TR;ag\n100;0,1\n1600;0,4\n")
    assert tierod.life(0.2, curves=path)["return_period"] == approx(400)
