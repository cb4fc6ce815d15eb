"""What follows from a building's checks: pass, fail or incomplete, and zeta_E at each state."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

from tierod.building.basis.check import Check
from tierod.building.inputs.building import Waiver
from tierod.core.spec import key_of
from tierod.hazard.demand import Capacity, Demand

SEVERITY = ("SLO", "SLD", "SLV", "SLC")
SERVICE = SEVERITY[:2]


@dataclass(frozen=True)
class Verdict:
    checks: Sequence[Check]
    """All that were due, made or not."""
    waivers: Sequence[Waiver]
    demand: Demand
    needs_service: bool = False
    """NTC 2018, 8.3 asks for the service states too in use class IV."""

    @cached_property
    def outcome(self) -> Literal["pass", "fail", "incomplete"]:
        if self.failed or self.failed_states:
            return "fail"
        return "incomplete" if self.unchecked or not self.seismic else "pass"

    @cached_property
    def failed(self) -> list[Check]:
        return sorted((check for check in self.checks if check.fails), key=lambda c: c.factor)

    @cached_property
    def service_states(self) -> list[str]:
        """Those that are asked for besides life safety."""
        return [state for state in SERVICE if self.needs_service and state in self.capacities]

    @cached_property
    def failed_states(self) -> list[str]:
        return [s for s in self.service_states if self.capacities[s].acceleration_factor < 1]

    @cached_property
    def unchecked(self) -> list[Check]:
        return [check for check in self._not_made if self.waiver_of(check) is None]

    @cached_property
    def waived(self) -> list[tuple[Check, Waiver]]:
        return [(check, waiver) for check in self._not_made if (waiver := self.waiver_of(check))]

    @cached_property
    def idle_waivers(self) -> list[Waiver]:
        """Those that name no check that was left out. A check that was made cannot be waived."""
        return [own for own in self.waivers if all(own is not used for _, used in self.waived)]

    def waiver_of(self, check: Check) -> Waiver | None:
        names = {key_of(name) for name in (check.part, *check.part.split(" + "))}
        return next(
            (w for w in self.waivers if key_of(w.check) == check.kind and key_of(w.part) in names),
            None,
        )

    @cached_property
    def seismic(self) -> list[Check]:
        return [check for check in self.checks if check.capacities]

    def governing(self, state: str = "SLV") -> Check:
        """The weakest seismic check."""
        known = (check for check in self.seismic if self._at(check, state))
        return min(known, key=lambda check: _on_rock(self._at(check, state)))

    @cached_property
    def capacities(self) -> dict[str, Capacity]:
        """Each state over all the checks, and never above the state that follows it."""
        stated = [s for s in self.demand.levels if any(s in c.capacities for c in self.seismic)]
        found = {s: own for s in stated if (own := self._at(self.governing(s), s))}
        ordered = [state for state in SEVERITY if state in found]
        for milder, severer in zip(ordered[-2::-1], ordered[::-1], strict=False):
            if found[milder].on_rock > found[severer].on_rock:
                found[milder] = self.demand.restated(found[severer], milder)
        return found

    def zeta_e(self, state: str = "SLV") -> float:
        """Capacity over demand in ag S (Circolare C8.3)."""
        return self.demand.zeta_e(self.capacities[state])

    @cached_property
    def _not_made(self) -> list[Check]:
        unique = {(c.part, c.kind, c.reason): c for c in self.checks if not c.is_made}
        return list(unique.values())

    def _at(self, check: Check, state: str) -> Capacity | None:
        """A check with no figure for collapse is taken to collapse where life safety ends."""
        if state == "SLC" and state not in check.capacities:
            return self.demand.restated(check.capacities["SLV"], state)
        return check.capacities.get(state)


def _on_rock(capacity: Capacity | None) -> float:
    return capacity.on_rock if capacity else float("inf")


def zeta_v(checks: Iterable[Check]) -> float | None:
    """The least share of the imposed load that any part bears (NTC 2018, 8.3)."""
    return min((check.zeta_v for check in checks if check.zeta_v is not None), default=None)
