"""A TREMURI file as named blocks of lines, whose words are taken one after another."""

from collections import defaultdict
from collections.abc import Container, Iterator
from dataclasses import dataclass, field
from math import cos, radians, sin, tau
from pathlib import Path

from tierod.core.arrays import Floats, floats
from tierod.core.errors import InputError
from tierod.formats.numbers import parse_number
from tierod.formats.text import MIB, read_text

_SMALLEST, _LARGEST = 1e-9, 1e15
_DEGREES = ("°", "º")


@dataclass
class Line:
    where: str
    words: list[str]

    def fault(self, cause: str) -> InputError:
        return InputError(f"{self.where}: {cause}.")

    def word(self) -> str:
        if not self.words:
            raise self.fault("this line is cut short")
        return self.words.pop(0)

    def number(self, largest: float = _LARGEST) -> float:
        word = self.word()
        value = parse_number(word.rstrip("".join(_DEGREES)))
        if value is None:
            raise self.fault(f'"{word[:40]}" is not a number')
        if abs(value) > largest:
            raise self.fault(f"{value:g} is far too large")
        return radians(value) if word.endswith(_DEGREES) else value

    def numbers(self, count: int) -> list[float]:
        return [self.number() for _ in range(count)]

    def optional(self, count: int) -> list[float]:
        """With zeros for the columns that the line stops short of."""
        return [self.number() if self.words else 0.0 for _ in range(count)]

    def rest(self) -> list[float]:
        return self.numbers(len(self.words))

    def whole(self) -> int:
        if not (value := self.number()).is_integer():
            raise self.fault(f"{value:g} stands where a whole number belongs")
        return int(value)

    def sizes(self, count: int) -> list[float]:
        values = self.numbers(count)
        if min(values) < _SMALLEST:
            raise self.fault("a size or a modulus here is not above zero")
        return values

    def modulus(self) -> float:
        """In MPa. It may be nil, or as huge as those that stand for a rigid part."""
        if (value := self.number(largest=1e40)) < 0:
            raise self.fault("a modulus is below zero")
        return value / 1e6

    def mass(self) -> float:
        if (value := self.number()) < 0:
            raise self.fault("a mass is below zero")
        return value

    def one_of(self, known: Container[int], what: str) -> int:
        if (name := self.whole()) not in known:
            raise self.fault(f"there is no {what} {name}")
        return name

    def direction(self) -> Floats:
        if len(self.words) > 1 and self.words[1] in _DEGREES:
            self.words[:2] = ["".join(self.words[:2])]
        in_degrees = bool(self.words) and self.words[0].endswith(_DEGREES)
        if abs(angle := self.number()) > 1.001 * tau and not in_degrees:
            raise self.fault(f"{angle:g} is too large for radians; for degrees write {angle:g}°")
        return floats([cos(angle), sin(angle)]).round(15)


@dataclass
class Blocks:
    """By name in lower case. A block may come more than once."""

    bodies: dict[str, list[Line]] = field(default_factory=lambda: defaultdict(list))
    headings: dict[str, list[Line]] = field(default_factory=lambda: defaultdict(list))
    """What follows the name on its own line."""

    def lines(self, *names: str) -> list[Line]:
        return [line for name in names for line in self.bodies.get(name, ())]

    def numbered(self, what: str, *names: str) -> Iterator[tuple[int, str, Line]]:
        """Each line's number, its block, and the rest of it."""
        seen = set()
        for name in names:
            for line in self.lines(name):
                if (number := line.whole()) in seen:
                    raise line.fault(f"{what} {number} is given twice")
                seen.add(number)
                yield number, name, line


def read_blocks(path: Path) -> Blocks:
    """Up to /fine, which ends a model."""
    blocks, current = Blocks(), None
    for number, text in enumerate(read_text(path, 64 * MIB).text.split("\n"), 1):
        line = Line(f"{path}, line {number}", text.partition("!")[0].replace("|", " | ").split())
        if line.words and line.words[0].startswith("/"):
            if (name := line.word()[1:].lower()) == "fine":
                break
            current = blocks.bodies[name]
            blocks.headings[name].append(line)
        elif line.words and current is not None:
            current.append(line)
    return blocks
