"""The report's tables of a frame's members at each limit state."""

from collections.abc import Iterator, Sequence

import numpy as np

from tierod.building.lv3.assess import FrameResult
from tierod.building.lv3.frame import Frame, Kind
from tierod.building.lv3.member_law import CONDITIONS
from tierod.building.lv3.n2 import Case
from tierod.core.phrases import fixed, formula, joined, say
from tierod.report.building.level3 import PATTERNS
from tierod.report.documents.blocks import Block, Grid, Heading, Paragraph

MOST_LISTED = 1500
"""Members in a document. The JSON and the VTK file hold any number."""
_KINDS = {
    Kind.PIER: say("pier"),
    Kind.SPANDREL: say("spandrel"),
    Kind.BEAM: say("beam"),
    Kind.TIE: say("tie"),
}
_SIGNS = dict(zip(CONDITIONS, ("E", "M", "V", "S", "M!", "V!"), strict=True))
_STATES_A_TABLE = 2


def members_section(result: FrameResult) -> Iterator[Block]:
    frame = result.frame
    yield Heading(say("The frame's members at each limit state"))
    if len(frame.members) > MOST_LISTED:
        yield Paragraph(
            say(
                "The frame has {count:,} members, too many to print. The JSON and the VTK file "
                "list them all.",
                count=len(frame.members),
            )
        )
        return
    yield Paragraph(
        say(
            "Each member is listed under the weakest pushover along its wall, at the displacement "
            "of each limit state. N and V are in kN, with compression positive; M is the larger "
            "end moment in kNm, and θ the drift in per cent. Its state is E if it is elastic, and "
            "M, V or S if it has reached its strength in bending, diagonal cracking or sliding. "
            "The sign ! marks one that is past its drift limit. The drawings of the panels show "
            "the numbers."
        )
    )
    for axis, case in result.weakest.items():
        listed = [i for i in range(len(frame.members)) if _axis_of(result, i) == axis]
        loading, states = case.pushover.loading, list(case.members)
        if listed:
            direction, pattern = loading.direction, PATTERNS[loading.pattern]
            yield Heading(
                say("{direction}, {pattern} forces", direction=direction, pattern=pattern), 2
            )
        for start in range(0, len(states) if listed else 0, _STATES_A_TABLE):
            yield _table(frame, case, listed, states[start : start + _STATES_A_TABLE])


def _axis_of(result: FrameResult, member: int) -> str:
    along = result.frame.planes[result.frame.members[member].plane].along
    return max(result.weakest, key=lambda axis: abs(along["xy".index(axis)]))


def _table(frame: Frame, case: Case, listed: Sequence[int], states: Sequence[str]) -> Grid:
    headings = [say("Member"), say("Wall, storey")]
    for state in states:
        headings += [
            *(formula("{name}~{state}~", name=name, state=state) for name in "NVMθ"),
            say("State"),
        ]
    rows = []
    for i in listed:
        place = frame.place_of(i)
        row = [
            joined([str(i + 1), _KINDS[frame.members[i].kind]], " "),
            f"{place['wall']}, {place['storey']}",
        ]
        for forces in (case.members[state] for state in states):
            row += [
                fixed(forces.axial[i], 0),
                fixed(abs(forces.shear[i]), 0),
                fixed(np.abs(forces.moments[i]).max(), 0),
                fixed(100 * forces.drift[i]),
                _SIGNS[CONDITIONS[forces.conditions[i]]],
            ]
        rows.append(row)
    return Grid(headings, rows, (0, 1))
