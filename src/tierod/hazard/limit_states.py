"""From a limit state to the return period, or the acceleration, that it must withstand."""

from math import log

from tierod.core.arrays import within
from tierod.core.errors import one_of
from tierod.core.phrases import say
from tierod.core.tables import PUBLISHED, Mark, Table, Tables

# fmt: off
EXCEEDANCE = Table(
    "limit_states",
    say("Probability that each limit state's action is exceeded in the reference period"),
    say("Spyrakos, section 1"),
    Mark.PRINTED,
    ("probability",),
    {
        "SLO": (0.81,), "SLD": (0.63,), "SLV": (0.10,), "SLC": (0.05,),
        "DL": (0.20,), "SD": (0.10,), "NC": (0.02,),
    },
    limits=(0.001, 0.999),
)
USE_CLASSES = Table(
    "use_classes", say("Coefficient of use"), "NTC 2008, 2018", Mark.COPIED,
    ("cu",), {"I": (0.7,), "II": (1.0,), "III": (1.5,), "IV": (2.0,)}, limits=(0.1, 5),
)
IMPORTANCE_2006 = Table(
    "importance_2006",
    say("Importance factor by use and importance"),
    say("Guidelines 2006, Tables 2.1 and 2.2"),
    Mark.PRINTED,
                         ("limited", "average", "elevated"),
    {
        "infrequent":    (0.50, 0.65, 0.80),
        "frequent":      (0.65, 0.80, 1.00),
        "very_frequent": (0.80, 1.00, 1.20),
    },
    limits=(0.1, 3),
)
EXCEEDANCE_2006 = Table(
    "exceedance_2006",
    say("Probability of exceedance in 50 years, by use and importance"),
    say("Guidelines 2006, Tables 2.1 and 2.2"),
    Mark.PRINTED,
                             ("limited", "average", "elevated"),
    {
        "SLU.infrequent":    (0.40, 0.25, 0.17),
        "SLU.frequent":      (0.25, 0.17, 0.10),
        "SLU.very_frequent": (0.17, 0.10, 0.065),
        "SLD.infrequent":    (0.90, 0.80, 0.65),
        "SLD.frequent":      (0.80, 0.65, 0.50),
        "SLD.very_frequent": (0.65, 0.50, 0.40),
    },
    limits=(0.001, 0.999),
)
# fmt: on

ITALIAN_STATES = ("SLO", "SLD", "SLV", "SLC", "SLA")
EUROCODE_STATES = ("DL", "SD", "NC")
STATES_2006 = ("SLD", "SLU")

REFERENCE_YEARS = 50
REFERENCE_RETURN_PERIOD = 475
HAZARD_SLOPE = 3
"""k of Eurocode 8: the return period grows as this power of the acceleration."""
SLU_OVER_SLD = 2.5
_LEAST_REFERENCE_PERIOD_2008 = 35


def return_period(years: float, probability: float) -> float:
    """In years, of an action with that probability of being exceeded in that many years.

    NTC 2018, eq. 3.2.0; Spyrakos, eq. 4.
    """
    return -years / log(1 - probability)


def probability_of(state: str, tables: Tables = PUBLISHED) -> float:
    """Of exceedance in the reference period. NTC 2018, Table 3.2.I."""
    return tables[EXCEEDANCE].cell("SLD" if state == "SLA" else state)


def use_class_name(use_class: str) -> str:
    name = {"1": "I", "2": "II", "3": "III", "4": "IV"}.get(use_class, use_class)
    return one_of("The use class", name, USE_CLASSES.rows)


def use_coefficient(use_class: str, tables: Tables = PUBLISHED) -> float:
    """CU. NTC 2018, Table 2.4.II."""
    return tables[USE_CLASSES].cell(use_class_name(use_class))


def demand_return_period(
    state: str,
    nominal_life: float = REFERENCE_YEARS,
    use_class: str = "II",
    inspections: int = 1,
    code: str = "ntc2018",
    tables: Tables = PUBLISHED,
) -> float:
    """In years, not yet held within the grid's range. NTC 2018, eq. 2.4.1 and 3.2.0.

    SLA is SLD with the reference period multiplied by the number of inspection cycles.
    """
    years = float(within("The nominal life", nominal_life, 1, 1000, "years"))
    years *= use_coefficient(use_class, tables)
    if code == "ntc2008" and state in ITALIAN_STATES:
        years = max(years, _LEAST_REFERENCE_PERIOD_2008)
    if state == "SLA":
        years *= float(within("The number of inspection cycles", inspections, 1, 100))
    return return_period(years, probability_of(state, tables))


def importance_factor(importance: str, use: str, tables: Tables = PUBLISHED) -> float:
    """On the acceleration at 475 years. Guidelines 2006, Tables 2.1 and 2.2."""
    return tables[IMPORTANCE_2006].cell(*_categories(importance, use))


def return_period_2006(state: str, importance: str, use: str, tables: Tables = PUBLISHED) -> float:
    """In years, at SLD or SLU. Guidelines 2006, Tables 2.1 and 2.2."""
    row, column = _categories(importance, use)
    return return_period(REFERENCE_YEARS, tables[EXCEEDANCE_2006].cell(f"{state}.{row}", column))


def _categories(importance: str, use: str) -> tuple[str, str]:
    return (
        one_of("The use", use.replace(" ", "_"), IMPORTANCE_2006.rows),
        one_of("The importance", importance, IMPORTANCE_2006.columns),
    )
