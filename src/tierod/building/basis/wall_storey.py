"""One storey of one wall in its plane, by which a new opening is judged (Circolare C8.4.1)."""

from typing import NamedTuple


class StoreyCapacity(NamedTuple):
    stiffness: float
    """In kN/m."""
    strength: float
    """In kN."""
    displacement: float
    """In m, at which it has lost a fifth of its strength."""


class AlteredStorey(NamedTuple):
    """Either state is None where the wall could not be analysed."""

    wall: str
    storey: int
    before: StoreyCapacity | None
    after: StoreyCapacity | None
