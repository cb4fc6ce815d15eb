"""The result of a job about one site, record or model, in the terminal."""

from collections.abc import Mapping, Sequence
from typing import Any

from rich.console import Console

from tierod.report.text import grid, print_lines

_LABELS = {
    "name": "Name",
    "budget": "Budget",
    "spent": "Spent",
    "strengthened": "Rows to strengthen",
    "avoided_loss": "Loss avoided",
    "survey": "Survey",
    "buildings": "Buildings",
    "dispersion": "t of the beta distribution",
    "uncalibrated": "Error, as published",
    "regional_factor": "Error, regional factor",
    "calibrated": "Error, calibrated",
    "terms_chosen_anew": "Error, terms chosen anew",
    "vulnerability_index": "Vulnerability index",
    "period": "Period (s)",
    "ay": "Yield acceleration (g)",
    "dy": "Yield displacement (m)",
    "performance_point": "Performance point (m)",
    **{f"p{grade}": f"Chance of D{grade}" for grade in range(6)},
    "code": "Spectrum",
    "limit_state": "Limit state",
    "return_period": "Return period (years)",
    "soil": "Soil",
    "topography": "Topography",
    "ag": "ag (g)",
    "f0": "F0",
    "tc_star": "Tc* (s)",
    "soil_factor": "S",
    "tb": "TB (s)",
    "tc": "TC (s)",
    "td": "TD (s)",
    "pga": "PGA (g)",
    "pgv": "PGV (m/s)",
    "pgd": "PGD (m)",
    "arias_intensity": "Arias intensity (m/s)",
    "significant_duration": "Duration, 5 to 95 % (s)",
    "duration": "Length (s)",
    "dt": "Time step (s)",
    "probability": "Probability of exceedance",
    "years": "Nominal life (years)",
    "vs30": "Vs30 (m/s)",
    "vs_equivalent": "Vs over the bedrock (m/s)",
    "column_period": "Period of the soil (s)",
    "rock_ag": "ag on rock (g)",
    "rock_pga": "PGA on rock (g)",
    "resolution": "Resolution (Hz)",
    "channels": "Channels",
    "nspt": "NSPT,30",
    "cu": "cu,30 (MPa)",
    "bedrock_depth": "Bedrock depth (m)",
    "factor": "Scale factor",
    "lowest_ratio": "Scaled over target, lowest",
    "highest_ratio": "Scaled over target, highest",
    "magnitude": "Magnitude",
    "distance": "Distance (km)",
    "pulse_period": "Pulse period (s)",
    "pulse_probability": "Pulse probability",
}
_COLUMNS = {
    "period": "T (s)",
    "sa": "Sa (g)",
    "sd": "Sd (m)",
    "frequency": "f (Hz)",
    "prominence": "Prominence (dB)",
    "sa_absolute": "Absolute (g)",
    "return_period": "TR (years)",
}
_SHOWN_PERIODS = (0, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.8, 1, 1.5, 2, 3, 4)
_MOST_ROWS = 40


def print_answer(console: Console, answer: Mapping[str, Any]) -> None:
    flat = dict(answer)
    for group in ("profile", "scaling", "error", "chances"):
        flat |= answer.get(group, {})
    if bound := flat.get("bound"):
        flat |= {name: f"{bound} {shown(flat[name])}" for name in ("return_period", "years")}
    lines = [
        f"{label:28}{shown(flat[name])}"
        for name, label in _LABELS.items()
        if flat.get(name) is not None
    ]
    print_lines(console, lines)
    spectrum = answer.get("spectrum", [])
    if len(spectrum) > _MOST_ROWS:
        spectrum = [row for row in spectrum if row["period"] in _SHOWN_PERIODS] or spectrum
    for rows in (
        *map(answer.get, ("limit_states", "near_fault", "terms", "states", "fragility")),
        *map(answer.get, ("records", "modes")),
        spectrum,
    ):
        if rows:
            print_rows(console, rows)


def print_rows(console: Console, rows: Sequence[Mapping[str, Any]]) -> None:
    names = list(rows[0])
    headings = [_COLUMNS.get(name) or _LABELS.get(name) or name.replace("_", " ") for name in names]
    words = [i for i, name in enumerate(names) if isinstance(rows[0][name], str)]
    console.print()
    console.print(grid(headings, ([shown(row.get(name)) for name in names] for row in rows), words))


def shown(value: object) -> str:
    if isinstance(value, list):
        return ", ".join(f"{v:+.2f}" if isinstance(v, float) else str(v) for v in value)
    if not isinstance(value, float):
        return "–" if value is None else str(value)
    decimals = (
        0
        if abs(value) >= 1000
        else 1
        if abs(value) >= 10
        else 3
        if abs(value) >= 0.1 or not value
        else 4
    )
    return f"{value:.{decimals}f}"
