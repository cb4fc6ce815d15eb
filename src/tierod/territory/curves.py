"""What every damage model is: curves from shaking to the chance of each grade, a set a building."""

from abc import ABC, abstractmethod
from dataclasses import dataclass, fields, replace
from typing import Self

import numpy as np

from tierod.core.arrays import Floats, Ints, distinct_rows
from tierod.hazard.shaking import Shaking


@dataclass(frozen=True)
class Damage:
    mean: Floats
    exceedance: Floats
    """The chance of reaching grades 1 to 5, along a first axis."""

    @classmethod
    def of(cls, exceedance: Floats) -> "Damage":
        return cls(exceedance.sum(axis=0), exceedance)


@dataclass(frozen=True)
class Curves(ABC):
    """Every array among the fields has a building along its last axis."""

    @abstractmethod
    def damage(self, shaking: Shaking) -> Damage: ...

    @abstractmethod
    def measures(self) -> list[str]:
        """The measures of shaking that these curves are functions of."""

    def mean(self, shaking: Shaking) -> Floats:
        return self.damage(shaking).mean

    def take(self, rows: Ints) -> Self:
        return replace(self, **{name: values[..., rows] for name, values in self._arrays().items()})

    def alike(self, *also: np.ndarray) -> tuple[Ints, Ints]:
        """One row for each set of like curves, and each row's set. `also` must agree too."""
        columns = [
            *also,
            *(row for array in self._arrays().values() for row in np.atleast_2d(array)),
        ]
        return distinct_rows(*columns)

    def _arrays(self) -> dict[str, np.ndarray]:
        values = {field.name: getattr(self, field.name) for field in fields(self)}
        return {name: value for name, value in values.items() if isinstance(value, np.ndarray)}
