"""How a building file states its site and its records."""

from typing import Annotated, Any, Literal, Self

from pydantic import model_validator

from tierod.core.spec import ONE_OR_MANY, Acceleration, Name, Period, Span, Spec
from tierod.hazard.codes import TD_RANGE
from tierod.hazard.near_fault import FARTHEST_KM, MAGNITUDES


class SpectrumSpec(Spec):
    """The life-safety spectrum: the four branches of the codes, or a file of period and sa."""

    ag: Acceleration | None = None
    soil_factor: Annotated[float, Span(0.5, 4)] = 1
    f0: Annotated[float, Span(1.5, 5)] = 2.5
    tb: Period | None = None
    tc: Period | None = None
    td: Period | None = None
    file: Name | None = None

    @classmethod
    def _from_shorthand(cls, data: Any) -> Any:
        return {"file": data} if isinstance(data, str) else data

    @model_validator(mode="after")
    def _complete(self) -> Self:
        corners = [value for value in (self.tb, self.tc, self.td) if value is not None]
        if self.file is None and (
            self.ag is None or len(corners) < 3 or corners != sorted(corners)
        ):
            raise ValueError("needs ag and rising tb, tc and td; or else a file")
        if self.file is not None and self.model_fields_set != {"file"}:
            raise ValueError("takes a file or parameters, not both")
        return self


class NearFaultSpec(Spec):
    """Spectra with a velocity pulse, under which the mechanisms are checked as well."""

    magnitude: Annotated[float, Span(*MAGNITUDES)]
    distances: Annotated[tuple[Annotated[float, Span(0, FARTHEST_KM, "km")], ...], ONE_OR_MANY] = ()
    """With none, the pulse is put on the site's own spectrum."""
    fault: Literal["strike-slip", "normal", "reverse"] = "strike-slip"
    pulse_period: Period | None = None


class Site(Spec):
    """A place on Italy's grid, or else ag, zone or spectrum; lon and lat then only map it."""

    lon: Annotated[float, Span(-180, 180, "degrees")] | None = None
    lat: Annotated[float, Span(-90, 90, "degrees")] | None = None
    datum: Literal["wgs84", "ed50"] = "wgs84"
    soil: Literal["A", "B", "C", "D", "E"] | None = None
    topography: Literal["T1", "T2", "T3", "T4"] = "T1"
    relative_height: Annotated[float, Span(0, 1)] = 1
    """From 0 at the foot of the slope to 1 at its crest."""
    ag: Acceleration | None = None
    """On rock: at 475 years, or with f0 and tc_star at the life-safety limit."""
    f0: Annotated[float, Span(2, 4)] | None = None
    tc_star: Annotated[float, Span(0.05, 1, "s")] | None = None
    code: Literal["opcm3274", "ec8-type1", "ec8-type2"] | None = None
    """The spectrum's shape, with ag alone or a zone."""
    zone: Literal["Z1", "Z2", "Z3"] | None = None
    """Of Greece."""
    importance_factor: Annotated[float, Span(0.5, 2)] = 1
    """Eurocode 8's, on ag or a zone."""
    td: Annotated[float, Span(*TD_RANGE, "s")] | None = None
    """With ag alone or a zone, in place of the code's: Greece is quoted with 2 and with 2.5."""
    spectrum: SpectrumSpec | None = None
    near_fault: NearFaultSpec | None = None

    @model_validator(mode="after")
    def _one_hazard(self) -> Self:
        stated = sum(value is not None for value in (self.ag, self.zone, self.spectrum))
        faults = {
            "lon and lat go together": (self.lon is None) != (self.lat is None),
            "takes only one of ag, zone and spectrum": stated > 1,
            "needs lon and lat, or ag, zone or spectrum": not stated and self.lon is None,
            "f0 and tc_star go together, with ag and with no code": len(
                {self.f0 is None, self.tc_star is None}
            )
            > 1
            or (self.f0 is not None and (self.ag is None or self.code is not None)),
            "needs its soil, from A (rock) to E": self.spectrum is None and self.soil is None,
            "code and importance_factor go with ag or a zone": not (self.ag or self.zone)
            and (self.code is not None or self.importance_factor != 1),
            "td goes with ag alone or a zone": self.td is not None
            and (self.f0 is not None or not (self.ag or self.zone)),
        }
        if fault := next((text for text, applies in faults.items() if applies), None):
            raise ValueError(fault)
        return self


class RecordSpec(Spec):
    """One earthquake's accelerograms along x and y, as files beside the building's."""

    x: Name | None = None
    y: Name | None = None
    scale: Annotated[float, Span(0.01, 20)] | Literal["site"] = 1
    """A factor, or "site" to fit the life-safety spectrum from 0.1 to 2 s."""
    units: Literal["g", "m/s2", "cm/s2"] | None = None
    dt: Annotated[float, Span(1e-5, 0.1, "s")] | None = None

    @model_validator(mode="after")
    def _has_a_component(self) -> Self:
        if self.x is None and self.y is None:
            raise ValueError("needs a file for x, for y, or for both")
        return self
