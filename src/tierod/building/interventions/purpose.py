"""Whether a design is the class of works that it claims to be (NTC 2018, 8.4)."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from math import inf
from typing import Literal, NamedTuple

from tierod.building.basis.check import Check
from tierod.building.basis.wall_storey import AlteredStorey
from tierod.building.inputs.building import Building
from tierod.building.interventions.alterations import ChangeOfUse
from tierod.building.interventions.design import Design
from tierod.building.verdict.verdict import Verdict
from tierod.core.phrases import say
from tierod.core.tables import Mark, Table, Tables

# fmt: off
LOCAL_WORKS = Table(
    "local_works",
    say("The change of stiffness or weight that local works may bring"),
    "Regione Toscana, as engineers quote it; the code gives no figure",
    Mark.UNCHECKED,
                     ("share",),
    {
        "stiffness": (0.15,),
        "weight":    (0.10,),
    },
    limits=(0, 0.5),
    other_marks={"weight": Mark.ASSUMED},
)
# fmt: on

LEAST_GAIN, LEAST_IF_STRATEGIC = 0.1, 0.6
"""Of zeta_E, in an improvement. 8.4.2."""
FULL_UPGRADE, LESSER_UPGRADE = 1.0, 0.8
"""The least zeta_E. 8.4.3."""
MOST_ADDED_LOAD = 1.1
"""Times the load on the foundations, past which a change of use needs an upgrade. 8.4.3 c."""
_NOISE = 0.01
"""The share by which a check may move before that counts as a loss or a gain."""
_FULL_GROUNDS = ("raising", "extension", "transformation")


class Condition(NamedTuple):
    """A value that must lie between two limits. One with no value could not be checked."""

    key: str
    name: str
    clause: str
    value: float | None
    least: float = -inf
    most: float = inf

    @property
    def fails(self) -> bool:
        return self.value is not None and not self.least - 1e-9 <= self.value <= self.most + 1e-9


class Side(NamedTuple):
    """The building before or after the works."""

    building: Building
    verdict: Verdict
    foundation_load: float | None
    """In kN, in the characteristic combination."""
    period: float | None
    """In s, of the frame's main mode."""

    @property
    def zeta_e(self) -> float | None:
        return self.verdict.zeta_e() if self.verdict.seismic else None

    @property
    def is_strategic(self) -> bool:
        use_class = self.building.use_class
        return use_class == "IV" or (use_class == "III" and self.building.school)


@dataclass(frozen=True)
class PurposeResult:
    purpose: str
    conditions: Sequence[Condition]
    storeys: Sequence[AlteredStorey] = ()

    @property
    def outcome(self) -> Literal["pass", "fail", "incomplete"]:
        if any(condition.fails for condition in self.conditions):
            return "fail"
        return "incomplete" if any(own.value is None for own in self.conditions) else "pass"


def purpose_of(
    design: Design, before: Side, after: Side, storeys: Sequence[AlteredStorey], tables: Tables
) -> PurposeResult:
    """`storeys` are those whose openings or thickness the works change."""
    assert design.purpose is not None
    triggers = list(_triggers(design, before, after))
    if design.purpose == "upgrade":
        return PurposeResult("upgrade", list(_upgrade(design, after, triggers)))
    if design.purpose == "local":
        conditions = [*_local(before, after, tables), *_in_plane(storeys, tables)]
        return PurposeResult("local", [*conditions, *triggers], storeys)
    # A listed building may always stop at an improvement (8.4).
    binding = [] if after.building.listed else triggers
    return PurposeResult("improvement", [*_improvement(before, after), *binding])


def _triggers(design: Design, before: Side, after: Side) -> Iterator[Condition]:
    """Each fails where an upgrade is compulsory."""
    if design.grounds not in (None, "choice"):
        yield _none_of("grounds", say("Stated grounds that call for an upgrade"), "8.4.3", 1)
    if any(isinstance(own, ChangeOfUse) for own in design.interventions):
        name = say("Load on the foundations, after over before")
        added = _over(after.foundation_load, before.foundation_load)
        yield Condition("added_load", name, "8.4.3 c", added, most=MOST_ADDED_LOAD)
        name = say("Changes of use to a school of class III, or to class IV")
        was, now = ((own.building.use_class, own.is_strategic) for own in (before, after))
        is_raised = after.is_strategic and now != was and was[0] != "IV"
        yield _none_of("use_class", name, "8.4.3 e", int(is_raised))


def _upgrade(design: Design, after: Side, triggers: Sequence[Condition]) -> Iterator[Condition]:
    """The lesser level needs grounds that allow it, stated or found (C8.4.3)."""
    is_lesser = design.grounds not in _FULL_GROUNDS and (
        design.grounds is not None or any(trigger.fails for trigger in triggers)
    )
    least = LESSER_UPGRADE if is_lesser else FULL_UPGRADE
    yield Condition("zeta_e", say("ζ~E~ after the works"), "8.4.3", after.zeta_e, least)
    failed = sum(not check.capacities for check in after.verdict.failed)
    yield _none_of("other_checks", say("Other checks that are not met"), "8.4.3", failed)
    for state in after.verdict.service_states:
        name = say("ζ~E~ at {state}", state=state)
        yield Condition(f"zeta_e_{state}", name, "8.3", after.verdict.zeta_e(state), least)
    yield from _left_out(after.verdict.unchecked, "8.4.3")


def _improvement(before: Side, after: Side) -> Iterator[Condition]:
    was, now, building = before.zeta_e, after.zeta_e, after.building
    gain = None if was is None or now is None else now - was
    least = _NOISE * max(was or 0, LEAST_GAIN)
    if after.is_strategic and not building.listed:
        yield Condition("zeta_e", say("ζ~E~ after the works"), "8.4.2", now, LEAST_IF_STRATEGIC)
    elif building.use_class != "I" and not building.listed:
        least = LEAST_GAIN
    yield Condition("gain", say("Gain in ζ~E~"), "8.4.2", gain, least)
    harmed = sum(not check.capacities for check in _weakened(before, after))
    name = say("Other checks that the works leave weaker, and not met")
    yield _none_of("other_checks", name, "8.3", harmed)
    yield from _left_out(after.verdict.unchecked, "8.4.2")


def _local(before: Side, after: Side, tables: Tables) -> Iterator[Condition]:
    stiffness, weight = (tables[LOCAL_WORKS].cell(row) for row in ("stiffness", "weight"))
    name = say("Checks that the works leave weaker, and not met")
    yield _none_of("weakened", name, "8.4.1", len(_weakened(before, after)))
    if after.foundation_load is not None:
        change = _over(after.foundation_load, before.foundation_load)
        name = say("Weight of the building, after over before")
        yield Condition("weight", name, "8.4.1", change, 1 - weight, 1 + weight)
    if after.building.has_frame:
        change = _over(before.period, after.period)
        name = say("Stiffness of the building, after over before")
        yield Condition(
            "stiffness", name, "8.4.1", change and change**2, 1 - stiffness, 1 + stiffness
        )
    known = {(check.part, check.kind) for check in before.verdict.unchecked}
    new = [check for check in after.verdict.unchecked if (check.part, check.kind) not in known]
    yield from _left_out(new, "8.4.1")


def _in_plane(storeys: Sequence[AlteredStorey], tables: Tables) -> Iterator[Condition]:
    share = tables[LOCAL_WORKS].cell("stiffness")
    for wall, storey, before, after in storeys:
        place = {"wall": wall, "storey": storey}
        limits = {
            "stiffness": (
                say("{wall}, storey {storey}: stiffness, after over before", **place),
                1 - share,
                1 + share,
            ),
            "strength": (
                say("{wall}, storey {storey}: strength, after over before", **place),
                1,
                inf,
            ),
            "displacement": (
                say("{wall}, storey {storey}: last displacement, after over before", **place),
                1,
                inf,
            ),
        }
        for key, (name, least, most) in limits.items():
            change = _over(getattr(after, key, None), getattr(before, key, None))
            yield Condition(f"wall_{key}", name, "C8.4.1", change, least, most)


def _weakened(before: Side, after: Side) -> list[Check]:
    """A check that the works bring about counts if it is under the building's weakest before."""
    made = [check for check in before.verdict.checks if check.is_made]
    earlier = {(check.analysis, check.part, check.name): check.factor for check in made}
    weakest = min((check.factor for check in before.verdict.seismic), default=1.0)

    def was(check: Check) -> float:
        unknown = weakest if check.capacities else 1.0
        return earlier.get((check.analysis, check.part, check.name), unknown)

    return [check for check in after.verdict.failed if check.factor < (1 - _NOISE) * was(check)]


def _left_out(unchecked: Sequence[Check], clause: str) -> Iterator[Condition]:
    if unchecked:
        yield Condition("unchecked", say("The checks that are due and were not made"), clause, None)


def _none_of(key: str, name: str, clause: str, count: int) -> Condition:
    return Condition(key, name, clause, count, most=0)


def _over(value: float | None, base: float | None) -> float | None:
    return None if value is None or not base else value / base
