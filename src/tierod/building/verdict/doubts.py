"""What is allowed, and yet likely a slip or on the unsafe side."""

from collections.abc import Iterator, Sequence

from tierod.building.basis.basis import Basis, code_period
from tierod.building.gravity.takedown import TakeDown
from tierod.building.inputs.building import Building
from tierod.building.inputs.carriers import lacks_base
from tierod.building.inputs.masonry import masonry_remarks
from tierod.building.lv1.assess import PartResult
from tierod.building.lv1.palace import PalaceResult
from tierod.building.lv1.tower import Tower, TowerResult, assess_tower
from tierod.building.lv2.assess import MechanismResult
from tierod.building.verdict.verdict import Verdict
from tierod.core.phrases import say
from tierod.masonry.knowledge import BY_KNOWLEDGE

_LONG_PERIOD = 2.5
"""Times the period that the building's own size gives."""
_LIGHTEST = 8
"""In kN/m3, lighter than any masonry."""
_COARSE = 0.9
_SLICES = 8


def doubts(
    building: Building,
    basis: Basis,
    gravity: TakeDown | None,
    parts: Sequence[PartResult],
    mechanisms: Sequence[MechanismResult],
    verdict: Verdict,
) -> Iterator[str]:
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
    yield from masonry_remarks(building)
    yield from _of_confidence(building)
    if gravity:
        yield from _of_description(gravity)
    for lv1 in (part.result for part in parts):
        if isinstance(lv1, TowerResult):
            yield from _of_tower(lv1, basis)
        elif isinstance(lv1, PalaceResult):
            yield from _of_period(
                lv1.period, code_period(sum(s.height for s in lv1.palace.storeys))
            )
            yield from _of_weights(lv1)
    for result in mechanisms:
        if not result.governing.stands:
            name = result.mechanism.name
            yield say("{name} cannot stand under its own weight and thrusts.", name=name)
    for written, result in zip(building.lv2, mechanisms, strict=False):
        if lacks_base(written) and (base := result.mechanism.base):
            yield say(
                "{name} has no `base`, so it was put at the top, at {base:.1f} m.",
                name=written.name,
                base=base,
            )
    for waiver in verdict.idle_waivers:
        yield say(
            'The waiver of "{check}" for "{part}" has no effect: no such check was left unmade.',
            check=waiver.check,
            part=waiver.part,
        )


def _of_confidence(building: Building) -> Iterator[str]:
    typed = building.confidence_factor
    if not isinstance(typed, float):
        return
    for name, own in building.masonry.items():
        if own.type and typed < BY_KNOWLEDGE[own.knowledge]:
            yield say(
                "The confidence factor of {typed:g} is under that of {level}, at which masonry "
                '"{name}" is known.',
                typed=typed,
                level=own.knowledge,
                name=name.partition(" #")[0],
            )


def _of_description(gravity: TakeDown) -> Iterator[str]:
    yield from (*gravity.layout.remarks, *gravity.rooms.remarks)
    if abs(angle := gravity.layout.axes.angle) > 0.05:
        yield say(
            "In the results, x and y are the building's own axes, turned by {angle:.1f}° from "
            "those of the file.",
            angle=angle,
        )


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


def _of_tower(result: TowerResult, basis: Basis) -> Iterator[str]:
    tower = result.tower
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
