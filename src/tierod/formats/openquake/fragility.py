"""Fragility models in NRML 0.5."""

from pathlib import Path
from xml.etree.ElementTree import Element

import numpy as np

from tierod.core.arrays import Floats, floats
from tierod.core.errors import InputError, listing
from tierod.formats.numbers import parse_number
from tierod.formats.xml_file import named, number, only, read_xml
from tierod.hazard.shaking import measure_name
from tierod.territory.fragility import GRADES, Continuous, Discrete, FragilitySet


def read_fragility(path: Path) -> FragilitySet:
    root, source = read_xml(path), str(path)
    elements = list(named(root, "fragilityFunction"))
    if not elements:
        raise InputError(f"{source} has no <fragilityFunction>; tierod reads NRML 0.5 fragility.")
    states = tuple((only(root, "limitStates", source).text or "").replace(",", " ").split())
    if not 1 <= len(states) <= GRADES:
        raise InputError(f"{source} has {len(states)} limit states; tierod takes 1 to {GRADES}.")
    functions: dict[str, Continuous | Discrete] = {}
    for element in elements:
        name = element.get("id", "").strip()
        if name in functions:
            raise InputError(f'{source} has two functions named "{name}".')
        functions[name] = _function(element, states, f'{source}, function "{name}"')
    return FragilitySet(path.name, states, functions)


def _function(element: Element, states: tuple[str, ...], where: str) -> Continuous | Discrete:
    levels = only(element, "imls", where)
    measure = measure_name(levels.get("imt", ""))
    if measure is None:
        raise InputError(f'{where}: the measure "{levels.get("imt")}" is not PGA, MMI or SA(T).')

    def limit(name: str, default: float) -> float:
        return default if levels.get(name) is None else number(levels, name, where)

    def by_state(tag: str) -> list[Element]:
        found = {child.get("ls"): child for child in named(element, tag)}
        if set(found) != set(states):
            raise InputError(f"{where} needs one <{tag}> for each of {listing(states)}.")
        return [found[state] for state in states]

    no_damage = limit("noDamageLimit", 0)
    if element.get("format", "").lower() == "discrete":
        return _discrete(
            measure,
            _numbers(levels, where),
            [_numbers(e, where) for e in by_state("poes")],
            no_damage,
            where,
        )
    if element.get("shape", "logncdf").lower() != "logncdf":
        raise InputError(f'{where}: the shape "{element.get("shape")}" is not logncdf.')
    mean, spread = floats(
        [[number(e, name, where) for e in by_state("params")] for name in ("mean", "stddev")]
    )
    if (np.minimum(mean, spread) < 1e-30).any() or (np.maximum(mean, spread) > 1e30).any():
        raise InputError(f"{where}: mean and stddev must be above zero, and of a possible size.")
    # NRML gives the moments of the threshold itself, not of its logarithm.
    variance = np.log1p((spread / mean) ** 2)
    medians = mean * np.exp(-variance / 2)
    return Continuous(
        measure, medians, np.sqrt(variance), limit("minIML", 0), limit("maxIML", np.inf), no_damage
    )


def _discrete(
    measure: str, levels: Floats, chances: list[Floats], no_damage: float, where: str
) -> Discrete:
    if (
        len(levels) < 2
        or (np.diff(levels) <= 0).any()
        or any(len(row) != len(levels) for row in chances)
    ):
        raise InputError(f"{where} needs rising levels, and one probability for each.")
    table = floats(chances)
    if (table < 0).any() or (table > 1).any():
        raise InputError(f"{where} has a probability outside 0 to 1.")
    if no_damage < levels[0]:
        levels, table = np.insert(levels, 0, no_damage), np.insert(table, 0, 0, axis=1)
    return Discrete(measure, levels, table, no_damage)


def _numbers(element: Element, where: str) -> Floats:
    words = (element.text or "").split()
    values = [parse_number(word.rstrip(",")) for word in words]
    if None in values:
        raise InputError(f'{where}: "{words[values.index(None)][:40]}" is not a number.')
    return np.array(values, dtype=float)
