"""The checked, frozen values that a building is described with."""

from dataclasses import dataclass
from functools import cache
from typing import Annotated, Any, Literal, get_args, get_origin

from pydantic import (
    AfterValidator,
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    ValidationError,
    ValidationInfo,
    model_validator,
)
from pydantic_core import core_schema

from tierod.core.errors import InputError, did_you_mean


def key_of(text: object) -> str:
    return str(text).strip().lower().replace(" ", "_").replace("-", "_")


class Spec(BaseModel):
    """Keys and choices may be typed in any case, and a key left blank takes its default."""

    model_config = ConfigDict(
        frozen=True, extra="forbid", use_attribute_docstrings=True, allow_inf_nan=False
    )

    @model_validator(mode="before")
    @classmethod
    def _as_typed(cls, data: Any) -> Any:
        if not isinstance(data, dict):
            return cls._from_shorthand(data)
        fields = _choices_by_key(cls)
        tidy = {}
        for name, value in data.items():
            key = key_of(name) if key_of(name) in fields else name
            if key not in fields:
                # The advice rides along as the value, since pydantic's error holds nothing else.
                tidy[name] = did_you_mean(key_of(name), fields)
            elif value is not None:
                tidy[key] = (
                    fields[key].get(key_of(value), value) if isinstance(value, str) else value
                )
        return tidy

    @classmethod
    def _from_shorthand(cls, data: Any) -> Any:
        return data

    @classmethod
    def __get_pydantic_json_schema__(cls, schema: Any, handler: Any) -> Any:
        described = handler(schema)
        if "_from_shorthand" in vars(cls):
            handler.resolve_ref_schema(described)["type"] = ["object", "number", "string"]
        return described

    def changed(self, **values: Any) -> Any:
        return self.model_copy(update=values)

    def rechecked(self, **values: Any) -> Any:
        """Changed, and held again to the rules that bind its fields together."""
        fields = type(self).model_fields
        data = {name: getattr(self, name) for name in self.model_fields_set} | values
        try:
            return self.model_validate({fields[n].alias or n: value for n, value in data.items()})
        except ValidationError as error:
            raise InputError(error.errors()[0]["msg"].removeprefix("Value error, ")) from None


@cache
def _choices_by_key(spec: type[Spec]) -> dict[str, dict[str, Any]]:
    return {
        field.alias or name: {key_of(choice): choice for choice in _choices(field.annotation)}
        for name, field in spec.model_fields.items()
    }


def _choices(annotation: Any) -> list[Any]:
    if get_origin(annotation) is Literal:
        return list(get_args(annotation))
    return [choice for part in get_args(annotation) for choice in _choices(part)]


def _decimal_comma(value: Any) -> Any:
    if isinstance(value, bool):
        raise ValueError("should be a number")
    return value.replace(",", ".").replace("−", "-") if isinstance(value, str) else value


@dataclass(frozen=True)
class Span:
    """Bounds for a number, with the units that a value beyond them was likely typed in."""

    low: float
    high: float
    unit: str = ""
    mistaken: tuple[tuple[str, float], ...] = ()

    def __get_pydantic_core_schema__(self, source: Any, handler: Any) -> Any:
        checked = core_schema.no_info_after_validator_function(self._check, handler(source))
        return core_schema.no_info_before_validator_function(_decimal_comma, checked)

    def __get_pydantic_json_schema__(self, schema: Any, handler: Any) -> Any:
        return {**handler(schema), "minimum": self.low, "maximum": self.high, "unit": self.unit}

    def _check(self, value: float) -> float:
        if self.low <= value <= self.high:
            return value
        message = f"{value:g} is outside {self.low:g} to {self.high:g} {self.unit}".rstrip()
        for other, factor in self.mistaken:
            if self.low <= value * factor <= self.high:
                raise ValueError(f"{message}. If it is in {other}, write {value * factor:g}")
        raise ValueError(message)


def _known_masonry(name: str, info: ValidationInfo) -> str:
    known = (info.context or {}).get("masonry")
    if known is not None and name not in known:
        advice = did_you_mean(name, known) if known else "The file has no masonry."
        raise ValueError(f'"{name}" is not among the masonry. {advice}')
    return name


def _kind_as_typed(data: Any) -> Any:
    if not isinstance(data, dict):
        return data
    return dict(("kind", key_of(v)) if key_of(k) == "kind" else (k, v) for k, v in data.items())


class _OneOrMany:
    def __get_pydantic_core_schema__(self, source: Any, handler: Any) -> Any:
        return core_schema.no_info_before_validator_function(
            lambda value: value if isinstance(value, list | tuple) else [value], handler(source)
        )

    def __get_pydantic_json_schema__(self, schema: Any, handler: Any) -> Any:
        many = handler(schema)
        return {"anyOf": [many, many["items"]]}


BY_KIND = BeforeValidator(_kind_as_typed)
ONE_OR_MANY = _OneOrMany()
_SMALLER = (("cm", 0.01), ("mm", 0.001))

Length = Annotated[float, Span(0.01, 200, "m", _SMALLER)]
Offset = Annotated[float, Span(0, 200, "m", _SMALLER)]
Coordinate = Annotated[float, Span(-500, 500, "m", _SMALLER)]
Height = Annotated[float, Span(-30, 200, "m", _SMALLER)]
StoreyHeight = Annotated[float, Span(0.3, 40, "m", _SMALLER)]
Thickness = Annotated[float, Span(0.03, 8, "m", _SMALLER)]
Area = Annotated[float, Span(0.01, 5000, "m2")]
Force = Annotated[float, Span(0, 2e6, "kN", (("N", 0.001),))]
Pressure = Annotated[float, Span(0, 50, "kN/m2", (("kg/m2", 0.01),))]
UnitWeight = Annotated[float, Span(1, 30, "kN/m3", (("kg/m3", 0.01), ("N/m3", 0.001)))]
Stress = Annotated[float, Span(0, 10, "MPa", (("kPa", 0.001),))]
Acceleration = Annotated[
    float, Span(0.001, 1.5, "g", (("m/s2", 1 / 9.81), ("per cent of g", 0.01)))
]
Period = Annotated[float, Span(0.01, 10, "s")]
Behaviour = Annotated[float, Span(1, 5)]
Count = Annotated[int, Span(1, 1000)]
Point = tuple[Coordinate, Coordinate]
Name = Annotated[str, Field(min_length=1, max_length=300)]
MasonryName = Annotated[str, AfterValidator(_known_masonry)]
