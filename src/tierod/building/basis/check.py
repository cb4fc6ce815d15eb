"""The one type of check that every analysis returns."""

from collections.abc import Callable, Hashable, Mapping
from dataclasses import dataclass, field
from typing import Any, Literal

from tierod.hazard.demand import Capacity

Analysis = Literal["static", "lv1", "lv2", "lv3", "blocks", "solid"]
BUILDING = "building"
"""The part that stands for the whole."""


@dataclass(frozen=True)
class Check:
    """Made, with `capacities` or else with a demand and a capacity; or not made, for a `reason`."""

    analysis: Analysis
    part: str
    """A wall, vault or other part by its name, or the whole building."""
    kind: str
    """The word by which a file waives it, such as overturning."""
    name: str
    capacities: Mapping[str, Capacity] = field(default_factory=dict)
    """By limit state, for a check whose result is an earthquake."""
    demand: float | None = None
    capacity: float | None = None
    unit: str = ""
    clause: str = ""
    working: str = ""
    """The formula with its numbers."""
    zeta_v: float | None = None
    """The share of the imposed load that it bears (NTC 8.3), where any acts on it."""
    reason: str = ""

    @property
    def level(self) -> int:
        return {"lv1": 1, "lv2": 2, "lv3": 3, "blocks": 3}.get(self.analysis, 0)

    @property
    def is_made(self) -> bool:
        return not self.reason

    @property
    def factor(self) -> float:
        """Capacity over demand; for an earthquake, that of life safety."""
        if self.capacities:
            return self.capacities["SLV"].acceleration_factor
        return (self.capacity or 0) / self.demand if self.demand else float("inf")

    @property
    def fails(self) -> bool:
        return self.is_made and self.factor < 1


@dataclass(frozen=True)
class PendingCheck:
    """A seismic check that is worked out only if asked for. Equal `inputs` give equal factors."""

    inputs: Hashable
    factor: Callable[[], float]
    mechanism: Any = None
    is_slow: bool = False
