import numpy as np
import pytest
import solid_cases as cases
from support import write

import tierod
from tierod.formats.spectra import read_spectrum
from tierod.hazard import soil_column
from tierod.hazard.records import Record

SAND = soil_column.Column(*np.array([(20, 200, 18, 0, np.nan), (np.inf, 1000, 22, 0, 1)]).T)


@pytest.fixture
def records(tmp_path):
    for seed in (1, 2):
        block = np.column_stack([np.arange(2000) / 100, 0.1 * cases.noise(seed=seed)])
        np.savetxt(tmp_path / f"{seed}.txt", block, "%.6f")
    return [tmp_path / "1.txt", tmp_path / "2.txt"]


@pytest.mark.parametrize("parts", [1, 4])
def test_a_uniform_layer_meets_its_closed_form_transfer_function(parts):
    assert cases.layer_error(parts) < 1e-9


def test_weak_shaking_resonates_at_the_quarter_wave_and_strong_shaking_lower():
    def resonance(size):
        found = soil_column.respond(SAND, Record(size * cases.noise(), 0.01))
        assert found.converged
        return found.frequencies[found.transfer.argmax()]

    assert resonance(1e-5) == pytest.approx(200 / (4 * 20), rel=0.02)
    assert resonance(0.15) < 0.9 * 2.5


def test_a_column_that_did_not_settle_says_so(monkeypatch):
    monkeypatch.setattr(soil_column, "_ROUNDS", 1)
    assert not soil_column.respond(SAND, Record(0.15 * cases.noise(), 0.01)).converged


def test_rock_on_rock_amplifies_by_the_topography_alone(cli, tmp_path, records):
    write(tmp_path / "p.csv", "thickness,vs,weight,damping\n10,900,22,0\n,900,22,0\n")
    hazard = ("--ag", 0.2, "--f0", 2.5, "--tc-star", 0.3, "--topography", "T2")
    ground = ("--profile", "p.csv", "--units", "g", "--records", *records)
    found = cli("site", *hazard, *ground, "--json", "-o", "s.csv").json
    row = next(row for row in found["spectrum"] if row["period"] == 0.25)
    assert row["rock"] == pytest.approx(0.2 * 2.5)
    assert row["sa"] == pytest.approx(1.2 * row["rock_records"], rel=0.005)
    assert read_spectrum(tmp_path / "s.csv").elastic(0.25) == pytest.approx(row["sa"], rel=1e-4)


def test_records_need_a_profile_with_a_bedrock(tmp_path, records):
    with pytest.raises(tierod.InputError, match="--profile"):
        tierod.site(ag=0.2, code="ec8-type1", records=records)
    profile = write(tmp_path / "p.csv", "thickness,vs\n30,200\n")
    with pytest.raises(tierod.InputError, match="bedrock"):
        tierod.site(ag=0.2, code="ec8-type1", records=records, profile=profile)
