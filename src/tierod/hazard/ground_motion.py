"""One earthquake's two horizontal accelerograms, scaled together."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from tierod.hazard.records import Record, scale_to
from tierod.hazard.site import RecordSpec
from tierod.hazard.spectrum import Spectrum

_FITTED_PERIODS = (0.1, 2.0)


@dataclass(frozen=True)
class GroundMotion:
    name: str
    x: Record | None
    y: Record | None
    scale: float


def ground_motion(
    spec: RecordSpec, records: Mapping[str, Record], target: Spectrum
) -> GroundMotion:
    """Fitted to `target`, two components share the geometric mean of their own factors."""
    components = [records[name] if name else None for name in (spec.x, spec.y)]
    given = [record for record in components if record]
    scale = spec.scale
    if isinstance(scale, str):
        factors = [scale_to(record, target, *_FITTED_PERIODS).factor for record in given]
        scale = float(np.exp(np.log(factors).mean()))
    x, y = (record.scaled(scale) if record else None for record in components)
    return GroundMotion(", ".join(record.name for record in given), x, y, scale)
