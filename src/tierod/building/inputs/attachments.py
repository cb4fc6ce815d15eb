"""From a building and the files that it names to the basis of its checks."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING

from tierod.building.basis.basis import Basis
from tierod.building.basis.frequencies import Tuning
from tierod.building.description.imported import ImportedModel
from tierod.building.description.layout import layout_of
from tierod.building.gravity.takedown import TakeDown, take_down
from tierod.building.inputs.building import Building
from tierod.building.inputs.masonry import masonry_of
from tierod.core.progress import Mapper, Progress, silent
from tierod.core.tables import PUBLISHED, Tables
from tierod.hazard.action import Category, Requirement
from tierod.hazard.demand import Demand
from tierod.hazard.grid import SiteHazard
from tierod.hazard.ground_motion import ground_motion
from tierod.hazard.records import Record
from tierod.hazard.site_demand import ORDINARY_CATEGORY, SiteFiles, site_demand, with_pulses
from tierod.hazard.spectrum import Spectrum

if TYPE_CHECKING:
    from tierod.building.blocks.own_blocks import OwnBlocks
    from tierod.building.solid.mesh import Mesh


@dataclass(frozen=True)
class Attachments:
    """What a building file refers to, already read."""

    hazard: SiteHazard | None = None
    spectrum: Spectrum | None = None
    records: Mapping[str, Record] = field(default_factory=dict)
    imported: ImportedModel | None = None
    remarks: tuple[str, ...] = ()
    tables: Tables = PUBLISHED
    mapper: Mapper = map
    progress: Progress = silent
    mesh: "Mesh | None" = None
    spectra: Mapping[str, Spectrum] = field(default_factory=dict)
    tuning: Tuning | None = None
    """Of the frame or the tower, as the building stands; designs keep it."""
    solid_tuning: Tuning | None = None
    own_blocks: "OwnBlocks | None" = None


def basis_of(building: Building, attachments: Attachments, in_full: bool = True) -> Basis:
    """Unless `in_full`, without the records and the near-fault spectra."""
    tables, demand = attachments.tables, demand_of(building, attachments)
    masonry = masonry_of(building, tables)
    if tuning := attachments.tuning:
        k = tuning.factor
        masonry = {name: replace(m, e=k * m.e, g=k * m.g) for name, m in masonry.items()}
    records = building.records if in_full else ()
    if in_full:
        demand = with_pulses(demand, building.site, tables)
    return Basis(
        demand,
        building.confidence(tables),
        masonry,
        building.edition,
        tables,
        tuple(ground_motion(spec, attachments.records, demand.spectrum) for spec in records),
        attachments.imported,
        attachments.mapper,
        attachments.progress,
    )


def demand_of(building: Building, attachments: Attachments) -> Demand:
    category = None
    if building.importance and building.use:
        category = Category(building.importance, building.use)
    elif building.rules == "it-2006":
        category = ORDINARY_CATEGORY
    requirement = Requirement(
        attachments.tables,
        building.nominal_life,
        building.use_class,
        building.inspections,
        category,
    )
    files = SiteFiles(attachments.hazard, attachments.spectrum, attachments.remarks)
    return site_demand(building.site, requirement, files)


def gravity_of(building: Building, basis: Basis) -> TakeDown | None:
    """None for a building with no walls."""
    if not building.walls:
        return None
    masonry = {name: basis.design(name) for name in basis.masonry}
    return take_down(layout_of(building.description), masonry, basis.tables)
