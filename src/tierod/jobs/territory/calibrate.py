"""Learning the macroseismic method's terms from a survey of observed damage."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
import polars as pl
from scipy.special import stdtrit

from tierod.core.arrays import Floats
from tierod.core.errors import InputError
from tierod.core.phrases import say
from tierod.formats.calibration import ENDINGS, calibration_text
from tierod.formats.inventory.inventory import as_inventory
from tierod.formats.inventory.reading import Reading
from tierod.formats.output.files import write_text
from tierod.jobs.answer import Answer
from tierod.jobs.territory.models import choose_model
from tierod.jobs.territory.survey import (
    DUCTILITY,
    LAW,
    REGIONAL,
    TYPOLOGY,
    Survey,
    pool,
    warnings_of,
)
from tierod.territory import fitting
from tierod.territory.calibration import Calibration
from tierod.territory.macroseismic import (
    beta_grades,
    binomial_grades,
    dispersed_grades,
)

_NOTABLE_GRADES = 0.05


class Calibrated(Answer):
    """A calibration and how well it fits. Saved as .yaml or .json, it is the file to apply."""

    endings = (*ENDINGS, ".csv", ".png", ".svg", ".pdf")

    def __init__(self, calibration: Calibration, *answer: Any) -> None:
        super().__init__(*answer)
        self._calibration = calibration

    def save(self, path: str | Path, *, decimal_comma: bool = False) -> None:
        target = Path(path)
        if target.suffix.lower() not in ENDINGS:
            return super().save(target, decimal_comma=decimal_comma)
        about = {
            name: self[name] for name in ("survey", "buildings", "terms", "error") if name in self
        }
        return write_text(target, calibration_text(self._calibration, about, target.suffix))


def calibrate(
    survey: Any,
    *,
    terms: Sequence[str] = (),
    intensity_law: str = "lagomarsino",
    tables: str | Path | None = None,
) -> Calibrated:
    """Fit the regional factor, and the further terms that predict held-out municipalities better.

    `survey` is read like an inventory, and needs `damage` and `intensity` or `pga`. `terms` names
    columns to try beside the type and the height.
    """
    inventory = as_inventory(survey)
    reading = Reading(replace(inventory, sheet=inventory.sheet.whole()))
    model = choose_model("macroseismic", None, None, None, 0, intensity_law, tables)
    pooled = pool(reading, model, [terms] if isinstance(terms, str) else terms)
    cells, everywhere = pooled.cells, np.ones(len(pooled.cells.fold), dtype=bool)

    chosen = fitting.choose_terms(cells, everywhere)
    coefficients = fitting.fit(cells, chosen, everywhere[None])[0]
    fitted = cells.predict(chosen, coefficients)
    calibration = _as_calibration(pooled, chosen, coefficients)
    if calibration is None:
        raise InputError(
            f"In {reading.sheet.source} damage does not grow with the shaking, so no curve fits it."
        )
    if (dwellings := ~pooled.is_monument).any():
        dispersion = fitting.fit_dispersion(fitted[dwellings], cells.counts[dwellings])
        calibration = replace(calibration, dispersion=round(dispersion, 3))

    predictions = {
        "uncalibrated": cells.predict([REGIONAL], np.zeros(1)),
        "regional_factor": fitting.held_out(cells, [REGIONAL], everywhere)[0],
        "calibrated": fitting.held_out(cells, chosen, everywhere)[0],
        "terms_chosen_anew": fitting.validate(cells),
    }
    buildings = np.bincount(cells.place, cells.weight)
    means = {
        name: np.bincount(cells.place, cells.weight * v) / buildings
        for name, v in {"observed": cells.observed, **predictions}.items()
    }
    table = pl.DataFrame({"place": pooled.places, "buildings": buildings, **means})
    grades = _grade_shares(pooled, predictions, calibration.dispersion)
    values: dict[str, Any] = {
        "survey": Path(reading.sheet.source).name,
        "buildings": float(buildings.sum()),
        "columns": reading.understanding.columns,
        "terms": _with_intervals(pooled, chosen, calibration),
        "rejected": [name for name in cells.terms if name not in chosen],
        "dispersion": calibration.dispersion,
        "error": {name: cells.error(v) for name, v in predictions.items()},
        "grades": grades,
        "places": table.to_dicts(),
    }

    def draw() -> Any:
        from tierod.report.calibration import calibration_figure

        return calibration_figure(table, values["error"], grades)

    warnings = warnings_of(reading)
    if (errors := values["error"])["terms_chosen_anew"] > errors["calibrated"] + _NOTABLE_GRADES:
        warnings.append(
            say(
                "The choice of terms hangs on a few places: made anew without each place, the "
                "error is {terms_chosen_anew:.2f}, not {calibrated:.2f}. Expect that elsewhere.",
                **errors,
            )
        )
    return Calibrated(calibration, values, warnings, (), table, draw)


def _as_calibration(survey: Survey, terms: list[str], coefficients: Floats) -> Calibration | None:
    """Coefficients are in degrees of intensity, and a degree is 1 / 6.25 of the index."""
    cuts = np.cumsum([survey.cells.terms[name].shape[1] for name in terms])[:-1]
    found = dict(zip(terms, np.split(coefficients, cuts), strict=True))
    steepness = 1 + float(found.get(DUCTILITY, [0])[0])
    slope = 1 + float(found.get(LAW, [0])[0]) / max(steepness, 1e-9)
    if min(steepness, slope) < 0.1:
        return None

    def shifts(name: str) -> dict[str, float]:
        by_cell = survey.cells.terms[name] @ found[name] / survey.cells.terms[REGIONAL][:, 0]
        level = survey.cells.terms[name].argmax(axis=0)
        pairs = zip(survey.levels[name], by_cell[level] / (6.25 * steepness), strict=True)
        return {text: round(float(shift), 5) for text, shift in sorted(pairs)}

    law = survey.plain.law
    if law is not None:
        c2 = law[1] ** (1 / slope)
        law = float(f"{law[0] * (law[1] / c2) ** (survey.pivot - 5):.6g}"), round(c2, 5)
    return replace(
        survey.plain,
        regional_factor=round(float(found[REGIONAL][0]) / (6.25 * steepness), 5),
        type_shifts=shifts(TYPOLOGY) if TYPOLOGY in found else {},
        column_shifts={
            name: shifts(name) for name in found if name in survey.levels and name != TYPOLOGY
        },
        ductility_factor=round(1 / steepness, 5),
        law=law,
    )


def _parameters(calibration: Calibration, terms: list[str]) -> dict[str, float]:
    shifts = {TYPOLOGY: calibration.type_shifts, **calibration.column_shifts}
    values = {REGIONAL: calibration.regional_factor}
    values |= {
        f"{name} {level}": v for name, by_level in shifts.items() for level, v in by_level.items()
    }
    if DUCTILITY in terms:
        values["ductility_factor"] = calibration.ductility_factor
    if LAW in terms and calibration.law is not None:
        values |= {"law c1": calibration.law[0], "law c2": calibration.law[1]}
    return values


def _with_intervals(
    survey: Survey, terms: list[str], calibration: Calibration
) -> list[dict[str, Any]]:
    """95 % intervals by the jackknife over whole places, in logarithms for factors."""
    _, refits = fitting.held_out(survey.cells, terms, np.ones(len(survey.cells.fold), dtype=bool))
    others = [_as_calibration(survey, terms, coefficients) for coefficients in refits]
    rows = []
    for name, value in _parameters(calibration, terms).items():
        low = high = None
        if all(others):
            is_positive = name.startswith(("ductility_factor", "law c"))
            samples = np.array([_parameters(other, terms)[name] for other in others if other])
            spread = np.log(samples).std() if is_positive else samples.std()
            reach = (
                stdtrit(len(samples) - 1, 0.975)
                * np.sqrt(len(samples) - 1)
                * spread
                * np.array([-1, 1])
            )
            low, high = (value * np.exp(reach) if is_positive else value + reach).round(5).tolist()
        rows.append({"term": name, "value": value, "low": low, "high": high})
    return rows


def _grade_shares(
    survey: Survey, predictions: dict[str, Floats], dispersion: float | None
) -> dict[str, list[float]]:
    def shares(mean: Floats, of_dwellings: Floats) -> list[float]:
        chances = np.where(survey.is_monument[:, None], binomial_grades(mean), of_dwellings)
        return list(map(float, np.average(chances, axis=0, weights=survey.cells.weight)))

    before, after = predictions["uncalibrated"], predictions["calibrated"]
    return {
        "observed": list(map(float, survey.cells.counts.sum(axis=0) / survey.cells.weight.sum())),
        "uncalibrated": shares(before, beta_grades(before)),
        "calibrated": shares(after, dispersed_grades(after, dispersion or 8)),
    }
