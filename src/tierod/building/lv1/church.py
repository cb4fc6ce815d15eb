"""A church by its 28 mechanisms (Guidelines 2006, section 5.4.3), and the classes of note 10."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from tierod.building.basis.basis import Basis
from tierod.building.basis.church_form import FORM
from tierod.core.errors import did_you_mean
from tierod.core.phrases import say
from tierod.core.spec import Span, Spec, key_of
from tierod.core.tables import PUBLISHED, Mark, Table, Tables
from tierod.hazard.demand import Capacity

CHURCH_CAPACITY = Table(
    "church_capacity",
    say("Capacity of a church, a = c1 c2^(c3 - c4 iv) in g"),
    say("Guidelines 2006, eq. 5.16 and 5.17"),
    Mark.PRINTED,
    ("c1", "c2", "c3", "c4"),
    {"SLD": (0.025, 1.8, 2.75, 3.44), "SLV": (0.025, 1.8, 5.1, 3.44)},
    limits=(0.001, 10),
)
QUALITATIVE = Table(
    "qualitative",
    say("Capacity in g by qualitative vulnerability"),
    say("Guidelines 2006, note 10"),
    Mark.PRINTED,
    ("least", "most"),
    {"high": (0.1, 0.2), "average": (0.2, 0.3), "low": (0.3, 0.4)},
    limits=(0.01, 1),
)
NOTABLE = 2
"""A mechanism whose vulnerability passes its devices by this much is singled out."""

Judgement = Annotated[int, Span(1, 3)]
Score = Annotated[int, Span(0, 3)] | tuple[Judgement, ...] | dict[str, Judgement]


def score_of(judged: int | Sequence[int] | dict[str, int]) -> int:
    """Table 5.1: the best judgement, and one more if two items have it."""
    if isinstance(judged, int):
        return judged
    judgements = list(judged.values() if isinstance(judged, dict) else judged)
    best = max(judgements, default=0)
    return min(best + (judgements.count(best) > 1), 3)


def _absent_or_weighty(weight: float) -> float:
    if 0 < weight < 0.5:
        raise ValueError("a weight is from 0.5 to 1, or 0 for a mechanism that cannot occur")
    return weight


def _number_of(key: Any) -> Any:
    numbers = {entry.key: number for number, entry in FORM.items()}
    if not str(key).strip().isdigit() and key_of(key) not in numbers:
        raise ValueError(f"is no mechanism's number or name. {did_you_mean(key_of(key), numbers)}")
    return numbers.get(key_of(key), key)


MechanismNumber = Annotated[int, Span(1, len(FORM)), BeforeValidator(_number_of)]


class Surveyed(Spec):
    """A score from 0 to 3, or the judgement from 1 to 3 of each item found, listed or by name."""

    weight: Annotated[float, Span(0, 1), AfterValidator(_absent_or_weighty)] | None = None
    vulnerability: Score = 0
    devices: Score = 0
    damage: Annotated[int, Span(0, 5)] | None = None


class Church(Spec):
    mechanisms: Annotated[dict[MechanismNumber, Surveyed], Field(default_factory=dict)]
    """Only those that can occur, by number or name."""
    index: Annotated[float, Span(0, 1)] | None = None
    """The vulnerability index, where only that is known."""
    divide_by_confidence_factor: bool = False

    @model_validator(mode="before")
    @classmethod
    def _each_once(cls, data: Any) -> Any:
        given = data.get("mechanisms") if isinstance(data, dict) else None
        by_name = {entry.key: str(number) for number, entry in FORM.items()}
        if isinstance(given, dict) and len(
            {by_name.get(key_of(k), key_of(k).lstrip("0")) for k in given}
        ) < len(given):
            raise ValueError("has a mechanism twice, by its number and by its name")
        return data

    @model_validator(mode="after")
    def _surveyed(self) -> Self:
        if (self.index is None) == all(m.weight == 0 for m in self.mechanisms.values()):
            raise ValueError("needs mechanisms that can occur, or else an index, but not both")
        return self


class Qualitative(Spec):
    """For a building that fits no model."""

    vulnerability: Literal["high", "average", "low"]


@dataclass(frozen=True)
class Scored:
    number: int
    weight: float
    vulnerability: int
    devices: int
    damage: int | None


@dataclass(frozen=True)
class ChurchResult:
    scores: tuple[Scored, ...]
    vulnerability_index: float
    damage_index: float | None
    unweighted_damage_index: float | None
    """As form A-DC has it."""
    divisor: float
    capacities: dict[str, Capacity]

    @property
    def worst(self) -> list[Scored]:
        notable = [s for s in self.scores if s.vulnerability - s.devices >= NOTABLE]
        return sorted(notable, key=lambda s: (s.devices - s.vulnerability, -s.weight))


@dataclass(frozen=True)
class QualitativeResult:
    vulnerability: str
    capacities: dict[str, Capacity]
    """At the low end of the class."""
    upper: Capacity


def church_acceleration(state: str, index: float, tables: Tables = PUBLISHED) -> float:
    """In g, with the soil's amplification in it (eq. 5.16 and 5.17)."""
    c1, c2, c3, c4 = tables[CHURCH_CAPACITY][state]
    return float(c1 * c2 ** (c3 - c4 * index))


def _at_surface(state: str, acceleration: float, basis: Basis) -> Capacity:
    return basis.demand.capacity(state, lambda spectrum: float(spectrum.pga) / acceleration)


def _scores(church: Church) -> tuple[Scored, ...]:
    return tuple(
        Scored(
            number,
            FORM[number].weight if m.weight is None else m.weight,
            score_of(m.vulnerability),
            score_of(m.devices),
            m.damage,
        )
        for number, m in sorted(church.mechanisms.items())
        if m.weight != 0
    )


def vulnerability_index(church: Church) -> float:
    """iv, from 0 to 1. Eq. 5.14."""
    if church.index is not None:
        return church.index
    scores = _scores(church)
    return (
        sum(s.weight * (s.vulnerability - s.devices) for s in scores)
        / (6 * sum(s.weight for s in scores))
        + 0.5
    )


def assess_church(church: Church, basis: Basis) -> ChurchResult:
    """Its vulnerability index, the damage index of eq. 5.15, and its capacities."""
    scores, index = _scores(church), vulnerability_index(church)
    total = sum(s.weight for s in scores)
    damage = unweighted = None
    if any(s.damage is not None for s in scores):
        damage = sum(s.weight * (s.damage or 0) for s in scores) / (5 * total)
        unweighted = sum(s.damage or 0 for s in scores) / (5 * len(scores))
    divisor = basis.confidence_factor if church.divide_by_confidence_factor else 1
    capacities = {
        state: _at_surface(state, church_acceleration(state, index, basis.tables) / divisor, basis)
        for state in ("SLV", "SLD")
    }
    return ChurchResult(scores, index, damage, unweighted, divisor, capacities)


def assess_qualitative(building: Qualitative, basis: Basis) -> QualitativeResult:
    least, most = (
        _at_surface("SLV", a, basis) for a in basis.tables[QUALITATIVE][building.vulnerability]
    )
    return QualitativeResult(building.vulnerability, {"SLV": least}, most)
