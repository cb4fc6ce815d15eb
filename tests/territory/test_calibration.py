import numpy as np
import polars as pl
import pytest
from pytest import approx
from support import DATA, needs_data, write

import tierod

SURVEY = DATA / "damage/laquila2009_survey.csv"


def simulated(shift=-0.1, ductility=2.3, tall=0.0, c2=1.8, size=20_000):
    """Grades drawn about eq. 7.5 with known terms, and the mean that each was drawn about."""
    chance = np.random.default_rng(0)
    town = chance.integers(12, size=size)
    pga = np.geomspace(0.06, 0.45, 12)[town]
    kind, high = chance.integers(3, size=size), chance.random(size) < 0.5
    index = np.array([0.9, 0.74, 0.58])[kind] + shift + tall * (high - 0.5)
    intensity = 8 + np.log(pga / 0.17496) / np.log(c2)
    mean = 2.5 * (1 + np.tanh((intensity + 6.25 * index - 13.1) / ductility))
    columns = {
        "comune": town,
        "typology": np.array(list("ABC"))[kind],
        "height": np.where(high, "H", "L"),
    }
    return pl.DataFrame({**columns, "pga": pga, "damage": chance.binomial(5, mean / 5)}), mean


def terms(result):
    return {term["term"]: term for term in result["terms"]}


def test_a_plain_shift_is_recovered_and_no_other_term_earns_a_place():
    found = terms(tierod.calibrate(simulated()[0]))
    assert list(found) == ["regional_factor"]
    assert found["regional_factor"]["low"] < -0.1 < found["regional_factor"]["high"]
    assert found["regional_factor"]["value"] == approx(-0.1, abs=0.005)


@pytest.mark.parametrize("ending", ["yaml", "json"])
def test_richer_terms_are_recovered_and_applied(tmp_path, ending):
    survey, truth = simulated(ductility=1.6, tall=0.12, c2=3)
    result = tierod.calibrate(survey)
    found = terms(result)
    assert found["ductility_factor"]["value"] == approx(1.6 / 2.3, rel=0.05)
    assert found["law c2"]["value"] == approx(3, rel=0.05)
    assert found["height H"]["value"] == approx(0.06, abs=0.006)

    result.save(tmp_path / f"c.{ending}")
    applied = tierod.scenario(survey, calibration=tmp_path / f"c.{ending}").table
    assert applied["mean_damage"].to_numpy() == approx(truth, abs=0.05)
    assert applied.select(
        sum(k * pl.col(f"p{k}") for k in range(6))
    ).to_series().to_numpy() == approx(truth, abs=0.05)


def test_a_survey_of_one_place_gets_the_regional_factor_and_a_warning():
    result = tierod.calibrate(simulated(tall=0.1)[0].drop("comune"))
    assert list(terms(result)) == ["regional_factor"]
    assert "too hopeful" in result["warnings"][0]


def test_a_calibration_of_format_1_says_where_it_does_not_reach(tmp_path):
    path = write(
        tmp_path / "c.yaml",
        "format: 1\nregional_factor: -0.17\ntypes: [A]\npga_range: [0.05, 0.3]\n",
    )
    rows = {"typology": ["A", "M3", "church", "A"], "pga": [0.1, 0.1, 0.1, 0.6]}
    table = tierod.scenario(rows, calibration=path).table
    assert table["vulnerability_index"].to_list() == approx([0.73, 0.57, 0.89, 0.73])
    assert table["note"][0] is None
    assert all(
        word in note
        for word, note in zip(
            ("other types", "not calibrated", "outside the range"), table["note"][1:], strict=True
        )
    )


def test_a_survey_without_damage_is_refused():
    with pytest.raises(tierod.InputError, match="--column damage="):
        tierod.calibrate(simulated(size=100)[0].drop("damage"))


@needs_data
def test_laquila_is_predicted_better_than_by_the_regional_factor_alone(cli):
    result = cli("calibrate", SURVEY, "-o", "c.yaml", "-o", "c.png", "--json").json
    # The first two figures were computed apart from tierod.
    assert (result["error"]["uncalibrated"], result["error"]["regional_factor"]) == approx(
        (0.86, 0.56), abs=0.005
    )
    assert result["error"]["calibrated"] < 0.45


@needs_data
def test_the_stated_error_is_that_of_really_leaving_a_municipality_out(tmp_path):
    survey = pl.read_csv(SURVEY)
    stated = tierod.calibrate(survey)["places"][0]
    is_held_out = pl.col("municipality") == int(stated["place"])
    tierod.calibrate(survey.filter(~is_held_out)).save(tmp_path / "c.json")
    predicted = tierod.scenario(survey.filter(is_held_out), calibration=tmp_path / "c.json")
    assert predicted.overall["mean_damage"] == approx(stated["terms_chosen_anew"], abs=0.005)


def test_the_damage_may_be_headed_livello_di_danno():
    survey = simulated(size=500)[0].rename({"damage": "Livello di danno"})
    assert tierod.calibrate(survey)["columns"]["damage"] == ["Livello di danno"]


def test_the_damage_cannot_be_a_term_of_its_own_fit():
    with pytest.raises(tierod.InputError, match="cannot be a --term"):
        tierod.calibrate(simulated(size=500)[0], terms=["damage"])
