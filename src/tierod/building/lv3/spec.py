"""The options of the equivalent frame."""

import re
from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, BeforeValidator, model_validator

from tierod.building.basis.basis import CRACKED
from tierod.core.spec import ONE_OR_MANY, Behaviour, Name, Period, Span, Spec, key_of

_SWITCH = {"true": True, "yes": True, "on": True, "false": False, "no": False, "off": False}


def _taxonomy(name: str) -> str:
    if not re.fullmatch(r"[A-Za-z0-9_/+:;.,()=-]+", name):
        raise ValueError("takes plain letters, digits and _ / + : ; . , ( ) = -, with no spaces")
    return name


class IncrementalSpec(Spec):
    """Incremental dynamic analysis over the file's records, which gives fragility curves."""

    measure: Literal["pga", "sa"] | None = None
    """The intensity. By default PGA, or SA where there is a `period`."""
    period: Period | None = None
    """Of SA. By default that of the mode that moves most mass."""
    component: Literal["geometric_mean", "larger"] = "geometric_mean"
    """How a record's two components give one intensity."""
    taxonomy: Annotated[Name, AfterValidator(_taxonomy)] | None = None
    """The name of the curves in NRML. By default it comes from the building's."""
    step: Annotated[float, Span(0.05, 1, "", (("per cent", 0.01),))] = 0.25
    """The share by which each run is stronger than the last."""
    precision: Annotated[float, Span(0.002, 0.2, "", (("per cent", 0.01),))] = 0.02
    """The share of its intensity to which each limit state is bisected."""
    highest: Annotated[float, Span(0.01, 20, "g")] | None = None
    """The strongest run. By default 3 g of PGA, or 8 g of SA."""

    @property
    def is_spectral(self) -> bool:
        return self.measure == "sa" or self.period is not None

    @model_validator(mode="after")
    def _has_one_measure(self) -> Self:
        if self.measure == "pga" and self.period:
            raise ValueError("PGA has no period; write `measure: sa`, or leave the period out")
        return self


def _switched(value: Any) -> Any:
    if value is None or isinstance(value, dict | IncrementalSpec):
        return value
    if key_of(value) not in _SWITCH:
        raise ValueError("should be true, false, or keys such as {measure: sa, period: 0.3}")
    return {} if _SWITCH[key_of(value)] else None


class FrameSpec(Spec):
    tremuri: Name | None = None
    """A TREMURI text model, in place of the described walls and floors."""
    stiffness: Annotated[float, Span(0.1, 1)] = CRACKED
    """The share of the masonry's moduli that counts."""
    panel: Literal["rocking", "bilinear"] = "rocking"
    """The law of piers and spandrels: with no tension and with uplift, or as the code gives it."""
    second_order: bool | None = None
    """Whether P-delta counts. By default as a TREMURI file says, and else with rocking panels."""
    pattern: Literal["modal", "linear", "adaptive"] | None = None
    """Beside the uniform one. Modal needs a mode with 75 % of the mass; adaptive adds a third."""
    q: Behaviour = 2.25
    """For the linear analyses."""
    wall_by_wall: bool = False
    """Also push each wall alone."""
    time_history: bool = False
    """Also shake it with the file's records."""
    incremental: Annotated[
        IncrementalSpec | None,
        BeforeValidator(_switched, json_schema_input_type=IncrementalSpec | bool | None),
    ] = None
    """Also scale the records up to collapse, for fragility curves: true, or its options."""
    refinement: Annotated[float, Span(0.25, 16)] = 1
    """Divides the steps of a push or a record."""
    derive: Annotated[tuple[Literal["lv1", "lv2"], ...], ONE_OR_MANY] = ("lv1", "lv2")
    """The other levels to take from the walls. Without lv2 the verdict is incomplete."""

    @property
    def rocks(self) -> bool:
        return self.panel == "rocking"

    def has_second_order(self, imported: bool | None = None) -> bool:
        return next(own for own in (self.second_order, imported, self.rocks) if own is not None)
