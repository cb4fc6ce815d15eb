"""The application: its one page, and its routes under /api."""

from fastapi import FastAPI

from tierod.workbench import faults
from tierod.workbench.guard import guard
from tierod.workbench.page import page
from tierod.workbench.routes import (
    buildings,
    history,
    imports,
    overview,
    photographs,
    previews,
    reports,
    transfers,
    unsaved,
)
from tierod.workbench.served import ServedRegister

_PARTS = (buildings, history, imports, overview, photographs, previews, reports, transfers, unsaved)


def application(served: ServedRegister, port: int, token: str) -> FastAPI:
    app = FastAPI(openapi_url=None)
    app.state.served = served
    app.middleware("http")(guard(port, token))
    app.get("/")(page)
    for part in _PARTS:
        app.include_router(part.router, prefix="/api")
    for kind in (*faults.EXPECTED, Exception):
        app.add_exception_handler(kind, faults.refusal)
    return app
