"""A soil profile with what its dynamic response needs."""

from pathlib import Path

import numpy as np

from tierod.core.errors import InputError
from tierod.core.phrases import say
from tierod.formats.numeric_table import read_numeric_table
from tierod.formats.spectra import PROFILE, profile_of
from tierod.hazard.soil_column import Column
from tierod.hazard.units import G

_HEADINGS = PROFILE | {
    "weight": ("weight", "unit weight", "gamma", "γ", "density", "peso", "peso specifico"),
    "plasticity": ("plasticity", "plasticity index", "pi", "ip"),
    "damping": ("damping", "smorzamento", "amortiguamiento"),
}
_SOIL_WEIGHT, _ROCK_WEIGHT, _ROCK_DAMPING, _ROCK_VS = 19, 22, 1, 760


def read_column(path: Path, water_table: float | None) -> tuple[Column, list[str]]:
    """The column, and what had to be assumed."""
    table = read_numeric_table(path, _HEADINGS)
    thickness, vs = profile_of(table).thickness, table.numbers("vs", 30, 5000, {"m/s": 1})
    if len(vs) < 2:
        raise InputError(f"{path} needs a row for each soil, and a last one for the bedrock.")
    units = {"kn/m3": 1, "kg/m3": G / 1000, "t/m3": G, "g/cm3": G}
    weight = table.optional("weight", 10, 30, units)
    plasticity, damping = table.optional("plasticity", 0, 200), table.optional("damping", 0, 30)
    is_rock = np.arange(len(vs)) == len(vs) - 1
    remarks = (
        (
            say("Where the profile gives no weight, soil weighs 19 kN/m³ and bedrock 22."),
            np.isnan(weight).any(),
        ),
        (
            say("Where the profile gives no plasticity index, the soil is taken as sand."),
            (np.isnan(plasticity) & np.isnan(damping) & ~is_rock).any(),
        ),
        (
            say("A damping of {least:g} is read as per cent.", least=np.nanmin([*damping, 1])),
            ((damping > 0) & (damping < 0.2)).any(),
        ),
        (
            say("The last row is taken as the bedrock, though its Vs is {vs:g} m/s.", vs=vs[-1]),
            vs[-1] < _ROCK_VS,
        ),
    )
    column = Column(
        thickness,
        vs,
        np.where(np.isnan(weight), np.where(is_rock, _ROCK_WEIGHT, _SOIL_WEIGHT), weight),
        np.nan_to_num(plasticity),
        np.where(is_rock & np.isnan(damping), _ROCK_DAMPING, damping),
        np.inf if water_table is None else water_table,
    )
    return column, [text for text, applies in remarks if applies]
