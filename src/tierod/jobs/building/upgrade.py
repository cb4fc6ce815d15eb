"""A building file, written again in the newest format."""

from dataclasses import dataclass
from pathlib import Path

from tierod.core.errors import InputError
from tierod.formats.building_file import project_of
from tierod.formats.output.files import check_targets, replacing
from tierod.formats.project import Project
from tierod.formats.text import decode, encode_like, read_text
from tierod.formats.upgrade import FORMAT, upgraded
from tierod.formats.upgrade_text import reads_as, upgraded_text
from tierod.formats.yaml_file import MAX_BYTES, parse_yaml


@dataclass(frozen=True)
class Upgrade:
    has_changed: bool
    warnings: list[str]


def upgrade(source: Path, target: Path) -> Upgrade:
    """Writes `target` only once it is known to hold the same building as `source`."""
    is_json = source.suffix.lower() == ".json"
    check_targets([target], (".json", ".yaml", ".yml") if is_json else (".yaml", ".yml"), [source])
    text = read_text(source, MAX_BYTES).text
    document = parse_yaml(text, str(source))
    building, wanted = project_of(document), upgraded(document).data
    content, warnings = source.read_bytes(), []
    if has_changed := not reads_as(text, wanted):
        result = upgraded_text(text, wanted)
        content = encode_like(result.text, content, str(source))
        written = decode(content, str(target)).text
        if (
            not reads_as(written, wanted)
            or project_of(parse_yaml(written, str(target))) != building
        ):
            raise InputError(
                f"{source} could not be rewritten in format {FORMAT} without changing its "
                "meaning, so nothing was written. tierod goes on reading it as it is."
            )
        if not result.keeps_layout:
            warnings.append(
                "Its lines could not simply be moved, so what changed was written afresh. Every "
                "comment is kept, but some may stand elsewhere."
            )
    with replacing(target) as draft:
        draft.write_bytes(content)
    if _names_files(building) and target.resolve().parent != source.resolve().parent:
        warnings.append(f"It names other files, which are now looked for beside {target}.")
    return Upgrade(has_changed, warnings)


def _names_files(building: Project) -> bool:
    spectrum, frame, solid = building.site.spectrum, building.lv3, building.solid
    return bool(
        building.records
        or building.report.photographs
        or (spectrum and spectrum.file)
        or (building.blocks and building.blocks.file)
        or (frame and frame.tremuri)
        or (solid and (solid.mesh or solid.spectra))
    )
