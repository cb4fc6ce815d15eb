"""A building file, and the other files that it names."""

import json
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, replace
from hashlib import sha256
from pathlib import Path
from typing import Any

from tierod.building.inputs.attachments import Attachments
from tierod.core.errors import InputError, PartError
from tierod.core.tables import Tables
from tierod.formats import photographs
from tierod.formats.building_file import project_of, typed_place
from tierod.formats.project import Project
from tierod.formats.text import check_readable, read_text
from tierod.formats.upgrade import upgraded
from tierod.formats.yaml_file import MAX_BYTES, Document, parse_yaml
from tierod.hazard.grid import NationalGrid
from tierod.hazard.records import Record

Finder = Callable[[str], Path]
"""Gives the file that a name in a building file stands for, or refuses."""


@dataclass(frozen=True)
class BuildingFile:
    building: Project
    source: str
    checksum: str
    text: str
    find: Finder
    document: Document

    @contextmanager
    def naming_faults(self) -> Iterator[None]:
        """What goes wrong within gets the file's name, and a part's fault its line."""
        try:
            yield
        except PartError as error:
            document = replace(upgraded(self.document), source=self.source)
            raise document.error(typed_place(document, error.place), str(error)) from None
        except InputError as error:
            raise InputError(f"{self.source}: {error}") from None

    def attachments(self, grid: Callable[[], NationalGrid | None], tables: Tables) -> Attachments:
        site, frame = self.building.site, self.building.lv3
        found: dict[str, Any] = {"tables": tables, "records": self._records()}
        if site.spectrum and site.spectrum.file:
            from tierod.formats.spectra import read_spectrum

            found["spectrum"] = read_spectrum(self.find(site.spectrum.file))
        elif not (site.spectrum or site.ag or site.zone):
            from tierod.jobs.national import locate_one

            found["hazard"], remarks = locate_one(
                grid(), site.lon or 0, site.lat or 0, site.datum, tables
            )
            found["remarks"] = tuple(remarks)
        if frame and frame.tremuri:
            from tierod.formats.tremuri import read_tremuri

            found["imported"] = read_tremuri(self.find(frame.tremuri))
        if (blocks := self.building.blocks) and blocks.file:
            from tierod.formats.obj import read_blocks

            found["own_blocks"] = read_blocks(self.find(blocks.file))
        attachments = Attachments(**found)
        if self.building.frequencies:
            from tierod.building.inputs.tuning import tuned

            with self.naming_faults():
                return tuned(self.building, attachments)
        return attachments

    def with_solid(self, attachments: Attachments) -> Attachments:
        """Apart from the rest, since only a full assessment needs the mesh."""
        if (solid := self.building.solid) is None:
            return attachments
        from tierod.formats.mesh import read_mesh
        from tierod.formats.spectra import read_spectrum

        spectra = {name: read_spectrum(self.find(file)) for name, file in solid.spectra.items()}
        mesh = read_mesh(self.find(solid.mesh)) if solid.mesh else None
        return replace(attachments, mesh=mesh, spectra=spectra)

    def photographs(self) -> tuple[bytes, ...]:
        paths = [self.find(photograph.file) for photograph in self.building.report.photographs]
        for path in paths:
            check_readable(path, photographs.MAX_BYTES)
        return tuple(photographs.as_jpeg(path.read_bytes(), str(path)) for path in paths)

    def _records(self) -> dict[str, Record]:
        if not self.building.records:
            return {}
        from tierod.formats.records import read_record

        specs = self.building.records
        return {
            name: read_record(self.find(name), spec.units, spec.dt)
            for spec in specs
            for name in (spec.x, spec.y)
            if name
        }


def beside(folder: Path) -> Finder:
    """Names written on Windows work elsewhere too."""
    return lambda name: folder / name.replace("\\", "/")


def load(source: str | Path | Mapping[str, Any], name: str = "The building") -> BuildingFile:
    if isinstance(source, Mapping):
        document = Document(name, {**source, "format": str(source.get("format", 1))}, {})
        text = json.dumps(source, default=str)
        return BuildingFile(
            project_of(document),
            name,
            sha256(text.encode()).hexdigest(),
            text,
            beside(Path()),
            document,
        )
    if not isinstance(source, str | Path):
        raise InputError("A building is the name of its file, or a dictionary of the same keys.")
    path = Path(source)
    text = read_text(path, MAX_BYTES).text
    document = parse_yaml(text, str(path))
    return BuildingFile(
        project_of(document),
        path.name,
        sha256(path.read_bytes()).hexdigest(),
        text,
        beside(path.parent),
        document,
    )


def load_text(text: str, source: str, find: Finder) -> BuildingFile:
    document, checksum = parse_yaml(text, source), sha256(text.encode()).hexdigest()
    return BuildingFile(project_of(document), source, checksum, text, find, document)


def no_files(name: str) -> Path:
    raise InputError(
        f'A building in a register can name no file, such as "{name[:80]}". Download the building '
        "file, and run `tierod assess` beside that file."
    )
