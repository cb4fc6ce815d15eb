"""The report's section on LV3."""

from collections.abc import Iterator, Sequence
from functools import partial

import numpy as np

from tierod.building.basis.basis import Basis
from tierod.building.lv3.assess import FrameResult
from tierod.building.lv3.frame import Frame, Kind
from tierod.building.lv3.n2 import MOST_Q, Case
from tierod.building.lv3.time_history import TimeHistory
from tierod.core.phrases import fixed, formula, say
from tierod.report.building import level3_drawings as drawings
from tierod.report.building.common import FACTOR, capacity_grid, closing_steps, position, steps
from tierod.report.documents.blocks import Block, Grid, Heading, Paragraph, Picture

ENDINGS = {
    "strength_drop": say("20 % drop"),
    "storey_failure": say("storey failed"),
    "instability": say("instability"),
    "displacement_limit": say("4 % of the height"),
    "no_convergence": say("did not converge"),
    "record_end": say("end of the record"),
}
PATTERNS = {
    "uniform": say("uniform"),
    "modal": say("modal"),
    "linear": say("triangular"),
    "adaptive": say("adaptive"),
    "storey_forces": say("multimodal"),
}
_METHODS = {
    "cqc": say("Response spectrum, CQC"),
    "srss": say("Response spectrum, SRSS"),
    "lateral_force": say("Lateral forces"),
}
_PANELS = {
    "rocking": say(
        "Panels take no tension: they lift as they rock, and crush at the toe. Their strengths and "
        "drift limits are those of C8.7.1.3.1.1. A spandrel rocks under the force of its tie, or "
        "else relies on the interlocking of its units. Walls that meet are taken as bonded, up to "
        "the masonry's strength in shear."
    ),
    "bilinear": say(
        "Panels are elastic and then plastic, with the strengths and drift limits of C8.7.1.3.1.1. "
        "Walls that meet are taken as bonded."
    ),
}
_MOST_MODES = 12
_RECORDS_A_TABLE = 7


def level3_section(result: FrameResult, basis: Basis) -> Iterator[Block]:
    frame, kinds = result.frame, result.frame.sections["kind"]
    yield Heading(say("LV3: equivalent frame"))
    yield Paragraph(
        say(
            "The frame has {piers} piers and {spandrels} spandrels, and weighs {weight:,.0f} kN. "
            "Walls act in their own plane only, which holds if the local mechanisms are prevented.",
            piers=int((kinds == Kind.PIER).sum()),
            spandrels=int((kinds == Kind.SPANDREL).sum()),
            weight=frame.weight,
        )
    )
    yield Paragraph(_PANELS[result.spec.panel])
    yield Picture(
        partial(drawings.model, frame),
        say("The model: piers, spandrels and the rigid parts between them."),
    )
    yield Heading(say("Modes and linear analyses"), 2)
    modes = result.modes
    listed = sorted(modes.by_mass()[:_MOST_MODES])
    yield Grid(
        [say("Mode"), say("Period (s)"), say("Mass in x"), say("Mass in y")],
        [[str(i + 1), fixed(modes.periods[i], 3), *map(_share, modes.shares[i])] for i in listed]
        + [
            [
                say("All {count} modes", count=len(modes.periods)),
                "",
                *map(_share, modes.shares.sum(axis=0)),
            ]
        ],
    )
    yield Picture(
        partial(drawings.modes, result), say("The modes that move most mass, seen from above.")
    )
    yield Grid(
        [
            say("Analysis, with q = {q:g}", q=result.spec.q),
            say("Base shear in x (kN)"),
            say("Base shear in y (kN)"),
            say("f~a~ of the first pier"),
            say("Pier that governs"),
        ],
        [
            [
                _METHODS[c.method],
                *(fixed(v, 0) for v in c.base_shear),
                fixed(c.acceleration_factor),
                _pier(frame, c.pier),
            ]
            for c in result.linear
        ],
        (0, 4),
    )
    yield Paragraph(
        say(
            "Linear analyses divide the strengths by γ~M~ = 2 as well (Circolare, C8.7.1), include "
            "the accidental eccentricity, and stop at the first pier to reach its strength; at a "
            "factor of 0, gravity alone takes it there. They are for comparison; the pushover "
            "gives the result."
        ),
        "small",
    )
    yield from _pushover(result, basis)
    if result.walls:
        yield Heading(say("Each wall alone"), 2)
        worst = {
            name: min(cases, key=lambda c: c.capacities["SLV"].on_rock if c.capacities else 0)
            for name, cases in result.walls.items()
        }
        yield _cases(list(worst.values()), basis, None, list(worst))
    if result.histories:
        yield from _histories(result)


def _pier(frame: Frame, member: int) -> str:
    return say("{wall}, storey {storey}, at {at:.2f} m", **frame.place_of(member))


def _share(value: float) -> str:
    return formula("{value:.1%}", value=value)


def _cases(
    cases: Sequence[Case], basis: Basis, worst: Case | None, names: Sequence[str] = ()
) -> Grid:
    rows, spectrum = [], basis.demand.spectrum
    for i, case in enumerate(cases):
        loading, b = case.pushover.loading, case.bilinear
        figures = ["–"] * 6
        if b:
            figures = [
                fixed(case.pushover.peak_shear, 0),
                fixed(b.period, 3),
                fixed(1000 * b.limit("SLV", basis.circolare), 1),
                fixed(1000 * b.demand(spectrum), 1),
                fixed(b.q_star(spectrum)),
                fixed(case.capacities["SLV"].acceleration_factor),
            ]
        label = f"{names[i]} {loading.direction}" if names else loading.direction
        rows.append(
            [
                label,
                PATTERNS[loading.pattern],
                formula("{e:+.0%}", e=loading.eccentricity) if loading.eccentricity else "0",
                *figures,
                ENDINGS[case.pushover.ended],
            ]
        )
    headings = [
        say("Direction"),
        say("Forces"),
        "e",
        *map(formula, ("V~max~ (kN)", "T* (s)", "d~SLV~ (mm)", "d~max~ (mm)", "q*")),
        FACTOR,
        say("Ended by"),
    ]
    return Grid(headings, rows, (0, 1, 9), position(cases, worst))


def _pushover(result: FrameResult, basis: Basis) -> Iterator[Block]:
    worst, demand, rules = result.worst(), basis.demand, f"Circolare {basis.circolare}"
    assert worst is not None
    assert worst.bilinear is not None
    yield Heading(say("Pushover"), 2)
    yield Picture(
        partial(drawings.curves, result),
        say(
            "Base shear against the mean displacement of the top level. The weakest case of each "
            "direction is drawn with its bilinear curve."
        ),
    )
    yield _cases(result.cases, basis, worst)
    b, limit = worst.bilinear, worst.capacities["SLV"].spectrum
    values = {
        **vars(b),
        "mass": worst.pushover.loading.mass,
        "se": float(limit.elastic(b.period)),
        "q": b.q_star(limit),
        "most": MOST_Q["SLV"],
        "d": b.limit("SLV", basis.circolare),
        "wanted": b.demand(limit),
    }
    yield steps(
        [
            (
                say("Equivalent oscillator"),
                formula(
                    "Γ = {gamma:.3f}; m* = {mass:,.1f} t; a~y~ = {ay:.3f} g; d~y~* = {dy:.4f} m; "
                    "d~u~* = {du:.4f} m",
                    **values,
                ),
                rules,
            ),
            (
                say("Period"),
                formula("T* = 2π √(d~y~* / (a~y~ g)) = {period:.3f} s", **values),
                rules,
            ),
            (
                say("At the capacity's spectrum"),
                formula(
                    "q* = S~e~(T*) / a~y~ = {se:.3f} / {ay:.3f} = {q:.2f} ≤ {most:g}", **values
                ),
                rules,
            ),
            (
                say("Displacement, likewise"),
                formula(
                    "d~max~ = Γ S~De~ max(1; (1 + (q* − 1) T~C~ / T*) / q*) = {wanted:.4f} m ≤ "
                    "d~SLV~ = {d:.4f} m",
                    **values,
                ),
                "Lagomarsino, eq. 7.8",
            ),
            *closing_steps(worst.capacities["SLV"], demand),
        ]
    )
    yield capacity_grid(result.capacities, demand)
    for case in result.weakest.values():
        loading = case.pushover.loading
        for walls in drawings.pages_of_walls(result.frame, loading.vector):
            yield Picture(
                partial(drawings.damage, result.frame, case.pushover.conditions, walls),
                say(
                    "The panels at the end of the weakest push in {direction}, under "
                    "{pattern} forces.",
                    direction=loading.direction,
                    pattern=PATTERNS[loading.pattern],
                ),
            )


def _histories(result: FrameResult) -> Iterator[Block]:
    yield Heading(say("Time histories"), 2)
    rows = []
    for number, run in enumerate(result.histories, 1):
        figures = [
            *(fixed(1000 * d, 1) for d in np.abs(run.displacements).max(axis=0)),
            *(fixed(v, 0) for v in np.abs(run.shears).max(axis=0)),
            formula("{drift:.2%}", drift=run.peak_drift),
        ]
        rows.append(
            [
                f"{number}. {run.motion.name}",
                fixed(run.motion.scale),
                *(["–"] * 5 if run.ended == "no_convergence" else figures),
                ENDINGS[run.ended],
            ]
        )
    yield Grid(
        [
            say("Record"),
            say("Scale"),
            *map(formula, ("d~x~ (mm)", "d~y~ (mm)", "V~x~ (kN)", "V~y~ (kN)")),
            say("Peak drift"),
            say("Ended by"),
        ],
        rows,
        (0, 7),
    )
    yield from _wall_sways(result.histories)
    worst = max(result.histories, key=lambda run: run.peak_drift)
    yield Picture(
        partial(drawings.history, worst), say("The response to {name}.", name=worst.motion.name)
    )


def _wall_sways(histories: Sequence[TimeHistory]) -> Iterator[Block]:
    """Records are numbered as in the table before, and set a few at a time."""
    yield Paragraph(say("The peak sway at the top of each wall, in its own plane, in mm."))
    for start in range(0, len(histories), _RECORDS_A_TABLE):
        runs = histories[start : start + _RECORDS_A_TABLE]
        yield Grid(
            [say("Wall"), *(say("Record {n}", n=start + i + 1) for i in range(len(runs)))],
            [
                [
                    wall,
                    *(
                        "–" if r.ended == "no_convergence" else fixed(1000 * r.wall_sways[wall], 1)
                        for r in runs
                    ),
                ]
                for wall in runs[0].wall_sways
            ],
        )
