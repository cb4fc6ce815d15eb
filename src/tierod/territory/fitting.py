"""Fitting the macroseismic curve to observed damage, with whole municipalities held out.

Eq. 7.5 is a logistic curve, so each term of a calibration is a coefficient in a logistic
regression on the mean grade over five.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy.optimize import minimize_scalar
from scipy.special import expit

from tierod.core.arrays import Bools, Floats, Ints, floats
from tierod.core.errors import InputError
from tierod.territory.macroseismic import dispersed_grades

PLACE_GAIN = 0.01
"""In grades, the least change of the places' error that counts."""
LIKELIHOOD_GAIN = 5
_RIDGE = 1.0
_MOST_ITERATIONS = 50


@dataclass(frozen=True)
class Cells:
    """Like buildings of one place under like shaking, pooled."""

    logit: Floats
    """Of the mean grade over five, by the published curve."""
    terms: Mapping[str, Floats]
    """What each term's coefficients multiply in the logit, by cell. The first always counts."""
    counts: Floats
    """Buildings by cell and observed grade."""
    place: Ints
    fold: Ints

    @cached_property
    def weight(self) -> Floats:
        return floats(self.counts.sum(axis=1))

    @cached_property
    def observed(self) -> Floats:
        return floats(self.counts @ np.arange(6) / self.weight)

    def design(self, terms: Sequence[str]) -> Floats:
        return np.hstack([self.terms[name] for name in terms])

    def predict(self, terms: Sequence[str], coefficients: Floats) -> Floats:
        return floats(5 * expit(self.logit + coefficients @ self.design(terms).T))

    def error(self, predicted: Floats, among: Bools | bool = True) -> float:
        """Of each place's mean grade: absolute, and weighted by buildings."""
        weight = self.weight * among
        misses = np.bincount(self.place, weight * (predicted - self.observed))
        return float(np.abs(misses).sum() / weight.sum())


def fit(cells: Cells, terms: Sequence[str], training: Bools) -> Floats:
    """Coefficients for each row of `training`, which marks the cells to learn from."""
    design, share = cells.design(terms), cells.observed / 5
    size = design.shape[1]
    products = (design[:, :, None] * design[:, None, :]).reshape(len(design), -1)
    weight = training * cells.weight
    coefficients = np.zeros((len(training), size))
    for _ in range(_MOST_ITERATIONS):
        p = expit(cells.logit + coefficients @ design.T)
        # A slight pull towards the published curve keeps a level with few buildings in bounds.
        slope = (weight * (share - p)) @ design - _RIDGE * coefficients
        curvature = ((weight * p * (1 - p)) @ products).reshape(-1, size, size) + _RIDGE * np.eye(
            size
        )
        step = np.linalg.solve(curvature, slope[..., None])[..., 0]
        coefficients += step / np.maximum(np.abs(step @ design.T).max(axis=1, keepdims=True) / 2, 1)
        if np.abs(step).max() < 1e-7:
            return coefficients
    raise InputError("The fit did not converge; the survey's damage does not follow its shaking.")


def held_out(cells: Cells, terms: Sequence[str], among: Bools) -> tuple[Floats, Floats]:
    """Each cell's mean grade as predicted without its fold, and the coefficients of each fit."""
    folds = np.unique(cells.fold[among])
    coefficients = fit(cells, terms, among & (cells.fold != folds[:, None]))
    own = np.minimum(np.searchsorted(folds, cells.fold), len(folds) - 1)
    return floats(
        5 * expit(cells.logit + (coefficients[own] * cells.design(terms)).sum(axis=1))
    ), coefficients


class _Score(NamedTuple):
    place_error: float
    surprise: float
    """Minus the binomial log-likelihood of the buildings' own grades."""


def _score(cells: Cells, terms: Sequence[str], among: Bools) -> _Score:
    predicted = held_out(cells, terms, among)[0]
    p, grades = np.clip(predicted / 5, 1e-12, 1 - 1e-12), cells.observed
    surprise = -(among * cells.weight) @ (grades * np.log(p) + (5 - grades) * np.log1p(-p))
    return _Score(cells.error(predicted, among), float(surprise))


def choose_terms(cells: Cells, among: Bools) -> list[str]:
    """Add terms one at a time, judged on places that were held out of the fit.

    First come those that bring the places' mean damage closer. Then come those that tell the
    buildings within a place apart, if they leave the places' means no worse.
    """
    first, *candidates = cells.terms
    chosen, now = [first], _score(cells, [first], among)
    while candidates:
        scores = {name: _score(cells, [*chosen, name], among) for name in candidates}
        best = min(scores, key=lambda name: scores[name].place_error)
        if scores[best].place_error > now.place_error - PLACE_GAIN:
            harmless = [n for n in scores if scores[n].place_error < now.place_error + PLACE_GAIN]
            best = min(harmless, key=lambda name: scores[name].surprise, default="")
            if not best or scores[best].surprise > now.surprise - LIKELIHOOD_GAIN:
                break
        chosen, now = [*chosen, best], scores[best]
        candidates.remove(best)
    return chosen


def validate(cells: Cells) -> Floats:
    """Each cell's mean grade when its fold has had no say in the terms or in their values."""
    predicted = np.empty(len(cells.fold))
    for fold in np.unique(cells.fold):
        others = cells.fold != fold
        terms = choose_terms(cells, others)
        predicted[~others] = cells.predict(terms, fit(cells, terms, others[None])[0])[~others]
    return predicted


def fit_dispersion(mean: Floats, counts: Floats) -> float:
    """The likeliest t of the beta distribution about the fitted means."""

    def surprise(log_t: float) -> float:
        return float(-(counts * np.log(dispersed_grades(mean, float(np.exp(log_t))) + 1e-9)).sum())

    return float(np.exp(minimize_scalar(surprise, bounds=np.log([0.5, 50]), method="bounded").x))
