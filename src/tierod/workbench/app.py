"""The application: its one page, and its routes under /api."""

from pathlib import Path
from secrets import token_urlsafe
from typing import Any

from fastapi import FastAPI, Request
from fastapi.exceptions import RequestValidationError
from fastapi.responses import HTMLResponse, JSONResponse

from tierod.building.lv1.church_form import FORM
from tierod.core.errors import InputError
from tierod.formats.building_file import STARTERS, schema
from tierod.formats.register.monument import Monument
from tierod.formats.register.store import ConflictError
from tierod.formats.yaml_file import read_yaml
from tierod.report.html import render
from tierod.report.language import language
from tierod.report.outcome import DAMAGE
from tierod.territory.survey import ANSWERS, MONUMENT_SCORES
from tierod.territory.typologies import MONUMENTS, TYPOLOGIES
from tierod.workbench import buildings, overview, transfers
from tierod.workbench.desk import AtDesk, Desk, Lang
from tierod.workbench.guard import guard
from tierod.workbench.labels import CHOICES, KEYS


def application(desk: Desk, port: int, token: str) -> FastAPI:
    app = FastAPI(openapi_url=None)
    app.state.desk = desk
    app.middleware("http")(guard(port, token))
    for routes in (overview, transfers, buildings):
        app.include_router(routes.router, prefix="/api")
    app.get("/")(_page)
    app.get("/api/tasks/{number}")(_task)
    app.delete("/api/tasks/{number}")(_cancel)

    def refuse(request: Request, error: Exception) -> JSONResponse:
        message = (
            desk.without_paths(error)
            if isinstance(error, InputError)
            else "The request is not of the form expected."
        )
        return JSONResponse({"error": message}, 409 if isinstance(error, ConflictError) else 422)

    for kind in (InputError, RequestValidationError):
        app.add_exception_handler(kind, refuse)
    return app


def _page(request: Request, desk: AtDesk, lang: str | None = None) -> HTMLResponse:
    prefers_italian = request.headers.get("accept-language", "").startswith("it")
    words, nonce = language(lang or ("it" if prefers_italian else "en")), token_urlsafe()
    setup = {
        "catalogue": dict(words.catalogue),
        "keys": KEYS,
        "choices": CHOICES,
        "view": vars(DAMAGE),
        "schema": schema(),
        "monument": Monument.model_json_schema(),
        "typologies": TYPOLOGIES,
        "monuments": [*MONUMENTS.rows],
        "answers": {item: answers for item, answers in ANSWERS.items() if item != "storeys"},
        "scored": [*MONUMENT_SCORES.rows],
        "church": {number: vars(entry) for number, entry in FORM.items()},
        "inventories": transfers.INVENTORIES,
        "starters": {path.stem: read_yaml(path).data for path in STARTERS.glob("*.yaml")},
    }
    page = render(
        "workbench.html",
        words,
        home=Path(__file__).parent,
        setup=setup,
        nonce=nonce,
        register=desk.register.path.name,
    )
    policy = (
        f"default-src 'none'; script-src 'nonce-{nonce}'; style-src 'unsafe-inline'; "
        "connect-src 'self'; img-src 'self' data: https://tile.openstreetmap.org; "
        "base-uri 'none'; form-action 'none'"
    )
    return HTMLResponse(page, headers={"Content-Security-Policy": policy})


def _task(number: int, desk: AtDesk, lang: Lang) -> dict[str, Any]:
    task = desk.tasks[number]
    return vars(task) | {
        "stage": lang(task.stage),
        "error": task.error and desk.without_paths(task.error),
    }


def _cancel(number: int, desk: AtDesk) -> None:
    desk.tasks[number].is_cancelled = True
