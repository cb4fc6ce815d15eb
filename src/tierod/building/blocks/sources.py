"""Where a block model comes from: the user's file, the described walls, or a tower's sectors."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache, partial
from math import inf, log

import numpy as np

from tierod.building.basis.basis import Basis, Structure
from tierod.building.blocks.cutting import Cutter
from tierod.building.blocks.model import BlockModel, Part
from tierod.building.blocks.of_towers import TowerCutter
from tierod.building.blocks.own_blocks import OwnBlocks
from tierod.building.blocks.pieces import first_course
from tierod.building.blocks.refinement import FINER
from tierod.building.blocks.spec import MOST_BLOCKS, BlockOptions
from tierod.building.description.axes import Axes
from tierod.building.description.shaft import Shaft
from tierod.building.gravity.takedown import TakeDown
from tierod.core.arrays import Floats, floats
from tierod.core.errors import PartError
from tierod.masonry.panels import FRICTION

MOST_CUTS, MOST_IN_A_CUT = 6, 10 * MOST_BLOCKS
_MOST_HEIGHTS = 12


@dataclass(frozen=True)
class BlockInputs:
    own: OwnBlocks | None = None
    gravity: TakeDown | None = None
    towers: Mapping[str, Shaft] = field(default_factory=dict)
    """Those that are described by their sectors alone."""
    structure: Structure | None = None
    """That shakes a mechanism at its height."""
    structures: Mapping[str, Structure] = field(default_factory=dict)
    """By wall, where that has its own."""
    is_church: bool = False
    tower_walls: Sequence[str] = ()


@dataclass(frozen=True)
class Source:
    cuts: Sequence[Callable[[], BlockModel]]
    """From the first to the finest. Each is made when first asked for."""
    heights: Floats
    """Rows of z by part. What lies above each is shaken harder, so it is searched alone too."""
    axes: Axes = field(default_factory=Axes)
    left_out: Sequence[str] = ()
    is_cut: bool = True
    """False for real blocks, which need no refining."""
    least_cuts: int = 2


def source_of(options: BlockOptions, inputs: BlockInputs, basis: Basis) -> Source | None:
    if inputs.own:
        model = _of_own(inputs.own, options, basis)
        heights = np.repeat(_feet(model)[:, None], len(model.parts), axis=1)
        return Source([lambda: model], heights, is_cut=False)
    if gravity := inputs.gravity:
        cutter = Cutter(gravity, options, basis)
        cuts = _cuts(cutter)
        heights = _upper([_height(part, gravity) for part in cuts[0]().parts], cutter.beds)
        left_out = [*cutter.left_out(), *inputs.towers]
        return Source(cuts, heights, gravity.layout.axes, left_out, least_cuts=_least(cutter))
    if not inputs.towers:
        return None
    (name, shaft), *others = inputs.towers.items()
    tower = TowerCutter(name, shaft, options, basis)
    cuts = _cuts(tower)
    heights = _upper([shaft.height] * len(cuts[0]().parts), tower.beds)
    return Source(cuts, heights, left_out=[name for name, _ in others], least_cuts=_least(tower))


def _least(cutter: Cutter | TowerCutter) -> int:
    """A taller `course` than the default only adds cuts before those that count."""
    default = first_course(cutter.beds[-1], cutter.area)
    return 2 + max(round(log(cutter.course / default, FINER)), 0)


def _upper(eaves: list[float], beds: list[float]) -> Floats:
    """The beds nearest to half and to three quarters of each part's height, and its eaves."""
    wanted = np.outer([0.5, 0.75], eaves)
    nearest = np.abs(wanted[..., None] - beds).argmin(axis=-1)
    return np.vstack([floats(beds)[nearest], eaves])


def _feet(model: BlockModel) -> Floats:
    """The heights at which blocks start above the ground: all, or some spread evenly over them."""
    feet = np.unique(model.solids.bounds[0][:, 2].round(3))[1:]
    wanted = np.linspace(0, feet.max(initial=0), _MOST_HEIGHTS + 1)[1:]
    if len(feet) <= _MOST_HEIGHTS:
        return floats(feet)
    return floats(np.unique(feet[np.abs(wanted[:, None] - feet).argmin(axis=1)]))


def _of_own(own: OwnBlocks, options: BlockOptions, basis: Basis) -> BlockModel:
    if options.masonry is None and len(basis.masonry) != 1:
        raise PartError(("blocks",), "Name the `masonry` of the file's blocks")
    masonry = basis.design(options.masonry or next(iter(basis.masonry)))
    crushing = masonry.crushing if options.crushing else inf
    return own.model(masonry.weight, options.friction or FRICTION, crushing)


def _cuts(cutter: Cutter | TowerCutter) -> list[Callable[[], BlockModel]]:
    shortest = max(own.interlocking for own in cutter.basis.masonry.values())
    count = round(shortest * cutter.area / (2 * cutter.course**2))
    if count > MOST_BLOCKS:
        raise PartError(
            ("blocks",),
            f"Courses of {cutter.course:.2f} m would make about {count:,} blocks, and the limit is "
            f"{MOST_BLOCKS:,}. Give a taller `course`, or assess the building in parts",
        )
    steps = (step for step in range(MOST_CUTS) if count * 2**step <= MOST_IN_A_CUT)
    return [cache(partial(cutter.model, FINER**step)) for step in steps]


def _height(part: Part, gravity: TakeDown) -> float:
    layout = gravity.layout
    if part.kind == "wall":
        elevation = layout.elevations[part.number]
        return min(elevation.eaves, layout.levels[elevation.last - 1])
    own = getattr(layout.description, f"{part.kind}s")[part.number]
    if part.kind == "roof":
        return float(own.eaves)
    level = own.last_storey(layout.levels) if part.kind == "column" else own.level
    return float(layout.levels[level - 1])
