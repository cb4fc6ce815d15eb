"""The limit analysis of a building in blocks, from whether it stands to its ranked mechanisms."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property, partial
from math import ceil, inf

from tierod.building.basis.basis import Basis, Structure
from tierod.building.basis.check import BUILDING, Check
from tierod.building.basis.collapse import Collapse
from tierod.building.basis.oscillator import Oscillator, capacities_of
from tierod.building.blocks.curve import curve_of
from tierod.building.blocks.mechanism import Mechanism
from tierod.building.blocks.model import BlockModel
from tierod.building.blocks.motion import Motion
from tierod.building.blocks.naming import Naming
from tierod.building.blocks.programme import Falls, Locked
from tierod.building.blocks.ranking import distinct, shortlisted, weakest_by_direction
from tierod.building.blocks.refinement import Trial, refined
from tierod.building.blocks.results import BlockMechanism, BlockResult
from tierod.building.blocks.search import searched
from tierod.building.blocks.settlement import Sunk, settled, sinking_joints
from tierod.building.blocks.sources import BlockInputs, Source, source_of
from tierod.building.blocks.spec import BlockOptions, angle_of
from tierod.building.blocks.standing import Standing, geometric_factor, standing_of
from tierod.core.arrays import Bools
from tierod.core.errors import NoEquilibriumError, listing
from tierod.core.phrases import joined, say
from tierod.masonry.knowledge import BY_KNOWLEDGE

TITLE = say("Block model")


def _unmade(reason: str, part: str = BUILDING) -> Check:
    return Check("blocks", part, "blocks", TITLE, reason=reason)


class BlockAnalysis:
    def __init__(self, options: BlockOptions, inputs: BlockInputs, basis: Basis) -> None:
        if basis.circolare == 2019 and not options.crushing:
            # Circolare C8.7.1.2.1.3.
            factor = max(basis.confidence_factor, BY_KNOWLEDGE["LC1"])
            basis = replace(basis, confidence_factor=factor)
        self.options, self.inputs, self.basis = options, inputs, basis
        self.naming = Naming(inputs.gravity, inputs.is_church, inputs.tower_walls)

    def result(self, in_full: bool = True, directions: Sequence[str] = ()) -> BlockResult:
        """Unless `in_full`, only what gives the verdict and the life-safety factor."""
        if (source := self._source) is None:
            reason = say("The file has no walls, no tower and no `file` of blocks.")
            return BlockResult(None, others=(_unmade(reason),))
        model = source.cuts[0]()
        sinking = [
            sinking_joints(model, own, number, source.axes)
            for number, own in enumerate(self.options.settlements if in_full else ())
        ]
        found = BlockResult(model, source.axes, others=tuple(self._gaps(source)))
        if isinstance(standing := self._standing, str):
            return replace(found, others=(*found.others, _unmade(standing)))
        if not standing.stands:
            return replace(
                found, standing=standing, others=(*found.others, self._fallen(model, standing))
            )
        trials = self._trials(source, directions or self.options.pushes, in_full)
        mechanisms, curveless = self._ranked([own for own in trials if not own.reason], in_full)
        unmade = [_unmade(self._why(own)) for own in trials if own.reason]
        found = replace(
            found,
            standing=standing,
            cases=tuple(weakest_by_direction(trials)),
            mechanisms=tuple(mechanisms),
            others=(*found.others, *unmade, *curveless),
        )
        return self._at_rest(found, sinking) if in_full else found

    def factor(self, direction: str) -> float:
        """At life safety, in one direction. With no result it is 0, so that it meets no target."""
        found = self.result(False, [direction])
        gaps = list(self._gaps(self._source)) if self._source else []
        if any(not own.is_made and own not in gaps for own in found.others):
            return 0
        return min((own.factor for own in found.checks if own.is_made), default=0)

    @cached_property
    def _source(self) -> Source | None:
        return source_of(self.options, self.inputs, self.basis)

    @cached_property
    def _standing(self) -> Standing | str:
        assert self._source is not None
        model = self._source.cuts[0]()
        if (floating := model.floating()).any():
            return say("No joint leads to the ground from: {parts}.", parts=_names(model, floating))
        try:
            return standing_of(model)
        except NoEquilibriumError as error:
            return error.message

    def _gaps(self, source: Source) -> Iterator[Check]:
        for name in source.left_out:
            yield _unmade(
                say("It could not be cut into blocks, and is at most a load on them."), name
            )
        if not self.options.goes_all_round:
            yield _unmade(say("`directions` leaves a gap of over 45 degrees."))
        for wall in (
            self.inputs.gravity.layout.walls if self.inputs.gravity and source.is_cut else ()
        ):
            if wall.leaf:
                yield _unmade(
                    say("Its leaves are not tied, but the blocks take them as one."), wall.name
                )

    def _fallen(self, model: BlockModel, standing: Standing) -> Check:
        assert standing.rates is not None
        demand, parts = self.basis.demand, _names(model, Motion(model, standing.rates).moving)
        name = say("Blocks, at rest: {parts} cannot stand", parts=parts)
        nothing = {state: demand.capacity(state, lambda _: inf) for state in demand.levels}
        return Check("blocks", BUILDING, "blocks", name, nothing)

    def _trials(self, source: Source, directions: Sequence[str], in_full: bool) -> list[Trial]:
        """Mechanisms are held in turn along the axes. Between those they would only repeat."""
        model, depth = source.cuts[0](), ceil(self.options.mechanisms / 2)
        every = not self.options.goes_all_round
        tasks = [(own, depth if every or not angle_of(own) % 90 else 1) for own in directions]
        search = partial(searched, model, source.heights)
        trials = [
            Trial(push, above, (), found)
            if isinstance(found, str)
            else Trial(push, above, (Mechanism(model.held(push.held), push.direction, found),))
            for results in self.basis.run(say("Pushing the blocks"), search, tasks)
            for push, above, found in results
        ]
        trials = shortlisted(trials, self._linear_factor, self.options.mechanisms if in_full else 0)
        trials = [replace(own, least_cuts=source.least_cuts) for own in trials]
        return refined(trials, source.cuts, self.basis) if source.is_cut else trials

    def _ranked(
        self, trials: list[Trial], in_full: bool
    ) -> tuple[list[BlockMechanism], list[Check]]:
        """With the checks that were not made, of those whose curve did not converge."""
        chosen = distinct(trials, self._linear_factor, in_any_direction=True)
        if self.options.check == "linear":
            chosen = chosen[: self.options.mechanisms]
        mechanisms = [own.mechanism for own in chosen]
        curves: list[tuple[Collapse, float] | str] = [(own.at_rest(), 0) for own in mechanisms]
        if in_full or self.options.check == "nonlinear":
            follow = partial(_curve, self.basis.circolare == 2019)
            curves = self.basis.run(say("Following the mechanisms"), follow, mechanisms)
        found, unmade = [], []
        for trial, curve in zip(chosen, curves, strict=True):
            if isinstance(curve, str):
                # Its linear check stands, and may fail the building.
                unmade.append(_unmade(self._why(replace(trial, reason=curve))))
            collapse, d0 = (trial.mechanism.at_rest(), 0) if isinstance(curve, str) else curve
            found.append(
                self._checked(trial, self._oscillator(trial.mechanism, collapse, d0), in_full)
            )
        return sorted(found, key=lambda own: own.check.factor), unmade

    def _checked(self, trial: Trial, oscillator: Oscillator, in_full: bool) -> BlockMechanism:
        mechanism = trial.mechanism
        name, form = self.naming.name(mechanism)
        capacities = capacities_of(oscillator, self.basis.demand, self.options.check, in_full)
        lead = mechanism.parts[0][0]
        title = say("{name}, in blocks along {direction}", name=name, direction=mechanism.direction)
        part = BUILDING if lead.kind == "block" else lead.name
        check = Check("blocks", part, "blocks", title, capacities.chosen)
        return BlockMechanism(name, form, trial, oscillator, capacities, check)

    def _why(self, trial: Trial) -> str:
        what = self.naming.name(trial.mechanism)[0] if trial.mechanisms else TITLE
        where = say("{name}, along {direction}", name=what, direction=trial.push.direction)
        return joined([where, trial.reason], ". ")

    def _oscillator(self, mechanism: Mechanism, collapse: Collapse, d0: float) -> Oscillator:
        structure = self.inputs.structures.get(mechanism.parts[0][0].name) or self.inputs.structure
        structure = structure or Structure.model_construct(height=mechanism.top)
        floor = structure.floor_at(mechanism.z) if mechanism.z > 0 else None
        basis = self.basis
        return Oscillator(
            collapse, basis.confidence_factor, floor, basis.circolare, basis.tables, d0
        )

    def _linear_factor(self, mechanism: Mechanism) -> float:
        oscillator = self._oscillator(mechanism, mechanism.at_rest(), 0)
        return self.basis.demand.capacity("SLV", oscillator.linear("SLV")).acceleration_factor

    def _at_rest(self, found: BlockResult, sinking: list[Bools]) -> BlockResult:
        """With its geometric factor of safety, and its settlements."""
        assert found.model is not None
        assert found.standing is not None
        factor, *sunk = self.basis.run(
            say("Blocks at rest"), partial(_resting, found.model), [None, *sinking]
        )
        names = [
            own.name or listing(own.supports) or str(own.within) for own in self.options.settlements
        ]
        results = list(zip(names, sunk, strict=True))
        return replace(
            found,
            standing=replace(
                found.standing, geometric_factor=factor if isinstance(factor, float) else None
            ),
            settlements=tuple((name, own) for name, own in results if isinstance(own, Sunk)),
            others=(
                *found.others,
                *(_unmade(own, name) for name, own in results if isinstance(own, str)),
            ),
        )


def _curve(lasting: bool, mechanism: Mechanism) -> tuple[Collapse, float] | str:
    try:
        return curve_of(mechanism, lasting)
    except NoEquilibriumError as error:
        return error.message


def _resting(model: BlockModel, sinking: Bools | None) -> float | Sunk | str:
    try:
        return geometric_factor(model) if sinking is None else settled(model, sinking)
    except NoEquilibriumError as error:
        return error.message
    except (Falls, Locked):
        return say("The settlement has no limit state.")


def _names(model: BlockModel, bodies: Bools) -> str:
    return listing(dict.fromkeys(model.parts[own].name for own in model.part_of[bodies]), 4)
