from math import exp, pi, sqrt

import numpy as np
import pytest
from pytest import approx
from support import DATA, needs_data, write

import tierod

G = 9.80665
RECORDS = DATA / "records"
TIMES = np.arange(4001) * 0.005
SINE = 0.2 * np.sin(2 * pi * TIMES)


def ordinates(path, name, periods, **options):
    return [row[name] for row in tierod.record(path, periods=periods, **options)["spectrum"]]


def between(table):
    return table[(table[:, 0] >= 0.1) & (table[:, 0] <= 4)]


@needs_data
@pytest.mark.parametrize("stream", ["HNE", "HNN"])
def test_absolute_spectra_meet_those_published_by_esm(stream):
    stem = RECORDS / f"esm_ascii/TK.4612..{stream}.D.20230206.102449.C"
    published = between(np.loadtxt(f"{stem}.SA.ASC", skiprows=64))
    assert ordinates(f"{stem}.ACC.ASC", "sa_absolute", published[:, 0]) == approx(
        published[:, 1] / 100 / G, rel=0.01
    )


@needs_data
def test_pseudo_spectra_meet_those_published_by_itaca():
    published = between(np.loadtxt(RECORDS / "laquila2009_AQG/16833_H1.rs", skiprows=1))
    found = ordinates(RECORDS / "laquila2009_AQG/16833_H1.cor.acc", "sa", published[:, 0])
    assert found == approx(published[:, 2] / G, rel=0.01)


@needs_data
@pytest.mark.parametrize(
    ("name", "step"), [("RSN125_1", 0.005), ("RSN181_2", 0.005), ("RSN289_1", 0.0024)]
)
def test_peer_records_are_read(name, step):
    path = RECORDS / f"peer/{name}.AT2"
    samples = np.array(" ".join(path.read_text().splitlines()[4:]).split(), dtype=float)
    record = tierod.record(path, periods=[0])
    assert (record["dt"], record["pga"]) == (step, np.abs(samples).max())


@needs_data
def test_a_record_with_no_units_is_refused_until_they_are_given(cli):
    path = RECORDS / "two_column/LXR1-20140203E.txt"
    done = cli("record", path)
    assert done.code == 2
    assert "does not state its units" in done.err
    record = cli("record", path, "--units", "cm/s2", "--periods", "0.2,1,2", "--json").json
    assert record["pga"] == approx(np.abs(np.loadtxt(path)[:, 1]).max() / 100 / G)
    assert [row["period"] for row in record["spectrum"]] == [0.2, 1, 2]


@needs_data
def test_a_spectrum_is_not_taken_for_a_record():
    with pytest.raises(tierod.InputError, match="not an accelerogram"):
        tierod.record(RECORDS / "esm_ascii/TK.4612..HNE.D.20230206.102449.C.SA.ASC")


def test_a_sudden_steady_acceleration_overshoots_as_the_closed_form_says():
    pseudo, _ = tierod.response_spectrum(np.ones(8000), 0.001, [0.5], damping=5)
    assert pseudo[0] == approx(1 + exp(-0.05 * pi / sqrt(1 - 0.05**2)), rel=1e-4)


def test_resonance_amplifies_as_the_closed_form_says():
    pseudo, absolute = tierod.response_spectrum(SINE, 0.005, [1], damping=20)
    assert (pseudo[0], absolute[0]) == approx((0.2 / 0.4, 0.2 * sqrt(1 + 0.4**2) / 0.4), rel=1e-3)


def columns(separator, decimal=".", header=""):
    rows = (
        f"{t:.3f}{separator}{a:.8f}".replace(".", decimal) for t, a in zip(TIMES, SINE, strict=True)
    )
    return header + "\n".join(rows)


@pytest.mark.parametrize(
    ("text", "options"),
    [
        (columns("  "), {"units": "g"}),
        (columns(","), {"units": "G"}),
        (columns(";", ",", "tempo (s);accelerazione (g)\n"), {}),
        (columns("\t", ","), {"units": "g"}),
        (
            "\n".join(f"{a * G:.7f}".replace(".", ",") for a in SINE),
            {"units": "m/s^2", "dt": 0.005},
        ),
    ],
    ids=range(5),
)
def test_a_sine_in_bare_columns_has_its_closed_form_measures(tmp_path, text, options):
    record = tierod.record(write(tmp_path / "r.txt", text), periods=[0], **options)
    assert record["pga"] == approx(0.2)
    assert record["pgv"] == approx(2 * 0.2 * G / (2 * pi), rel=1e-3)
    assert record["arias_intensity"] == approx(pi * G / 2 * 0.2**2 / 2 * 20)
    assert record["significant_duration"] == approx(18, abs=0.02)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (
            "0 0.1\n0.01 0.2\n0.03 0.1\n0.04 0\n" + "".join(f"0.0{i} 0\n" for i in range(5, 10)),
            "not even, at 0.01",
        ),
        ("0.1\n0.2\n-0.1\n", "--dt"),
        ("0 0.1 0.2\n0.01 0.2 0.1\n", "--column 2, 3"),
        ("0 0.1\n0.01 oops\n", "line 2"),
        ("0 250\n0.01 -310\n", "Check the units"),
        (
            "x\ny\nACCELERATION IN UNITS OF G\nNPTS= 5, DT= .01 SEC\n.1 .2 .3\n",
            "promises 5 samples, but holds 3",
        ),
    ],
    ids=range(6),
)
def test_a_faulty_record_is_refused_with_the_cause(tmp_path, text, message):
    with pytest.raises(tierod.InputError, match=message):
        tierod.record(write(tmp_path / "r.txt", text), units="g")


def test_scaling_to_three_times_a_records_own_spectrum_triples_it(cli, tmp_path):
    path = write(tmp_path / "r.txt", columns(" "))
    periods = [0, *np.geomspace(0.1, 2, 50)]
    own = ordinates(path, "sa", periods, units="g")
    write(
        tmp_path / "t.txt",
        "\n".join(f"{t:.15f} {3 * sa}" for t, sa in zip(periods, own, strict=True)),
    )
    options = ("--units", "g", "--target", "t.txt", "--scaled", "s.csv", "-o", "r.svg", "--json")
    assert cli("record", path, *options).json["scaling"]["factor"] == approx(3)
    assert tierod.record(tmp_path / "s.csv")["pga"] == approx(0.6)


@pytest.mark.parametrize(
    "row",
    [
        "0,#VALUE!",
        "0,nan",
        "0,n/a",
        "0,oops",
        "#DIV/0!,0",
        "NaN,0",
        ",0",
        "about 0,0",
        "0,0,ok",
        "?,0",
    ],
)
def test_a_spoilt_first_row_is_named_and_not_taken_for_a_heading(tmp_path, row):
    path = write(tmp_path / "r.csv", columns(",", header=f"time,acc\n{row}\n"))
    with pytest.raises(tierod.InputError, match="line 2:"):
        tierod.record(path, units="g")


def test_a_spreadsheets_error_among_the_samples_is_no_comment(tmp_path):
    with pytest.raises(tierod.InputError, match="line 3:"):
        tierod.record(write(tmp_path / "r.txt", "# x\n0.1\n#VALORE!\n-0.1\n"), units="g", dt=0.01)


@pytest.mark.parametrize("header", ["2009 Aquila earthquake\n", "dt 0.005\n", "t a\n- -\n"])
def test_a_heading_may_hold_a_number_or_dashes(tmp_path, header):
    path = write(tmp_path / "r.txt", columns(" ", header=header))
    assert tierod.record(path, units="g", periods=[0])["duration"] == approx(20)


def test_a_column_of_text_in_a_record_is_named(tmp_path):
    path = write(tmp_path / "r.csv", "time,acc,note\n0.00,0.1,checked\n0.01,0.2,checked\n")
    with pytest.raises(tierod.InputError, match='line 2: "checked" is not a number'):
        tierod.record(path, units="g")


def test_the_times_may_follow_the_accelerations(tmp_path):
    np.savetxt(tmp_path / "r.csv", np.column_stack([SINE, TIMES]), delimiter=",")
    record = tierod.record(tmp_path / "r.csv", units="g", periods=[0])
    assert (record["pga"], record["dt"]) == approx((0.2, 0.005))


def test_a_wrapped_record_is_read_row_by_row(cli, tmp_path):
    path, options = tmp_path / "r.txt", ("--units", "g", "--dt", 0.005, "--periods", 0, "--json")
    np.savetxt(path, SINE[:-1].reshape(-1, 5))
    assert "--column all" in cli("record", path, *options).err
    record = cli("record", path, "--column", "all", *options).json
    assert record["arias_intensity"] == approx(pi * G / 2 * 0.2**2 / 2 * 20, rel=1e-4)
    assert record["pgv"] == approx(2 * 0.2 * G / (2 * pi), rel=1e-3)
    write(path, path.read_text() + "0.0\n")
    assert cli("record", path, *options).json["duration"] == approx(20)


def test_a_timed_record_that_was_cut_short_is_not_taken_for_a_wrapped_one(tmp_path):
    with pytest.raises(tierod.InputError, match="last line"):
        tierod.record(write(tmp_path / "r.txt", columns(" ") + "\n20.005"), units="g", dt=0.005)
