"""A Python caller's arguments, taken as the command line would take them."""

from collections.abc import Callable, Iterable, Sequence
from functools import wraps
from inspect import signature
from numbers import Real
from types import NoneType, UnionType
from typing import Any, ParamSpec, TypeVar, get_args

from tierod.core.errors import InputError
from tierod.formats.numbers import parse_number

P = ParamSpec("P")
R = TypeVar("R")


def as_number(name: str, value: Any) -> float:
    """A number, or its text with a decimal point or comma."""
    if isinstance(value, int | float):
        return value
    number = float(value) if isinstance(value, Real) else parse_number(str(value))
    if number is None:
        raise InputError(f'{name} takes a number, not "{str(value)[:60]}".')
    return number


def as_numbers(name: str, value: Any) -> list[float]:
    """One number or several. In text, commas part them, or semicolons if they hold commas."""
    if isinstance(value, str):
        value = value.split(";" if ";" in value else ",")
    is_several = isinstance(value, Iterable) and getattr(value, "ndim", 1) > 0
    return [as_number(name, part) for part in (value if is_several else [value])]


def _as_whole(name: str, value: Any) -> int:
    number = as_number(name, value)
    if number % 1 != 0:
        raise InputError(f'{name} takes a whole number, not "{value}".')
    return int(number)


_CONVERTERS: dict[Any, Callable[[str, Any], Any]] = {
    float: as_number,
    int: _as_whole,
    Sequence[float]: as_numbers,
    str: lambda _, value: str(value),
}


def converting(job: Callable[P, R]) -> Callable[P, R]:
    """Bring each argument that is annotated as a number, numbers or text to that type."""
    declared = signature(job)

    @wraps(job)
    def call(*args: P.args, **kwargs: P.kwargs) -> R:
        given = declared.bind(*args, **kwargs)
        for name, value in given.arguments.items():
            convert = _CONVERTERS.get(_without_none(declared.parameters[name].annotation))
            if convert and value is not None:
                given.arguments[name] = convert(name, value)
        return job(*given.args, **given.kwargs)

    return call


def _without_none(annotation: Any) -> Any:
    kinds = set(get_args(annotation)) - {NoneType} if isinstance(annotation, UnionType) else set()
    return kinds.pop() if len(kinds) == 1 else annotation
