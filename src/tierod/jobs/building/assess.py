"""One building file, assessed at every level that it holds."""

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from tierod.building.assessment import assess_fabric
from tierod.building.resources import Resources
from tierod.building.works.design import assess_design
from tierod.core.errors import InputError
from tierod.core.progress import Progress, silent
from tierod.core.version import VERSION
from tierod.formats.national_grid import find_grid
from tierod.formats.output.files import check_targets, replacing
from tierod.jobs.answer import Answer
from tierod.jobs.building.loading import Loaded, load
from tierod.jobs.coefficients import load_tables
from tierod.jobs.parallel import workers
from tierod.report.building.study import Study
from tierod.report.building.values import assessment_values, design_values, plain
from tierod.report.language import language


class Report(Answer):
    """A building's results by name, as `--json` prints them, and its calculation report."""

    endings = (".html", ".pdf", ".docx", ".json", ".vtk", ".vtu")

    def __init__(self, study: Study) -> None:
        building = study.building
        values = {
            "name": building.name,
            "rules": building.rules,
            **assessment_values(study.standing),
            "usability": building.usability and building.usability.model_dump(),
            "designs": [design_values(design) for design in study.designs] or None,
            "tierod": VERSION,
            "checksum": study.checksum,
        }
        super().__init__(plain(values), study.warnings, study.tables)
        self._study = study

    def __repr__(self) -> str:
        if "acceleration_factor" not in self:
            return f"<{self['name']}: solid model>"
        return f"<{self['name']}: acceleration factor {self['acceleration_factor']:.2f}>"

    def save(self, path: str | Path, *, decimal_comma: bool = False, lang: str = "en") -> None:
        """Write the report as .html, .pdf or .docx, the values as .json, or the model as .vtk."""
        target = Path(path)
        check_targets([target], self.endings)
        content = self._content(target.suffix.lower(), lang)
        with replacing(target) as draft:
            draft.write_bytes(content)

    def _content(self, ending: str, lang: str) -> bytes:
        if ending == ".json":
            return self.to_json().encode()
        if ending in (".vtk", ".vtu"):
            return _vtk(self._study, ending)
        from tierod.report.building.document import building_document
        from tierod.report.documents.writers import document_bytes

        return document_bytes(building_document(self._study), ending, language(lang))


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
    resources = loaded.resources(lambda: find_grid(grid), load_tables(tables))
    with workers(scheduler) as mapper:
        return Report(study_of(loaded, replace(resources, mapper=mapper, progress=progress)))


def study_of(loaded: Loaded, resources: Resources) -> Study:
    building, photographs = loaded.building, loaded.photographs()
    resources = loaded.with_solid(resources)
    try:
        standing = assess_fabric(building, resources)
        designs = tuple(assess_design(design, standing, resources) for design in building.designs)
    except InputError as error:
        raise InputError(f"{loaded.source}: {error}") from None
    return Study(building, standing, designs, loaded.source, loaded.checksum, photographs)


def _vtk(study: Study, ending: str) -> bytes:
    from tierod.formats.output.vtk import frame_as_vtk

    if solid := study.standing.solid:
        from tierod.formats.output.solid import solid_as_vtk
        from tierod.report.building.solid_values import solid_fields

        return solid_as_vtk(solid.mesh, solid_fields(solid), ending)
    if ending == ".vtu":
        raise InputError("A .vtu file shows the solid model, and this building has none.")
    result = study.standing.lv3
    if result is None:
        raise InputError("A .vtk file shows the solid or lv3 model, and this building has none.")
    members = result.frame.members
    fields: dict[str, Any] = {
        "kind": [m.kind for m in members],
        "wall": [m.plane + 1 for m in members],
        "storey": [m.storey for m in members],
    }
    fields |= {
        f"condition_{axis}": case.pushed.conditions for axis in "xy" if (case := result.worst(axis))
    }
    return frame_as_vtk(result.frame, fields).encode()
