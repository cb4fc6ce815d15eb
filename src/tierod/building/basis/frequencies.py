"""Measured frequencies, and the factor on a model's moduli that best meets them."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Annotated, Any, Literal, Self

import numpy as np
from pydantic import model_validator

from tierod.core.arrays import Floats, floats
from tierod.core.errors import InputError
from tierod.core.phrases import say
from tierod.core.spec import Span, Spec

MODELS = {"solid": say("Solid model"), "frame": say("Equivalent frame"), "tower": say("Tower")}
_LIKELY, _POSSIBLE = 2.5, 20
_POOR_MATCH = 0.1


class Measured(Spec):
    """A natural frequency under ambient vibration. By default the nth lowest is mode n."""

    frequency: Annotated[float, Span(0.05, 100, "Hz")]
    direction: Literal["x", "y"] | None = None
    """Pairs it with the mode that moves most mass that way."""
    mode: Annotated[int, Span(1, 100)] | None = None

    @classmethod
    def _from_shorthand(cls, data: Any) -> Any:
        return {"frequency": data}

    @model_validator(mode="after")
    def _paired_once(self) -> Self:
        if self.direction and self.mode:
            raise ValueError("takes a direction or a mode, not both")
        return self


@dataclass(frozen=True)
class Match:
    """A mode's frequency in Hz: as measured, and in the model before and after tuning."""

    mode: int
    measured: float
    before: float
    after: float

    @property
    def error(self) -> float:
        return self.after / self.measured - 1


@dataclass(frozen=True)
class Tuning:
    model: str
    factor: float
    """On the uncracked moduli of every masonry."""
    matches: tuple[Match, ...]

    def remarks(self) -> Iterator[str]:
        values = {"model": MODELS[self.model], "factor": self.factor}
        if not 1 / _LIKELY <= self.factor <= _LIKELY:
            yield say(
                "{model}: the measured frequencies need {factor:.2f} times the moduli. Check the "
                "masses, the supports and the pairing of the modes.",
                **values,
            )
        if (worst := max(abs(match.error) for match in self.matches)) > _POOR_MATCH:
            yield say(
                "{model}: after tuning, a frequency is still {error:.0%} from that measured.",
                error=worst,
                **values,
            )


def modes_needed(measured: Sequence[Measured]) -> int:
    return max([len(measured), *(one.mode or 0 for one in measured)])


def tune(model: str, measured: Sequence[Measured], frequencies: Floats, shares: Floats) -> Tuning:
    """Least squares on the logarithms of frequencies in Hz, which go as the root of the moduli."""
    rising = sorted(measured, key=lambda one: one.frequency)
    modes = _paired(rising, shares, model)
    wanted, found = floats([one.frequency for one in rising]), frequencies[modes]
    root = float(np.exp(np.log(wanted / found).mean()))
    if not 1 / _POSSIBLE <= root**2 <= _POSSIBLE:
        raise InputError(
            f"frequencies: the {model} model has {found[0]:.3g} Hz where {wanted[0]:g} was "
            f"measured, which would need {root**2:.3g} times the moduli. Are they in Hz?"
        )
    matches = zip(modes, wanted.tolist(), found.tolist(), strict=True)
    return Tuning(
        model,
        root**2,
        tuple(Match(mode + 1, hz, before, before * root) for mode, hz, before in matches),
    )


def _paired(rising: Sequence[Measured], shares: Floats, model: str) -> list[int]:
    counts = {way: sum(one.direction == way for one in rising) for way in "xy"}
    heaviest = {
        way: sorted(np.argsort(-shares[:, axis])[: counts[way]].tolist())
        for axis, way in enumerate("xy")
    }
    if max(modes_needed(rising), *counts.values()) > len(shares):
        raise InputError(
            f"frequencies: the {model} model has only {len(shares)} modes to pair them with."
        )
    modes = [
        heaviest[one.direction].pop(0) if one.direction else (one.mode or place) - 1
        for place, one in enumerate(rising, 1)
    ]
    if len(set(modes)) < len(modes):
        raise InputError(
            f"frequencies: two of them pair with the same mode of the {model} model. Give each "
            "its `mode`."
        )
    return modes
