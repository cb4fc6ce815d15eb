"""Tests on masonry, and how they update a type's tabled values (Circolare 2019, C8.5.4.1)."""

from collections.abc import Sequence
from math import isnan
from statistics import fmean
from typing import Annotated, Literal, Self

from pydantic import model_validator

from tierod.core.phrases import say
from tierod.core.spec import ONE_OR_MANY, Span, Spec
from tierod.core.tables import EMPTY, Mark, Table, Tables

_ = EMPTY
# fmt: off
TEST_WEIGHTS = Table(
    "test_weights",
    say("How many tests of each method the tabled value of a property is worth, k"),
    "Circolare 2019, C8.5.III",
    Mark.COPIED,
                             ("fm", "tau0", "fv0", "e", "g"),
    {
        "compression":       (1,    _,      _,     1.5, _),
        "flat_jack":         (2,    _,      _,     1.5, _),
        "from_modulus":      (3,    _,      _,     _,   _),
        "shear_compression": (_,    1,      1,     _,   1.5),
        "diagonal":          (_,    1,      _,     _,   1.5),
        "shove":             (_,    _,      2,     _,   _),
        "constituents":      (2,    _,      _,     _,   _),
    },
    limits=(0.1, 100),
)
# fmt: on

_KPA = (("kPa", 0.001),)
Compressive = Annotated[float, Span(0.1, 80, "MPa", _KPA)]
Shear = Annotated[float, Span(0.002, 1.5, "MPa", _KPA)]
Modulus = Annotated[float, Span(30, 60_000, "MPa", (("GPa", 1000), *_KPA))]
Method = Literal[
    "direct",
    "compression",
    "flat_jack",
    "from_modulus",
    "shear_compression",
    "diagonal",
    "shove",
    "constituents",
]

_STANDS_FOR = {
    "direct": {"fm": "compression", "e": "compression"}
    | dict.fromkeys(("tau0", "fv0", "g"), "shear_compression"),
    "flat_jack": {"fv0": "shove", "g": "diagonal"},
}
"""The table's row for a result that these two methods may hold without one of their own."""


class Tests(Spec):
    """Results of one method of test on this masonry, in MPa."""

    method: Method = "direct"
    """`direct` is on a whole panel; `from_modulus` is fm inferred from a flat jack's E."""
    fm: Annotated[tuple[Compressive, ...], ONE_OR_MANY] = ()
    tau0: Annotated[tuple[Shear, ...], ONE_OR_MANY] = ()
    fv0: Annotated[tuple[Shear, ...], ONE_OR_MANY] = ()
    e: Annotated[tuple[Modulus, ...], ONE_OR_MANY] = ()
    g: Annotated[tuple[Modulus, ...], ONE_OR_MANY] = ()

    @model_validator(mode="after")
    def _measured_by_its_method(self) -> Self:
        if self.method not in _STANDS_FOR:
            row = zip(TEST_WEIGHTS.columns, TEST_WEIGHTS[self.method], strict=True)
            gives = [name for name, k in row if not isnan(k)]
            if others := [n for n in TEST_WEIGHTS.columns if getattr(self, n) and n not in gives]:
                raise ValueError(
                    f"the method {self.method} gives {' and '.join(gives)}, not {others[0]}; list "
                    "each method's results apart"
                )
        return self

    def k(self, name: str, tables: Tables) -> float:
        """Of Table C8.5.III. It has no tau0 by flat jack, which counts like that method's fm."""
        row = _STANDS_FOR.get(self.method, {}).get(name, self.method)
        k = tables[TEST_WEIGHTS].cell(row, name)
        return tables[TEST_WEIGHTS].cell(row, "fm") if isnan(k) else k


def results_of(name: str, tests: Sequence[Tests]) -> list[float]:
    return [result for test in tests for result in getattr(test, name)]


def updated_mean(name: str, tabled: float, tests: Sequence[Tests], tables: Tables) -> float:
    """(n mean + k tabled) / (n + k), in MPa. Circolare 2019, eq. C8.5.4.3.

    So each result weighs 1 / k of the tabled value, which also joins several methods' results.
    """
    weights = [1 / test.k(name, tables) for test in tests for _ in getattr(test, name)]
    if isnan(tabled):
        return fmean(results_of(name, tests), weights)
    return fmean([tabled, *results_of(name, tests)], [1, *weights])
