"""Each masonry of a building: as thick as its walls, and as well known as its tests make it."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from tierod.building.inputs.building import Building
from tierod.core.errors import InputError
from tierod.core.phrases import joined, say
from tierod.core.spec import Spec
from tierod.core.tables import Tables
from tierod.masonry.knowledge import BY_KNOWLEDGE
from tierod.masonry.materials import ON_FACES, Masonry, MasonrySpec


def masonry_of(building: Building, tables: Tables, seismic: bool = True) -> dict[str, Masonry]:
    """Their mean properties. A stated confidence factor holds for every strength."""
    specs = masonry_on_walls(building)
    least = max((BY_KNOWLEDGE[spec.knowledge] for spec in specs.values()), default=1)
    found = {}
    for name, spec in specs.items():
        own = () if building.confidence_factor else spec.own_confidence(least)
        try:
            found[name] = replace(spec.properties(tables, seismic), own_confidence=own)
        except InputError as error:
            raise InputError(f'Masonry "{name}": {error}') from None
    return found


def masonry_on_walls(building: Building) -> dict[str, MasonrySpec]:
    """A treatment that states no thickness takes that of its masonry's thickest wall."""
    thickest = _thickest(building)
    return {name: spec.on_wall(thickest.get(name)) for name, spec in building.masonry.items()}


def masonry_remarks(building: Building) -> Iterator[str]:
    for name, spec in masonry_on_walls(building).items():
        if spec.level != spec.knowledge:
            yield say(
                'Masonry "{name}" has no test of {strengths}, which therefore stays at {level} '
                "(Circolare, C8.5.4).",
                name=name.partition(" #")[0],
                strengths=joined(n for n in ("fm", "tau0") if spec.level_of(n) != "LC3"),
                level=spec.untested,
            )
        if _needs_thickness(spec):
            yield say(
                'The walls of masonry "{name}" have no thickness, so its render or repointing has '
                "the whole gain of Table C8.5.II. If they are over 0.7 m, give a lower `factor`.",
                name=name,
            )


def _needs_thickness(spec: MasonrySpec) -> bool:
    return any(t.kind in ON_FACES and not (t.factor or t.thickness) for t in spec.treatments)


def _thickest(building: Building) -> dict[str, float]:
    thickest: dict[str, float] = {}
    if any(map(_needs_thickness, building.masonry.values())):
        for key in Building.model_fields.keys() - {"masonry"}:
            for name, thickness in _thicknesses(getattr(building, key), (), ()):
                thickest[name] = max(thickest.get(name, 0), thickness)
    return thickest


def _thicknesses(
    part: Any, masonry: tuple[str, ...], thickness: tuple[float, ...]
) -> Iterator[tuple[str, float]]:
    """Of a part and all within it. One that lacks a masonry or a thickness takes its holder's."""
    if isinstance(part, Spec):
        masonry = _by_storey(getattr(part, "masonry", None)) or masonry
        thickness = _by_storey(getattr(part, "thickness", None)) or thickness
        for storey in range(max(len(masonry), len(thickness)) if masonry and thickness else 0):
            yield masonry[: storey + 1][-1], thickness[: storey + 1][-1]
        part = tuple(value for _, value in part)
    for inner in part if isinstance(part, tuple) else ():
        yield from _thicknesses(inner, masonry, thickness)


def _by_storey(value: Any) -> tuple[Any, ...]:
    return value if isinstance(value, tuple) else () if value is None else (value,)
