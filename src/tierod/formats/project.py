"""A whole building file: the building, its designs, and the engineer's own account."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from tierod.building.inputs.building import Building
from tierod.building.interventions.design import AnyIntervention, Design
from tierod.core.spec import Name, Spec
from tierod.formats.upgrade import FORMAT

Prose = Annotated[str, Field(max_length=100_000)]
Outcome = Literal["A", "B", "C", "D", "E", "F"]


class Usability(Spec):
    """The outcome of an inspection after an earthquake."""

    outcome: Outcome
    """A usable; B after quick measures; C partly; D inspect again; E unusable; F outside risk."""
    form: Literal["A-DC", "AeDES"] = "AeDES"
    date: Name | None = None
    notes: Prose | None = None


class Photograph(Spec):
    file: Name
    """A JPEG or PNG beside the building file."""
    caption: Prose = ""


class Account(Spec):
    """The engineer's own words, which the report prints as they are (Guidelines 6.4.3)."""

    author: Name | None = None
    history: Prose | None = None
    seismic_action: Prose | None = None
    """Why this level of action was chosen."""
    diagnosis: Prose | None = None
    """What the surveys and tests found."""
    model: Prose | None = None
    """Why these models and analyses were chosen."""
    judgement: Prose | None = None
    photographs: Annotated[tuple[Photograph, ...], Field(max_length=100)] = ()


class Project(Building):
    """A tierod building file. Units are m, s, kN, MPa, kN/m3, kN/m2, degrees, years and g."""

    format: int = FORMAT
    usability: Usability | None = None
    report: Account = Account()
    designs: Annotated[tuple[Design, ...], Field(max_length=50)] = ()
    allowed: Annotated[tuple[AnyIntervention, ...], Field(max_length=200)] = ()
    """The interventions that `tierod improve` may choose from."""

    @model_validator(mode="after")
    def _designs_named_once(self) -> Self:
        if len({design.name for design in self.designs}) < len(self.designs):
            raise ValueError("two designs have the same name")
        return self
