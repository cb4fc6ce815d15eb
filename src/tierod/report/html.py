"""What every HTML page is made with."""

import json
from base64 import b64encode
from functools import cache, partial
from hashlib import sha256
from pathlib import Path
from typing import Any

import jinja2
from markupsafe import Markup

from tierod.core.phrases import Phrase, say
from tierod.core.version import VERSION
from tierod.report.language import Language

_HERE = Path(__file__).parent


def render(template: str, lang: Language, home: Path = _HERE, **values: Any) -> str:
    """`home` holds the page's own `templates` and `static` folders."""
    return _environment(home).get_template(template).render(lang=lang, **values)


@cache
def _environment(home: Path) -> jinja2.Environment:
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(home / "templates"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        finalize=_translated,
    )
    environment.globals.update(
        say=say,
        version=VERSION,
        asset=partial(_asset, home),
        digest=partial(_digest, home),
        leaflet=_leaflet,
    )
    environment.filters["script_data"] = _script_data
    return environment


@jinja2.pass_context
def _translated(context: Any, value: Any) -> Any:
    return context["lang"](value) if isinstance(value, Phrase) else value


def in_language(data: Any, lang: Language) -> Any:
    """With the phrases in its dictionaries and tuples translated; lists are users' data."""
    if isinstance(data, dict):
        return {key: in_language(value, lang) for key, value in data.items()}
    if isinstance(data, tuple):
        return [in_language(value, lang) for value in data]
    return lang(data) if isinstance(data, Phrase) else data


def _asset(home: Path, name: str) -> Markup:
    path = next(p for folder in (home, _HERE) if (p := folder / "static" / name).exists())
    return Markup(path.read_text(encoding="utf-8"))


def _digest(home: Path, name: str) -> Markup:
    """By which a page's policy lets that one script run."""
    return Markup(f"sha256-{b64encode(sha256(_asset(home, name).encode()).digest()).decode()}")


def _leaflet(name: str) -> Markup:
    from xstatic.pkg import leaflet

    source = Path(leaflet.BASE_DIR, name).read_text(encoding="utf-8")
    return Markup(source.partition("//# sourceMappingURL")[0])


@jinja2.pass_context
def _script_data(context: Any, data: Any) -> Markup:
    """JSON that no text inside it can break out of its script element from."""
    packed = json.dumps(
        in_language(data, context["lang"]),
        ensure_ascii=False,
        allow_nan=False,
        separators=(",", ":"),
    )
    return Markup(packed.replace("<", "\\u003c"))
