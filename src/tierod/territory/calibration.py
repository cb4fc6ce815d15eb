"""What a damage survey has taught the macroseismic method."""

from collections.abc import Mapping
from dataclasses import dataclass, field


@dataclass(frozen=True)
class Calibration:
    regional_factor: float
    types: tuple[str, ...]
    """Those in the survey. Only their kinds, monuments or dwellings, are calibrated."""
    intensity_range: tuple[float, float] | None = None
    pga_range: tuple[float, float] | None = None
    type_shifts: Mapping[str, float] = field(default_factory=dict)
    column_shifts: Mapping[str, Mapping[str, float]] = field(default_factory=dict)
    ductility_factor: float = 1.0
    law: tuple[float, float] | None = None
    """c1 and c2 of eq. 7.14, where the survey gave PGA."""
    dispersion: float | None = None
