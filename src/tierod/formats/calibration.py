"""The calibration file, in YAML or JSON."""

import io
import json
from collections.abc import Mapping
from dataclasses import asdict, fields
from pathlib import Path
from typing import Any

from ruamel.yaml import YAML

from tierod.formats.yaml_file import Document, Place, read_yaml
from tierod.territory.calibration import Calibration
from tierod.territory.typologies import TYPOLOGIES

FORMAT = 1
ENDINGS = (".yaml", ".yml", ".json")
_MOST_SHIFT = 2


def calibration_text(calibration: Calibration, about: Mapping[str, Any], ending: str) -> str:
    """`about` tells people how the fit went; tierod does not read it back."""
    stated = {name: value for name, value in asdict(calibration).items() if value not in (None, {})}
    text = json.dumps({"format": FORMAT, **stated, "about": about}, indent=2, ensure_ascii=False)
    if ending.lower() == ".json":
        return text + "\n"
    stream, writer = io.StringIO(), YAML()
    writer.dump(json.loads(text), stream)
    return stream.getvalue()


def read_calibration(path: Path) -> Calibration:
    document = read_yaml(path)
    document.check_format(FORMAT)
    data = document.mapping((), ["format", "about", *(field.name for field in fields(Calibration))])
    types = data.get("types")
    if not isinstance(types, list) or not types or not all(name in TYPOLOGIES for name in types):
        raise document.error(
            ("types",), '"types" should list the survey\'s types, as in [A, B, M3].'
        )

    def number(name: str, low: float, high: float) -> float | None:
        return None if data.get(name) is None else document.number((name,), data[name], low, high)

    def pair(name: str, least: tuple[float, float], most: float) -> tuple[float, float] | None:
        if (values := data.get(name)) is None:
            return None
        if not isinstance(values, list) or len(values) != 2:
            raise document.error((name,), f'"{name}" should hold two numbers.')
        first, second = (document.number((name, i), values[i], least[i], most) for i in (0, 1))
        return first, second

    return Calibration(
        regional_factor=document.number(
            ("regional_factor",), data.get("regional_factor"), -_MOST_SHIFT, _MOST_SHIFT
        ),
        types=tuple(types),
        intensity_range=pair("intensity_range", (0, 0), 12),
        pga_range=pair("pga_range", (0, 0), 10),
        type_shifts=_shifts(document, ("type_shifts",), TYPOLOGIES),
        column_shifts={
            name: _shifts(document, ("column_shifts", name))
            for name in document.mapping(("column_shifts",))
        },
        ductility_factor=number("ductility_factor", 0.05, 20) or 1,
        law=pair("law", (1e-12, 1.01), 1e4),
        dispersion=number("dispersion", 0.5, 50),
    )


def _shifts(document: Document, place: Place, known: Any = None) -> dict[str, float]:
    given = document.mapping(place, known).items()
    return {
        name: document.number((*place, name), v, -_MOST_SHIFT, _MOST_SHIFT) for name, v in given
    }
