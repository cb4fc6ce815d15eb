"""The stiffness, strength and drift limits that each kind of member is given."""

from tierod.building.description.ties import TIES, TieLaw
from tierod.building.description.walls import RingBeamSection, SteelFrame
from tierod.building.lv3.frame import Kind, Section
from tierod.core.phrases import say
from tierod.core.tables import Mark, Table, Tables
from tierod.masonry import panels
from tierod.masonry.materials import KPA, Masonry

# fmt: off
DRIFTS = Table(
    "drifts",
    say("Drift limits of piers, and the factor of that under high stress"),
    "Circolare 2009, 2019",
    Mark.COPIED,
                ("shear", "bending", "crushing", "shear_perforated"),
    {
        "2009": (0.004,   0.006,     0,          0.004),
        "2019": (0.005,   0.010,     0.0125,     0.004),
    },
    limits=(0, 0.05),
    other_marks={"2009": Mark.UNCHECKED},
)
SPANDRELS = Table(
    "spandrels",
    say("Spandrels by lintel: the drift of cracking, the strength then left, and the last drift"),
    "Circolare 2019, C8.7.1.3.1.1",
    Mark.COPIED,
                  ("cracking", "residual", "last", "last_tied"),
    {
        "steel":  (0.005,      0.6,        0.015,  0.02),
        "timber": (0.005,      0.4,        0.015,  0.02),
        "arch":   (0.005,      0.1,        0.015,  0.02),
    },
    limits=(0, 1),
)
# fmt: on

HORIZONTAL_SHARE = 0.5
"""Of the compressive strength, along the bed joints. The Circolare says only that it is less."""
_TOKEN_TIE = 0.5
"""A tie whose strut bears under this share of the bare spandrel's moment adds no ductility."""
_SHEAR_FACTOR = 1.2


def elastic(kind: Kind, width: float, thickness: float, e: float, g: float) -> Section:
    """A rectangle with sides in m and moduli in MPa."""
    area = width * thickness
    return Section(
        kind,
        KPA * e * area,
        KPA * e * area * width**2 / 12,
        KPA * g * area / _SHEAR_FACTOR,
        width,
        thickness,
    )


def pier(
    width: float,
    thickness: float,
    masonry: Masonry,
    stiffness: float,
    circolare: int,
    tables: Tables,
) -> Section:
    """Of design masonry, in m. Circolare 2019, C8.7.1.3.1.1.

    Regular masonry cracks through its joints or its units. `stiffness` is the share of the moduli
    that cracking leaves (NTC 2018, 7.2.6).
    """
    is_regular = masonry.fv0 is not None and masonry.fbt is not None
    shear, bending, crushing, shear_perforated = tables[DRIFTS][str(circolare)]
    return elastic(
        Kind.PIER, width, thickness, stiffness * masonry.e, stiffness * masonry.g
    )._replace(
        fd=KPA * masonry.fm,
        tensile=KPA * (masonry.fbt if is_regular and masonry.fbt else 1.5 * masonry.tau0),
        fv0=KPA * (masonry.fv0 or 0),
        friction=panels.SLIDING_FRICTION if masonry.fv0 else 0,
        interlocking=masonry.interlocking if is_regular else 0,
        shear_drift=min(shear, shear_perforated) if masonry.is_perforated else shear,
        bending_drift=bending,
        crushing_drift=crushing,
        sliding_limit=panels.sliding_limit(KPA * masonry.fb),
    )


def spandrel(
    depth: float,
    span: float,
    thickness: float,
    masonry: Masonry,
    stiffness: float,
    lintel: str,
    tie: float,
    clamping: float,
    tables: Tables,
) -> Section:
    """Of design masonry, in m. Circolare 2019, C8.7.1.3.1 and C8.7.1.3.1.1.

    `tie` is the force in kN that holds it along its span, and `clamping` the vertical stress in
    kN/m2 on its ends. With no sound lintel it couples nothing, and only keeps its piers apart.
    """
    section = elastic(Kind.SPANDREL, depth, thickness, stiffness * masonry.e, stiffness * masonry.g)
    if lintel == "none":
        return section._replace(bending=0)
    fhd, cohesion = HORIZONTAL_SHARE * KPA * masonry.fm, KPA * (masonry.fv0 or masonry.tau0)
    by_joints = panels.spandrel_tension(cohesion, clamping, masonry.interlocking)
    by_units = KPA * masonry.unit_tension / 2
    strut, units_break = panels.strut_force(depth, thickness, fhd, tie), by_units < by_joints
    as_strut = panels.bending_strength(strut, depth, thickness, fhd)
    if units_break:
        by_tension = panels.cracking_moment(depth, thickness, by_units)
    else:
        by_tension = panels.interlocked_moment(depth, thickness, by_joints, fhd)
    is_tied = as_strut >= _TOKEN_TIE * by_tension
    if units_break and is_tied:
        by_tension = 0
    if as_strut > by_tension:
        section = section._replace(fd=fhd, strut=strut)
    cracking, residual, last, last_tied = tables[SPANDRELS][lintel]
    # A tie takes up its force only as the cracks open, so it adds to what is left and not the peak.
    unstressed, compressed = (
        panels.diagonal_strength(axial, depth, span, thickness, 1.5 * KPA * masonry.tau0)
        for axial in (0, strut)
    )
    return section._replace(
        moment=max(as_strut, by_tension),
        shear_strength=unstressed,
        shear_drift=cracking,
        bending_drift=last_tied if is_tied else last,
        residual=min(residual * compressed / unstressed, 1),
        is_brittle=units_break and not is_tied,
    )


def ring_beam(beam: RingBeamSection, stiffness: float) -> Section:
    section = elastic(
        Kind.BEAM, beam.depth, beam.width, stiffness * beam.e, stiffness * beam.e / 2.4
    )
    return section._replace(moment=beam.moment, tension=beam.tension)


def post(frame: SteelFrame, tables: Tables) -> Section:
    """It is put in after the wall has settled, so it takes none of the weight."""
    return Section(
        Kind.BEAM, 0, KPA * tables[TIES].cell("modulus") * frame.inertia, moment=frame.moment
    )


def tie(law: TieLaw, wall_length: float, tables: Tables) -> Section:
    """One given as a bare force is taken as mild steel of that strength, with no prestress."""
    if law.stiffness:
        return Section(
            Kind.TIE, law.stiffness * wall_length, tension=law.strength, prestress=law.prestress
        )
    return Section(
        Kind.TIE, law.strength * tables[TIES].cell("modulus") / 235, tension=law.strength
    )
