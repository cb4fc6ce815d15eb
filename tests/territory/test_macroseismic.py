import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy import stats
from support import CASES

import tierod


def test_worked_inventory_matches_the_published_formulas():
    # Computed from eq. 6.9, 7.2, 7.5 and 7.7 apart from tierod.
    expected = [
        (0.89, 2.882, 0.0136, 0.3436, 0.0637),
        (1.05, 3.631, 0.0015, 0.2872, 0.2018),
        (0.48, 0.694, 0.4740, 0.0198, 0.0001),
        (0.78, 2.220, 0.0531, 0.2706, 0.0173),
        (0.873, 2.884, 0.0066, 0.3585, 0.0423),
        (0.58, 1.086, 0.3062, 0.0621, 0.0002),
    ]
    table = tierod.scenario(CASES / "inventory.csv", intensity=8).table
    for row, (index, mean, *grades) in zip(table.iter_rows(named=True), expected, strict=True):
        assert row["vulnerability_index"] == approx(index)
        assert row["mean_damage"] == approx(mean, abs=5e-4)
        assert [row["p0"], row["p3"], row["p5"]] == approx(grades, abs=5e-5)
        assert row["unusable"] == approx(row["p3"] + row["p4"] + row["p5"])
    assert table["rank"].to_list() == [3, 1, 6, 4, 2, 5]
    assert table["level"].to_list() == [0, 1, 1, 0, 0, 0]


@pytest.mark.parametrize(
    ("mean", "percentages"),
    [
        (0.68, [32.0, 10, 1.9, 0.2, 0.0]),
        (0.43, [20, 4.3, 0.6, 0.0, 0.0]),
        (1.04, [40.6, 20, 5.5, 0.7, 0.0]),  # The table misprints this mean as 1.81.
        (0.25, [10, 1.6, 0.2, 0.0, 0.0]),
    ],
)
def test_beta_grades_match_table_6_2(mean, percentages):
    # The means are printed to two decimals, which alone moves a grade by 0.3 points.
    assert 100 * tierod.beta_grades(mean)[1:] == approx(percentages, abs=0.3)


def test_binomial_grades_match_scipy():
    assert tierod.binomial_grades(1.7) == approx(stats.binom.pmf(range(6), 5, 1.7 / 5))


@pytest.mark.parametrize("grades", [tierod.beta_grades, tierod.binomial_grades])
def test_the_ends_of_the_scale_are_certain(grades):
    assert grades([0, 5]) == approx(np.eye(6)[[0, 5]])


@pytest.mark.parametrize("grades", [tierod.beta_grades, tierod.binomial_grades])
@given(means=st.lists(st.floats(0, 5), min_size=2, max_size=2))
def test_grades_are_a_distribution_that_worsens_with_the_mean(grades, means):
    lighter, heavier = grades(sorted(means))
    assert lighter.sum() == approx(1)
    assert (lighter >= -1e-15).all()
    assert (heavier.cumsum() <= lighter.cumsum() + 1e-12).all()


def test_a_mean_off_the_scale_is_refused_with_the_limits():
    with pytest.raises(tierod.InputError, match="0 to 5"):
        tierod.beta_grades(5.2)


def test_an_index_016_lower_needs_one_more_degree_as_section_7_3_1_says():
    assert tierod.mean_damage(9, 0.74 - 0.16) == approx(tierod.mean_damage(8, 0.74))


def test_the_curves_of_a_barcelona_type_ask_for_a_year_and_take_one(cli):
    assert "--year 1930" in cli("curves", "M31").err
    found = cli("curves", "M31", "--year", 1930, "--json").json
    assert found["vulnerability_index"] == approx(0.938)  # Barbat et al., Table 6.6
