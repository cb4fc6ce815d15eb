"""What every HTML page is made with."""

import json
from functools import cache
from pathlib import Path
from typing import Any

import jinja2
from markupsafe import Markup

from tierod.core.phrases import say
from tierod.core.version import VERSION

_HERE = Path(__file__).parent


def render(template: str, **values: Any) -> str:
    return _environment().get_template(template).render(**values)


@cache
def _environment() -> jinja2.Environment:
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(_HERE / "templates"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.globals.update(say=say, version=VERSION, asset=_asset, leaflet=_leaflet)
    environment.filters["script_data"] = _script_data
    return environment


def _asset(name: str) -> Markup:
    return Markup((_HERE / "static" / name).read_text(encoding="utf-8"))


def _leaflet(name: str) -> Markup:
    from xstatic.pkg import leaflet

    source = Path(leaflet.BASE_DIR, name).read_text(encoding="utf-8")
    return Markup(source.partition("//# sourceMappingURL")[0])


def _script_data(data: Any) -> Markup:
    """JSON that no text inside it can break out of its script element from."""
    packed = json.dumps(data, ensure_ascii=False, allow_nan=False, separators=(",", ":"))
    return Markup(packed.replace("<", "\\u003c"))
