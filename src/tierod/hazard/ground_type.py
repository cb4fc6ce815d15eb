"""The ground type of a layered profile (NTC 2018, 3.2.2; Guidelines 2006, section 3.1)."""

from dataclasses import dataclass

import numpy as np

from tierod.core.arrays import Floats, floats
from tierod.core.errors import InputError
from tierod.core.phrases import say
from tierod.core.tables import EMPTY, PUBLISHED, Mark, Table, Tables

# fmt: off
GROUND_TYPES = Table(
    "ground_types",
    say("Least Vs (m/s), NSPT and cu (MPa) of each ground type, and a typical Vs30"),
    "NTC; EN 1998-1",
    Mark.COPIED,
             ("vs", "nspt", "cu",  "typical_vs30"),
    {
        "A": (800,  EMPTY,  EMPTY, 800),
        "B": (360,  50,     0.25,  540),
        "C": (180,  15,     0.07,  255),
        "D": (100,  0,      0,     150),
        "E": (EMPTY, EMPTY, EMPTY, 360),
    },
    other_marks={"typical_vs30": Mark.ASSUMED},
)
# fmt: on

DEPTH = 30.0


@dataclass(frozen=True)
class Profile:
    """Layers from the foundation down; NaN where a layer has no such measure."""

    thickness: Floats
    vs: Floats
    nspt: Floats
    cu: Floats


@dataclass(frozen=True)
class GroundType:
    soil: str
    averages: dict[str, float]
    bedrock_depth: float | None
    remarks: tuple[str, ...] = ()


def ground_type(profile: Profile, code: str, tables: Tables = PUBLISHED) -> GroundType:
    """By Vs where every layer has it, and otherwise the worse of the types by NSPT and by cu.

    NTC 2018 knows only Vs, so under it the missing ones are estimated. It and the Guidelines
    average down to the bedrock; NTC 2008 and Eurocode 8 over 30 m.
    """
    limits = tables[GROUND_TYPES]
    tops = np.concatenate([[0], np.cumsum(profile.thickness)[:-1]])
    rock = (profile.vs >= limits.cell("A", "vs")) & (tops <= DEPTH)
    bedrock = float(tops[rock][0]) if rock.any() else None
    if bedrock is None and profile.thickness.sum() < DEPTH - 1e-9:
        raise InputError(
            f"The profile ends at {profile.thickness.sum():g} m, above the bedrock. Take it down "
            f"to {DEPTH:g} m, or to a layer of {limits.cell('A', 'vs'):g} m/s or more."
        )
    cover = np.clip((DEPTH if bedrock is None else bedrock) - tops, 0, profile.thickness)
    whole = np.clip(DEPTH - tops, 0, np.append(profile.thickness[:-1], np.inf))
    has_vs = not np.isnan(profile.vs[whole > 0]).any()
    averages = {"vs30": _harmonic_mean(profile.vs, whole)} if has_vs else {}
    if bedrock is not None and bedrock <= (3 if code.startswith("ntc") else 5):
        return GroundType("A", averages, bedrock)

    remarks: tuple[str, ...] = ()
    if code == "ntc2018" and np.isnan(profile.vs[cover > 0]).any():
        soil, measures = _type_by_estimated_vs(profile, cover, limits)
        remarks = (
            say(
                "NTC 2018 (3.2.2) takes the ground type from Vs alone. Layers with none have an "
                "estimate from NSPT or cu, so this type is only a guide: measure Vs, or enter it "
                "from a correlation that you can justify."
            ),
        )
    else:
        soil, measures = _type_of_cover(profile, cover, limits)
    to_bedrock = code in ("ntc2018", "opcm3274")
    if soil in "CD" and bedrock is not None and bedrock <= (DEPTH if code == "ntc2018" else 20):
        soil = "E"
    elif has_vs and not to_bedrock:
        soil = _type_by("vs", averages["vs30"], limits)
    return GroundType(soil, averages | measures, bedrock, remarks)


def _type_of_cover(profile: Profile, cover: Floats, limits: Table) -> tuple[str, dict[str, float]]:
    if not np.isnan(profile.vs[cover > 0]).any():
        velocity = _harmonic_mean(profile.vs, cover)
        return _type_by("vs", velocity, limits), {"vs_equivalent": velocity}
    bare = np.flatnonzero((cover > 0) & np.isnan(profile.nspt) & np.isnan(profile.cu))
    if len(bare):
        raise InputError(
            f"Layer {bare[0] + 1} needs NSPT or cu, since not every layer has a Vs, and a velocity "
            "cannot be averaged with a blow count or a strength."
        )
    measures = _penetration_means(profile, cover)
    return max(_type_by(name, value, limits) for name, value in measures.items()), measures


def _type_by_estimated_vs(
    profile: Profile, cover: Floats, limits: Table
) -> tuple[str, dict[str, float]]:
    """An estimate never makes the type better than NSPT and cu give, nor worse than D."""
    by_nspt, by_cu = (
        _estimated_vs(name, getattr(profile, name), limits) for name in ("nspt", "cu")
    )
    vs = np.where(np.isnan(profile.vs), np.fmin(by_nspt, by_cu), profile.vs)
    if len(bare := np.flatnonzero((cover > 0) & np.isnan(vs))):
        raise InputError(f"Layer {bare[0] + 1} needs a Vs, or else NSPT or cu to estimate it from.")
    velocity, measures = _harmonic_mean(vs, cover), _penetration_means(profile, cover)
    by_vs = "D" if velocity <= limits.cell("C", "vs") else _type_by("vs", velocity, limits)
    soil = max(by_vs, *(_type_by(name, value, limits) for name, value in measures.items()))
    return soil, measures | {"vs_equivalent": velocity}


def _estimated_vs(measure: str, values: Floats, limits: Table) -> Floats:
    """In m/s, by the power law through the limits of types B and C, and never that of rock."""
    (vs_b, vs_c), (at_b, at_c) = ([limits.cell(s, name) for s in "BC"] for name in ("vs", measure))
    exponent = np.log(vs_b / vs_c) / np.log(at_b / at_c)
    return floats(np.minimum(vs_c * (values / at_c) ** exponent, limits.cell("A", "vs")))


def _penetration_means(profile: Profile, cover: Floats) -> dict[str, float]:
    return {
        name: _harmonic_mean(values, np.where(np.isnan(values), 0, cover))
        for name, values in (("nspt", profile.nspt), ("cu", profile.cu))
        if not np.isnan(values[cover > 0]).all()
    }


def _harmonic_mean(values: Floats, thickness: Floats) -> float:
    """Over layers of that thickness. For Vs in m/s, NTC 2018, eq. 3.2.1."""
    counted = thickness > 0
    return float(thickness.sum() / (thickness[counted] / values[counted]).sum())


def _type_by(measure: str, value: float, limits: Table) -> str:
    """A value on a limit takes the worse type."""
    for soil in "ABCD":
        if value > limits.cell(soil, measure) * (1 + 1e-9):
            return soil
    raise InputError(
        f"With a Vs of {value:.0f} m/s the ground has no type and needs its own study."
    )
