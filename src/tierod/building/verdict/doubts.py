"""What is allowed, and yet likely a slip or on the unsafe side."""

from collections.abc import Iterator

from tierod.building.assessment import Assessment
from tierod.building.basis.basis import code_period
from tierod.building.description.ties import Tie
from tierod.building.lv1.palace import PalaceResult
from tierod.building.lv1.tower import Tower, TowerResult, assess_tower
from tierod.building.lv2.mechanism import Mechanism
from tierod.core.phrases import say

_LONG_PERIOD = 2.5
"""Times the period that the building's own size gives."""
_LIGHTEST = 8
"""In kN/m3, lighter than any masonry."""
_COARSE = 0.9
_SLICES = 8


def doubts(assessment: Assessment) -> Iterator[str]:
    building, lv1 = assessment.building, assessment.lv1
    if (building.site.spectrum or building.site.f0) and (
        building.use_class,
        building.nominal_life,
    ) != (
        "II",
        50,
    ):
        yield say(
            "The life-safety spectrum is taken as typed: the use class and the nominal life do "
            "not raise it."
        )
    if isinstance(lv1, TowerResult):
        yield from _of_tower(lv1, assessment)
    elif isinstance(lv1, PalaceResult):
        yield from _of_period(lv1.period, code_period(sum(s.height for s in lv1.palace.storeys)))
        yield from _of_weights(lv1)
    for result in assessment.lv2:
        name = result.mechanism.name
        if not result.governing.stands:
            yield say("{name} cannot stand under its own weight and thrusts.", name=name)
        if any(tie.diameter and not tie.plate for tie in _ties_of(result.mechanism)):
            yield say(
                "Bars with no `plate` count at the steel's strength: their anchorage is "
                "not checked."
            )
    yield from (remark for tuning in assessment.tunings for remark in tuning.remarks())
    yield from assessment.solid.warnings if assessment.solid else ()
    if frame := assessment.lv3:
        yield from frame.frame.remarks
        if lost := len(frame.cases) - len(frame.valid):
            yield say(
                "{lost} of {all} pushes did not converge and are left out, so the true result "
                "may be lower.",
                lost=lost,
                all=len(frame.cases),
            )
        for run in (run for run in frame.histories if run.ended == "no_convergence"):
            yield say("The time history under {name} did not converge.", name=run.motion.name)


def _ties_of(mechanism: Mechanism) -> list[Tie]:
    tops = getattr(mechanism, "storeys", [mechanism])
    return [
        *(tie for top in tops for tie in getattr(top, "tie", ())),
        *(held.tie for held in getattr(mechanism, "ties", ())),
    ]


def _of_weights(result: PalaceResult) -> Iterator[str]:
    for number, storey in enumerate(result.palace.storeys, 1):
        area = sum(check.walls.area for check in result.checks if check.storey == number)
        if storey.weight < _LIGHTEST * area * storey.height / 2:
            yield say(
                "Storey {storey} weighs less than the upper half of its own walls.", storey=number
            )


def _of_period(period: float, expected: float) -> Iterator[str]:
    if period > _LONG_PERIOD * expected:
        yield say(
            "A period of {period:.2f} s lowers the demand, and is far above the {expected:.2f} s "
            "that the building's size suggests. Is it a frequency?",
            period=period,
            expected=expected,
        )


def _of_tower(result: TowerResult, assessment: Assessment) -> Iterator[str]:
    tower, basis = result.tower, assessment.basis
    factor = result.capacities["SLV"].acceleration_factor
    if not factor:
        yield say("{name} cannot stand under its own weight and thrusts.", name=say("Tower"))
    if tower.period or tower.measured_period:
        bare: Tower = tower.changed(period=None, measured_period=None)
        yield from _of_period(
            max(result.periods.values()), max(assess_tower(bare, basis).periods.values())
        )
    if len(tower.sectors) < _SLICES:
        finer = assess_tower(tower, basis, _SLICES).capacities["SLV"].acceleration_factor
        if finer < _COARSE * factor:
            yield say(
                "Each sector's weight is lumped at its middle. Spread along the height, it gives a "
                "factor of {finer:.2f}: cut the tower into more sectors.",
                finer=finer,
            )
