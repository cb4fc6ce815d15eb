"""The workbench's page, and the one that an outdated address gets."""

from pathlib import Path
from secrets import token_urlsafe
from typing import Any

from fastapi import Request
from fastapi.responses import HTMLResponse

from tierod.building.basis.church_form import FORM
from tierod.core.spec import key_of
from tierod.formats.building_file import schema
from tierod.formats.register.examples import form_examples
from tierod.formats.register.monument import MOST_PHOTOGRAPHS, Monument
from tierod.formats.register.record import digest_of
from tierod.report.building.survey_record import FORM_NAMES
from tierod.report.html import render
from tierod.report.language import Language
from tierod.report.outcome import DAMAGE
from tierod.territory.survey import ANSWERS, MONUMENT_SCORES
from tierod.territory.typologies import MONUMENTS, TYPOLOGIES
from tierod.workbench.faults import language_of
from tierod.workbench.labels import CHOICES, KEYS
from tierod.workbench.routes.imports import INVENTORIES
from tierod.workbench.served import Served


def page(request: Request, served: Served) -> HTMLResponse:
    lang, path = language_of(request), served.register.path
    setup = {
        "register": register_mark(path),
        "catalogue": dict(lang.catalogue),
        "keys": KEYS,
        "choices": CHOICES,
        "forms": FORM_NAMES,
        "view": vars(DAMAGE),
        "schema": schema(),
        "monument": Monument.model_json_schema(),
        "most_photographs": MOST_PHOTOGRAPHS,
        "typologies": TYPOLOGIES,
        "monuments": [*MONUMENTS.rows],
        "answers": {item: answers for item, answers in ANSWERS.items() if item != "storeys"},
        "scored": [*MONUMENT_SCORES.rows],
        "church": {number: vars(entry) for number, entry in FORM.items()},
        "items": {
            entry.key: {
                "vulnerability": _items(entry.indicators, lang),
                "devices": _items(entry.devices, lang),
            }
            for entry in FORM.values()
        },
        "inventories": INVENTORIES,
        "examples": form_examples(),
    }
    return _page("workbench.html", lang, 200, setup=setup, register=path.name)


def outdated_page(request: Request) -> HTMLResponse:
    """It tells nothing of the register."""
    return _page("outdated.html", language_of(request), 401)


def register_mark(path: Path) -> str:
    """The same at every start on the same file."""
    return digest_of(bytes(path.resolve()))[:16]


def _items(prompts: str, lang: Language) -> dict[str, str]:
    """The label of each item of the church form, by its key."""
    return dict(zip(map(key_of, prompts.split("; ")), lang(prompts).split("; "), strict=True))


def _page(template: str, lang: Language, status: int, **values: Any) -> HTMLResponse:
    nonce = token_urlsafe()
    policy = (
        f"default-src 'none'; script-src 'nonce-{nonce}'; style-src 'unsafe-inline'; "
        "connect-src 'self'; img-src 'self' data: https://tile.openstreetmap.org; "
        "base-uri 'none'; form-action 'none'"
    )
    text = render(template, lang, home=Path(__file__).parent, nonce=nonce, **values)
    return HTMLResponse(text, status, {"Content-Security-Policy": policy})
