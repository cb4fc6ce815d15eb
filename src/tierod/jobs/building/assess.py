"""One building file, assessed at every level that it holds."""

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from tierod.building.assessment import assess_building, assess_design
from tierod.building.description.axes import Axes
from tierod.building.inputs.attachments import Attachments
from tierod.core.errors import InputError
from tierod.core.progress import Progress, silent
from tierod.core.version import VERSION
from tierod.formats.national_grid import find_grid
from tierod.formats.output.files import check_targets, replacing
from tierod.jobs.answer import Answer
from tierod.jobs.building.loading import BuildingFile, load
from tierod.jobs.coefficients import load_tables
from tierod.jobs.parallel import workers
from tierod.report.building.assessed import AssessedProject
from tierod.report.building.fragility_values import caveats, fragility_nrml
from tierod.report.building.values import assessment_values, design_values, plain
from tierod.report.language import language


class Report(Answer):
    """A building's results by name, as `--json` prints them, and its calculation report."""

    endings = (".html", ".pdf", ".docx", ".json", ".vtk", ".vtu", ".xml")

    def __init__(self, assessed: AssessedProject) -> None:
        building = assessed.building
        values = {
            "name": building.name,
            "rules": building.rules,
            **assessment_values(assessed.standing),
            "usability": building.usability and building.usability.model_dump(),
            "designs": [design_values(design) for design in assessed.designs] or None,
            "tierod": VERSION,
            "checksum": assessed.checksum,
        }
        warnings = [*assessed.warnings, *caveats(assessed.standing)]
        super().__init__(plain(values), warnings, assessed.tables)
        self._assessed = assessed

    def __repr__(self) -> str:
        if "acceleration_factor" not in self:
            return f"<{self['name']}: solid model>"
        factor = self["acceleration_factor"]
        return f"<{self['name']}: {self['verdict']}, acceleration factor {factor:.2f}>"

    def save(self, path: str | Path, *, decimal_comma: bool = False, lang: str = "en") -> None:
        """Write the report as .html, .pdf or .docx, the values as .json, or the model as .vtk.

        An .xml file gets the fragility curves of `lv3.incremental`, in OpenQuake's NRML.
        """
        target = Path(path)
        check_targets([target], self.endings)
        content = self._content(target.suffix.lower(), lang)
        with replacing(target) as draft:
            draft.write_bytes(content)

    def _content(self, ending: str, lang: str) -> bytes:
        if ending == ".json":
            return self.to_json().encode()
        if ending == ".xml":
            return fragility_nrml(self._assessed).encode()
        if ending in (".vtk", ".vtu"):
            return _vtk(self._assessed, ending)
        from tierod.report.building.document import building_document
        from tierod.report.documents.writers import document_bytes

        return document_bytes(building_document(self._assessed), ending, language(lang))


def assess(
    building: str | Path | Mapping[str, Any],
    *,
    grid: str | Path | None = None,
    tables: str | Path | None = None,
    scheduler: str | None = None,
    progress: Progress = silent,
) -> Report:
    """Check one building at LV1, LV2 and LV3, as it stands and under each of its designs.

    Args:
        building: A building file, or a dictionary of the same keys.
        grid: Italy's national grid, unless it is installed.
        tables: A file of your own coefficients.
        scheduler: A Dask scheduler for the pushes and records, or "local".
    """
    loaded = load(building)
    attachments = loaded.attachments(lambda: find_grid(grid), load_tables(tables))
    with workers(scheduler) as mapper:
        return Report(
            assess_project(loaded, replace(attachments, mapper=mapper, progress=progress))
        )


def assess_project(loaded: BuildingFile, attachments: Attachments) -> AssessedProject:
    building, photographs = loaded.building, loaded.photographs()
    attachments = loaded.with_solid(attachments)
    with loaded.naming_faults():
        standing = assess_building(building, attachments)
        designs = tuple(assess_design(design, standing, attachments) for design in building.designs)
    return AssessedProject(building, standing, designs, loaded.source, loaded.checksum, photographs)


def _vtk(assessed: AssessedProject, ending: str) -> bytes:
    from tierod.formats.output.vtk import frame_as_vtk

    blocks = assessed.standing.blocks
    if blocks and blocks.motions and ending == ".vtk":
        from tierod.formats.output.block_vtk import blocks_as_vtk

        return blocks_as_vtk(blocks.motions, blocks.axes).encode()
    if solid := assessed.standing.solid:
        from tierod.formats.output.solid import solid_as_vtk
        from tierod.report.building.solid_values import solid_fields

        return solid_as_vtk(solid.mesh, solid_fields(solid), ending)
    if ending == ".vtu":
        raise InputError("A .vtu file shows the solid model, and this building has none.")
    result = assessed.standing.lv3
    if result is None:
        raise InputError("A .vtk file shows the solid or lv3 model, and this building has none.")
    gravity = assessed.standing.gravity
    axes = gravity.layout.axes if gravity else Axes()
    from tierod.report.building.member_values import member_fields

    return frame_as_vtk(result.frame, member_fields(result), axes).encode()
