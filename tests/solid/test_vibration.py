import numpy as np
import pymseed
import pytest
from solid_cases import swaying
from support import DATA, needs_data

import tierod


def two_modes():
    first, second = swaying(2.4), swaying(5.1, seed=1)
    hiss = 0.02 * np.random.default_rng(2).standard_normal((2, len(first)))
    return np.outer([0.5, 1], first) + np.outer([1, -0.6], second) + hiss


def assert_two_modes(modes):
    """The frequencies and shapes that the record was made from."""
    assert [mode["frequency"] for mode in modes] == pytest.approx([2.4, 5.1], rel=0.01)
    assert np.array([m["shape"] for m in modes]) == pytest.approx(
        np.array([[0.5, 1], [1, -0.6]]), abs=0.03
    )


def save_miniseed(path, samples, start):
    traces = pymseed.MS3TraceList()
    traces.add_data(
        f"FDSN:XX_{path.name}__H_H_E", samples.astype(np.float32), "f", 50, starttime_seconds=start
    )
    traces.to_file(path, encoding=pymseed.DataEncoding.FLOAT32, format_version=2)
    return path


@needs_data
def test_the_high_rise_has_its_published_peaks(cli):
    modes = cli("vibration", *sorted((DATA / "ambient").iterdir()), "--json").json["modes"]
    assert [mode["frequency"] for mode in modes[:2]] == pytest.approx([0.36, 0.42], abs=0.005)


def test_columns_give_the_modes_that_made_them(cli, tmp_path):
    block = np.vstack([np.arange(30_000) * 20, two_modes()]).T
    np.savetxt(tmp_path / "a.csv", block, "%.6g", ";", header="t (ms);low;top", comments="")
    found = cli("vibration", "a.csv", "--json", "-o", "plot.png").json
    assert found["channels"] == ["low", "top"]
    assert_two_modes(found["modes"])


def test_miniseed_channels_are_aligned_by_their_clocks(tmp_path):
    low, top = two_modes()
    files = save_miniseed(tmp_path / "A", low, 0), save_miniseed(tmp_path / "B", top[1005:], 20.1)
    assert_two_modes(tierod.vibration(files)["modes"])
    with pytest.raises(tierod.InputError, match="do not overlap"):
        tierod.vibration([files[0], save_miniseed(tmp_path / "C", top, 9000)])


def test_white_noise_has_no_mode_and_bare_columns_need_their_step(tmp_path):
    np.savetxt(path := tmp_path / "a.txt", np.random.default_rng(0).standard_normal(30_000), "%.4f")
    assert tierod.vibration(path, dt=0.02)["modes"] == []
    with pytest.raises(tierod.InputError, match="--dt"):
        tierod.vibration(path)
