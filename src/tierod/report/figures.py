"""What every figure shares: one style, legible in grey and to the colour-blind."""

import io
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from threading import RLock
from typing import Any

import matplotlib
from matplotlib.figure import Figure
from matplotlib.ticker import ScalarFormatter

from tierod.report.language import Language

# Okabe and Ito's palette.
BLUE, VERMILION, GREEN, ORANGE, PURPLE, SKY = PALETTE = (
    "#0072B2",
    "#D55E00",
    "#009E73",
    "#E69F00",
    "#CC79A7",
    "#56B4E9",
)
INK, GREY, PALE = "#22201d", "#8a857c", "#e9e5dc"

_DRAWING = RLock()
"""matplotlib keeps its style in a global, so threads take turns."""
_STYLE: Any = {
    "font.size": 9,
    "axes.titlesize": 9.5,
    "axes.titlelocation": "left",
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.grid": True,
    "axes.axisbelow": True,
    "grid.color": "#e6e3dd",
    "legend.frameon": False,
    "legend.fontsize": 8,
    "lines.linewidth": 1.5,
    "savefig.dpi": 160,
    "svg.hashsalt": "tierod",
    "text.parse_math": False,  # Users' names may hold dollar signs.
}


@contextmanager
def styled() -> Iterator[None]:
    with _DRAWING, matplotlib.rc_context(_STYLE):
        yield


def new_figure(width: float = 6.7, height: float = 3.4) -> Figure:
    """Sized in inches; the default fills the width of A4."""
    return Figure(figsize=(width, height), layout="constrained")


def localised(figure: Figure, lang: Language) -> Figure:
    for axes in figure.axes:
        for axis in (getattr(axes, f"{name}axis", None) for name in "xyz"):
            if axis and isinstance(axis.get_major_formatter(), ScalarFormatter):
                axis.set_major_formatter(lambda value, _: lang.number(f"{round(value, 9) + 0.0:g}"))
    return figure


def figure_bytes(figure: Figure, ending: str) -> bytes:
    buffer = io.BytesIO()
    undated = {"svg": {"Date": None, "Creator": None}, "pdf": {"CreationDate": None}}
    kind = ending.lower().lstrip(".")
    figure.savefig(buffer, format=kind, metadata=undated.get(kind))
    return buffer.getvalue()


def save_figure(figure: Figure, path: Path) -> None:
    path.write_bytes(figure_bytes(figure, path.suffix))
