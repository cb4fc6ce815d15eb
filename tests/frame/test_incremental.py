"""Incremental dynamic analysis, and the check of time histories against the pushovers."""

from dataclasses import replace
from math import exp, inf, log, pi, sqrt
from types import SimpleNamespace

import numpy as np
import pytest
from frames import SPECTRUM, block, building, wall
from pytest import approx
from scipy import optimize, stats
from support import write

import tierod
from tierod.building.lv3 import assess, incremental
from tierod.building.lv3.dynamic_check import displacement_limits
from tierod.building.lv3.intensity_search import STATES, Run, Search, threshold
from tierod.building.lv3.lognormal_fit import fit_lognormal
from tierod.hazard.records import response_spectrum
from tierod.hazard.units import G

PIER = building([4], [wall("w", [0, 0], [1, 0])], panel="bilinear")
STEP = 0.01


def noise(seed):
    values = np.convolve(np.random.default_rng(seed).normal(size=300), np.hanning(5), "same")
    values *= np.hanning(300)
    return values / abs(values).max()


def shaken(folder, signals, keys=PIER, axes="x", **lv3):
    """The keys of a building with a record for each of the signals, which are in g."""
    records = []
    for number, signal in enumerate(signals):
        np.savetxt(path := folder / f"r{number}.txt", signal)
        records.append(dict.fromkeys(axes, str(path)) | {"units": "g", "dt": STEP})
    return keys | {"records": records, "lv3": keys["lv3"] | lv3}


def noises(count, pga=0.1):
    return [pga * noise(seed) for seed in range(count)]


def found(report, state):
    return [own["limit_states"][state].get("intensity") for own in report["fragility"]["records"]]


SMALL = dict(zip(STATES, (2e-5, 3e-5, 6e-5, 8e-5), strict=True))
"""Limits in m, far under the sway at which the pier first lifts."""


@pytest.fixture
def small_limits(monkeypatch):
    monkeypatch.setattr(
        incremental,
        "displacement_limits",
        lambda _cases, state, _edition: np.array([SMALL[state]] * 2 + [inf] * 2),
    )


@pytest.fixture
def scripted(monkeypatch, small_limits):
    """In place of the solver, a rule gives the sway and the ending from the record and its PGA."""

    def follow(rule):
        def run(_prepared, _period, _refinement, motion):
            sway, ended = rule(int(motion.name[1]), motion.x.pga)
            return SimpleNamespace(displacements=np.array([[sway, 0]]), peak_drift=0, ended=ended)

        monkeypatch.setattr(incremental, "run_time_history", run)

    return follow


def in_proportion(number, pga):
    """Record n reaches SLC at (n + 1) / 10 g."""
    return SMALL["SLC"] * pga / (0.1 * (number + 1)), "record_end"


def test_an_elastic_pier_reaches_each_state_where_the_records_spectrum_says(tmp_path, small_limits):
    report = tierod.assess(shaken(tmp_path, noises(3), incremental={"precision": 0.005}))
    period = report["lv3"]["modes"][0]["period"]
    for state, limit in SMALL.items():
        sa = limit * (2 * pi / period) ** 2 / G
        expected = [sa / response_spectrum(noise(seed), STEP, period)[0] for seed in range(3)]
        assert found(report, state) == approx(expected, rel=0.02)


def test_in_its_own_spectral_acceleration_an_elastic_pier_has_no_scatter(tmp_path, small_limits):
    period = tierod.assess(PIER)["lv3"]["modes"][0]["period"]
    report = tierod.assess(shaken(tmp_path, noises(3), incremental={"period": period}))
    curve = report["fragility"]["limit_states"]["SLV"]
    assert report["fragility"]["measure"] == f"SA({period})"
    assert curve["median"] == approx(SMALL["SLV"] * (2 * pi / period) ** 2 / G, rel=0.02)
    assert curve["dispersion"] < 0.02


def test_a_limit_is_the_least_of_the_pushovers_in_its_own_direction_and_sense():
    def case(direction, limit):
        return SimpleNamespace(
            pushover=SimpleNamespace(loading=SimpleNamespace(direction=direction)),
            bilinear=limit and SimpleNamespace(limit=lambda *_: limit),
        )

    cases = [case("+x", 3), case("+x", 2), case("+x", None), case("-x", 5), case("+y", None)]
    assert displacement_limits(cases, "SLV", 2019) == approx([2, 5, np.nan, inf], nan_ok=True)


@pytest.mark.parametrize("first", [0.001, 0.31, 2.9])
def test_the_search_brackets_each_state_to_its_precision_from_any_start(first):
    truth, search, runs = (
        dict(zip(STATES, (0.07, 0.1, 0.5, 0.51), strict=True)),
        Search(0.25, 0.02, 3),
        [],
    )
    wanted = [first]
    while wanted:
        for level in wanted:
            passed = frozenset(state for state in STATES if level >= truth[state])
            runs.append(Run(level, np.zeros(4), 0, "record_end", passed))
        wanted = search.wanted(runs)
    assert {s: threshold(runs, s).intensity for s in STATES} == approx(truth, rel=0.01)


def test_a_stronger_run_that_does_less_harm_does_not_undo_a_state():
    runs = [
        Run(level, np.zeros(4), 0, ended, frozenset())
        for level, ended in ((1, "record_end"), (4, "storey_failure"), (5, "record_end"))
    ]
    assert (threshold(runs, "SLC").intensity, threshold(runs, "SLO").cause) == (2, "storey_failure")


def test_a_fit_with_nothing_censored_has_students_interval():
    logs = np.random.default_rng(1).normal(-1, 0.4, 9)
    fit = fit_lognormal(np.exp(logs), [], 0.001)
    assert (log(fit.median), fit.dispersion) == approx(stats.norm.fit(logs))
    assert np.log(fit.median_range) == approx(
        stats.t.interval(0.9, 8, logs.mean(), stats.sem(logs))
    )


@pytest.mark.parametrize("bound", [-1.3, -1.0, -0.6])
def test_a_censored_fit_is_scipys(bound):
    logs = np.random.default_rng(2).normal(-1, 0.4, 30)
    seen, bounds = logs[logs < bound], np.full((logs >= bound).sum(), bound)
    fit = fit_lognormal(np.exp(seen), np.exp(bounds), 0.001)
    best = stats.norm.fit(stats.CensoredData(seen, right=bounds))
    assert (log(fit.median), fit.dispersion) == approx(best, abs=2e-4)

    def cost(point):
        return -stats.norm.logpdf(seen, *point).sum() - stats.norm.logsf(bounds, *point).sum()

    curvature = optimize.approx_fprime(best, lambda p: optimize.approx_fprime(p, cost, 1e-5), 1e-5)
    error = sqrt(np.linalg.inv(curvature)[0, 0] * len(seen) / (len(seen) - 1))
    expected = stats.t.interval(0.9, len(seen) - 1, best[0], error)
    assert np.log(fit.median_range) == approx(expected, abs=1e-3)


def test_records_that_never_reach_a_state_are_censored(tmp_path, scripted):
    scripted(in_proportion)
    keys = shaken(tmp_path, noises(5), incremental={"highest": 0.35, "precision": 0.002})
    curve = tierod.assess(keys)["fragility"]["limit_states"]["SLC"]
    mean, deviation = stats.norm.fit(
        stats.CensoredData(np.log([0.1, 0.2, 0.3]), right=np.log([0.35, 0.35]))
    )
    assert curve["censored"] == 2
    assert (curve["median"], curve["dispersion"]) == approx((exp(mean), deviation), rel=0.005)


def test_a_state_that_few_records_reach_has_no_curve_and_no_nrml(tmp_path, scripted):
    scripted(in_proportion)
    report = tierod.assess(shaken(tmp_path, noises(4), incremental={"highest": 0.25}))
    states = report["fragility"]["limit_states"]
    assert ["median" in states[state] for state in STATES] == [True, True, True, False]
    assert states["SLC"]["reason"] in report["warnings"]
    with pytest.raises(tierod.InputError, match="fewer than 3 records reach it by 0.25 g"):
        report.save(tmp_path / "curves.xml")
    report.save(tmp_path / "report.html")
    assert "&gt; 0.250" in (tmp_path / "report.html").read_text(encoding="utf-8")


@pytest.mark.parametrize("ending", ["storey_failure", "no_convergence"])
def test_a_run_that_ends_early_is_a_collapse_and_says_why(tmp_path, scripted, ending):
    scripted(lambda n, pga: (0, ending) if n == 3 and pga > 0.2 else in_proportion(n, pga))
    report = tierod.assess(shaken(tmp_path, noises(4), incremental=True))
    states = report["fragility"]["records"][3]["limit_states"]
    assert [states[state]["cause"] for state in STATES] == [*["displacement"] * 2, ending, ending]
    assert [states[s]["intensity"] for s in STATES] == approx([0.1, 0.15, 0.2, 0.2], rel=0.01)
    is_warned = any("did not converge" in line and "r3.txt" in line for line in report["warnings"])
    assert is_warned == (ending == "no_convergence")


@pytest.mark.parametrize(("lost", "reason"), [((0, 1), "more than a third"), ((0,), "weakest run")])
def test_curves_that_would_describe_the_solver_are_withheld(tmp_path, scripted, lost, reason):
    scripted(lambda n, pga: (0, "no_convergence") if n in lost else in_proportion(n, pga))
    report = tierod.assess(shaken(tmp_path, noises(4), incremental=True))
    states = report["fragility"]["limit_states"].values()
    assert all("median" not in state and reason in state["reason"] for state in states)
    assert "peak_displacement" not in report["fragility"]["records"][0]["runs"][0]
    report.save(tmp_path / "report.html")


def test_scenario_reads_the_fitted_curves_and_they_do_not_cross(tmp_path, scripted):
    def rule(number, pga):
        """SLO and SLD have no scatter, so the lognormal of collapse crosses theirs."""
        collapses = pga > 0.1 * 2**number
        return (0, "storey_failure") if collapses else (min(pga * 4e-4, 4e-5), "record_end")

    scripted(rule)
    report = tierod.assess(shaken(tmp_path, noises(4), incremental={"taxonomy": "MUR/H:1"}))
    report.save(tmp_path / "curves.xml")
    curves = [report["fragility"]["limit_states"][state] for state in STATES]
    inventory = write(tmp_path / "houses.csv", "id,fragility\n1,MUR/H:1\n")
    for pga in (0.04, 0.06, 0.1, 0.3, 1):
        own = [stats.lognorm.cdf(pga, c["dispersion"], scale=c["median"]) for c in curves]
        assert (own[0] < own[3] - 0.005) == (pga == 0.04)
        row = tierod.scenario(inventory, pga=pga, fragility=tmp_path / "curves.xml").table.row(
            0, named=True
        )
        reached = [sum(row[f"p{grade}"] for grade in range(first, 6)) for first in range(1, 5)]
        assert reached == approx([max(own[first:]) for first in range(4)], abs=1e-3)


def test_two_components_give_their_geometric_mean_or_the_larger(tmp_path, scripted):
    scripted(in_proportion)
    keys = shaken(tmp_path, [*noises(3), 0.4 * noise(9)])
    across = keys["records"].pop()["x"]
    keys["records"] = [record | {"y": across, "scale": 3} for record in keys["records"]]
    for component, recorded in (("geometric_mean", 0.2), ("larger", 0.4)):
        keys["lv3"]["incremental"] = {"component": component}
        first = tierod.assess(keys)["fragility"]["records"][0]
        assert first["recorded_intensity"] == approx(recorded)
        assert first["limit_states"]["SLC"]["intensity"] == approx(recorded, rel=0.01)


@pytest.mark.parametrize(
    ("signals", "axes", "options", "message"),
    [
        ([], "x", True, "needs 3 or more different `records`, and the file has 0"),
        ([*noises(2), 0.3 * noise(0)], "x", "yes", "the file has 2. One record at several scales"),
        (noises(3), "y", True, "r0.txt does not shake along x"),
        (noises(3), "x", {"measure": "PGA", "period": 0.3}, "PGA has no period"),
        (noises(3), "x", {"taxonomy": "my house"}, "with no spaces"),
        (noises(3), "x", {"precision": 2}, "write 0.02"),
        (noises(3), "x", "sometimes", "should be true, false, or keys"),
    ],
)
def test_what_cannot_give_curves_is_refused(tmp_path, signals, axes, options, message):
    with pytest.raises(tierod.InputError, match=message):
        tierod.assess(shaken(tmp_path, signals, axes=axes, incremental=options))


def test_nrml_is_refused_where_no_curves_were_asked_for(tmp_path):
    report = tierod.assess(shaken(tmp_path, noises(3), incremental=False))
    with pytest.raises(tierod.InputError, match="`incremental: true`"):
        report.save(tmp_path / "curves.xml")


def test_a_house_has_curves_for_each_design_and_names_its_weaker_mechanisms(tmp_path):
    coarse = {"step": 1, "precision": 0.2}
    keys = shaken(tmp_path, noises(3), block(1, 1, 1), incremental=coarse, derive="lv2")
    grouting = {"kind": "grouting", "factor": 1.5}
    keys["designs"] = [{"name": "Iniezioni più", "interventions": [grouting]}]
    stages = []
    report = tierod.assess(keys, progress=lambda *stage: stages.append(stage))
    curves = report["fragility"]
    median = curves["limit_states"]["SLV"]["median"]
    weaker = {m["name"] for m in report["lv2"] if m["capacity"] * SPECTRUM["soil_factor"] < median}
    assert {m["name"] for m in curves["weaker_mechanisms"]} == weaker != set()
    for words in ("in their own plane", "flatter the building", "one axis only", "on 3 records"):
        assert any(words in line for line in report["warnings"])
    shown = [done for stage, done in stages if stage == "Scaling the records"]
    first = shown[: shown.index(1) + 1]
    assert first == sorted(first)
    assert len(first) == 1 + sum(len(record["runs"]) for record in curves["records"])
    report.save(tmp_path / "curves.xml")
    text = (tmp_path / "curves.xml").read_text(encoding="utf-8")
    assert 'id="invented"' in text
    assert 'id="invented+iniezioni_piu"' in text


def test_a_dask_cluster_gives_the_same_curves(tmp_path):
    keys = shaken(tmp_path, noises(3), incremental={"step": 1, "precision": 0.2})
    assert tierod.assess(keys, scheduler="local")["fragility"] == tierod.assess(keys)["fragility"]


@pytest.fixture
def swayed(monkeypatch, tmp_path):
    """The pier's report, where each record sways it by given shares of its limit in +x and -x."""
    limit = 0.75 * min(case["du"] for case in tierod.assess(PIER)["lv3"]["cases"])
    solver = assess.run_time_history

    def report(shares, pga=3.0, ended="record_end", signals=None):
        def run(prepared, period, refinement, motion):
            real = solver(prepared, period, refinement, replace(motion, x=motion.x.scaled(1e-4)))
            moved = np.zeros_like(real.displacements)
            moved[1:3, 0] = limit * np.array(shares[int(motion.name[1])]) * [1, -1]
            return replace(real, motion=motion, displacements=moved, ended=ended)

        monkeypatch.setattr(assess, "run_time_history", run)
        signals = signals or noises(len(shares), pga)
        return tierod.assess(shaken(tmp_path, signals, time_history=True))

    return report


def outcome(report):
    lists = ("failed", "unchecked", "checked")
    return next(name for name in lists if "time_history" in {c["check"] for c in report[name]})


@pytest.mark.parametrize(
    ("shares", "rule", "demand", "expected"),
    [
        ([(0.9, 0.5), (0.2, 0.95), (0.2, 0.2)], "worst", (0.9, 0.95), "checked"),
        ([(0.2, 1.1), *[(0.2, 0.4)] * 5], "worst", (0.2, 1.1), "failed"),
        ([(0.2, 1.1), *[(0.2, 0.4)] * 6], "mean", (0.2, 0.5), "checked"),
        ([(1.2, 0.1)] * 3 + [(0.1, 1.5)] * 4, "mean", (4 / 7, 0.9), "checked"),
        ([(1.7, 0.1), *[(1, 0.1)] * 6], "mean", (1.1, 0.1), "failed"),
        ([(1.1, 0.1)], "worst", (1.1, 0.1), "failed"),
        ([(0.5, 0.5)] * 2, "worst", (0.5, 0.5), "unchecked"),
    ],
)
def test_the_worst_of_three_or_the_mean_of_seven_counts(swayed, shares, rule, demand, expected):
    """NTC 2018, 7.3.5, in each direction and sense as in C8.7.1.3.1."""
    report = swayed(shares)
    check = report["lv3"]["time_history_check"]
    assert (check["rule"], outcome(report)) == (rule, expected)
    assert [check["demand"][way] / check["capacity"][way] for way in ("+x", "-x")] == approx(demand)


@pytest.mark.parametrize(
    ("changes", "reason"),
    [
        ({"pga": 0.05}, "where NTC 3.2.3.6 asks for 0.9"),
        ({"ended": "no_convergence"}, "stopped before the end"),
        ({"signals": [k * noise(0) for k in (1, 2, 3)]}, "3 different records, and the file has 1"),
    ],
)
def test_runs_that_the_code_would_not_accept_pass_nothing(swayed, changes, reason):
    report = swayed([(0.5, 0.5)] * 3, **changes)
    assert outcome(report) == "unchecked"
    assert any(reason in own["reason"] for own in report["unchecked"])


def test_a_storey_that_fails_in_a_run_fails_the_building(swayed):
    report = swayed([(0.5, 0.5)] * 7, ended="storey_failure")
    assert (report["verdict"], outcome(report)) == ("fail", "failed")


def test_one_component_does_not_check_a_building_that_resists_both_ways(tmp_path):
    report = tierod.assess(shaken(tmp_path, noises(3, 0.01), block(1, 1, 1), time_history=True))
    assert any("both horizontal components" in own["reason"] for own in report["unchecked"])
