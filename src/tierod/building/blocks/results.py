"""What the limit analysis of blocks found."""

from dataclasses import dataclass, field

from tierod.building.basis.check import Check
from tierod.building.basis.oscillator import Capacities, Oscillator
from tierod.building.blocks.mechanism import Mechanism
from tierod.building.blocks.model import BlockModel
from tierod.building.blocks.motion import Motion
from tierod.building.blocks.refinement import Trial
from tierod.building.blocks.settlement import Sunk
from tierod.building.blocks.standing import Standing
from tierod.building.description.axes import Axes


@dataclass(frozen=True)
class BlockMechanism:
    name: str
    form: int | None
    """Its number in the church form, where it matches one."""
    trial: Trial
    oscillator: Oscillator
    capacities: Capacities
    check: Check

    @property
    def mechanism(self) -> Mechanism:
        return self.trial.mechanism


@dataclass(frozen=True)
class BlockResult:
    model: BlockModel | None
    """The first cut, unless there was nothing to cut."""
    axes: Axes = field(default_factory=Axes)
    standing: Standing | None = None
    cases: tuple[Trial, ...] = ()
    """The weakest mechanism in each direction."""
    mechanisms: tuple[BlockMechanism, ...] = ()
    """From the least acceleration factor up."""
    settlements: tuple[tuple[str, Sunk], ...] = ()
    others: tuple[Check, ...] = ()
    """Those that were not made, and that of a building which does not stand."""

    @property
    def checks(self) -> list[Check]:
        return [*(own.check for own in self.mechanisms), *self.others]

    @property
    def motions(self) -> list[Motion]:
        """Of the mechanisms and then the settlements; or of a building that gives way at rest."""
        rates = [own.rates for _, own in self.settlements if own.follows]
        if self.standing and not self.standing.stands and self.standing.rates is not None:
            rates = [self.standing.rates]
        at_rest = [Motion(self.model, own) for own in rates if self.model]
        return [*(own.mechanism.motion for own in self.mechanisms), *at_rest]

    @property
    def alpha0(self) -> float | None:
        """The least over all directions; none unless every one has a result."""
        if self.standing and not self.standing.stands:
            return 0
        if not self.cases or any(case.reason for case in self.cases):
            return None
        return min(case.mechanism.alpha0 for case in self.cases)
