"""What every check of one building shares."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from statistics import fmean
from typing import Annotated, Any, TypeVar

from tierod.building.description.imported import ImportedModel
from tierod.core.progress import Mapper, Progress, silent
from tierod.core.spec import Length, Period, Span, Spec
from tierod.core.tables import Tables
from tierod.hazard.demand import Demand
from tierod.hazard.floors import Floor
from tierod.hazard.ground_motion import GroundMotion
from tierod.masonry.materials import Masonry

T = TypeVar("T")

CRACKED = 0.5
"""The share of the stiffness that frames and towers keep by default."""


def code_period(height: float) -> float:
    """The codes' first period of a masonry building, in s, from its height in m."""
    return float(0.05 * height**0.75)


class Structure(Spec):
    """The building that carries the mechanisms, for those that start above the ground."""

    height: Length
    storeys: Annotated[int, Span(1, 30)] = 1
    period: Period | None = None
    """By default 0.05 H^0.75."""
    cantilever: bool = False
    """It sways as a tower does, whatever its storeys."""

    def floor_at(self, z: float) -> Floor:
        period = self.period or code_period(self.height)
        return Floor(min(z, self.height), self.height, period, self.storeys, 5, self.cantilever)


@dataclass(frozen=True)
class Basis:
    demand: Demand
    confidence_factor: float
    masonry: Mapping[str, Masonry]
    circolare: int
    """The edition of the rules for mechanisms and frames: 2009 or 2019."""
    tables: Tables
    motions: tuple[GroundMotion, ...] = ()
    imported: ImportedModel | None = None
    mapper: Mapper = map
    """Where long analyses run: one after another, on all cores, or on a cluster."""
    progress: Progress = silent

    def run(self, stage: str, function: Callable[[Any], T], items: Sequence[Any]) -> list[T]:
        results = []
        for result in self.mapper(function, items):
            results.append(result)
            self.progress(stage, len(results) / len(items))
        return results

    def design(self, masonry: str) -> Masonry:
        return self.masonry[masonry].design(self.confidence_factor)

    def weakest(self, names: Iterable[str]) -> str:
        """Of some masonries, that with the least compressive strength."""
        return min(sorted(names), key=lambda name: self.masonry[name].fm)

    def design_mixed(self, sections: Sequence[Mapping[str, float]]) -> Masonry:
        """Of a patched panel, from the shares of each masonry in its level sections.

        Masonries side by side add up. The weakest section gives each strength.
        """
        names = sorted({name for shares in sections for name in shares})
        if len(names) == 1:
            return self.design(names[0])
        own = {name: self.design(name) for name in names}

        def over_sections(key: str, rule: Callable[[list[float]], float]) -> float | None:
            if any(getattr(masonry, key) is None for masonry in own.values()):
                return None
            return rule([sum(s * getattr(own[n], key) for n, s in mix.items()) for mix in sections])

        strengths: Any = {key: over_sections(key, min) for key in ("fm", "tau0", "fv0", "fbt")}
        means: Any = {key: over_sections(key, fmean) for key in ("e", "g", "weight")}
        return replace(min(own.values(), key=lambda masonry: masonry.fm), **strengths, **means)
