"""How a pushover or a time history ends."""

ENDINGS = (
    "strength_drop",
    "storey_failure",
    "instability",
    "displacement_limit",
    "no_convergence",
    "record_end",
)
STRENGTH_DROP, STOREY_FAILURE, INSTABILITY, DISPLACEMENT_LIMIT, NO_CONVERGENCE, RECORD_END = range(
    6
)
KEPT_STRENGTH = 0.8
"""Of the peak base shear, at SLC. Circolare 2019, C8.7.1.3.1."""
LAST_DRIFT = 0.04
"""The share of the height past which no analysis goes."""
