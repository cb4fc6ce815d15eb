import numpy as np
import pytest
from pytest import approx
from support import grades, write

import tierod

ROWS = {
    "tipo": ["Chiesa", "Palazzo", "Torre"],
    "valore": [1e6, 9e7, None],
    "occupanti": [10, 200, 0],
    "edifici": [1, 3, 1],
    "rilevanza": ["limitata", "media", "elevata"],
    "uso": ["saltuario", "frequente", "molto frequente"],
}


def test_consequences_are_the_grades_weighted_by_the_national_assessments_shares():
    result = tierod.scenario(ROWS, intensity=9)
    row = result.table.row(1, named=True)
    p = np.array(grades(row))
    assert row["loss"] == approx(9e7 * p @ [0, 0.02, 0.1, 0.3, 0.6, 1])
    assert row["injured"] == approx(200 * p @ [0, 0, 0, 0, 0.05, 0.3])
    assert row["dead"] == approx(200 * p @ [0, 0, 0, 0, 0.01, 0.1])
    assert row["homeless"] == approx(200 * p[3:].sum() - row["dead"])
    assert result.overall["loss"] == approx(result.table["loss"].sum())
    assert result.overall["collapsed_buildings"] == approx(
        result.table["p5"].dot(result.table["edifici"])
    )
    assert "left out of the loss" in result.table["note"][2]


def test_a_user_can_replace_the_tables(tmp_path):
    tables = write(
        tmp_path / "t.yaml",
        "usability:\n  unusable: {d2: 0.4}\nconsequences:\n  dead: {d4: 0, d5: 1}",
    )
    row = tierod.scenario(ROWS, intensity=9, tables=tables).table.row(0, named=True)
    assert row["unusable"] == approx(0.4 * row["p2"] + sum(grades(row)[3:]))
    assert row["dead"] == approx(10 * row["p5"])


@pytest.mark.parametrize(
    ("rank_by", "ranks"), [("damage", [1, 3, 2]), ("loss", [2, 1, None]), ("priority", [2, 3, 1])]
)
def test_the_ranking_follows_what_was_asked(rank_by, ranks):
    assert tierod.scenario(ROWS, intensity=8, rank_by=rank_by).table["rank"].to_list() == ranks


def test_priority_weights_damage_by_table_2_1():
    table = tierod.scenario(ROWS, intensity=8, rank_by="priority").table
    assert (table["priority"] / table["mean_damage"]).to_list() == approx([0.5, 0.8, 1.2])


def test_ranking_by_loss_needs_values():
    with pytest.raises(tierod.InputError, match="--column value="):
        tierod.scenario([{"tipo": "Torre"}], intensity=8, rank_by="loss")


def test_economic_damage_is_the_cost_weighted_mean_of_eq_6_3():
    assert tierod.economic_damage([0.2, 0.6], [3, 1]) == approx(0.3)
