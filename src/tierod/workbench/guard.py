"""Who may talk to the workbench: only its own page, on this machine, with its token."""

from collections.abc import Awaitable, Callable
from secrets import compare_digest

from fastapi import Request, Response
from fastapi.responses import JSONResponse

from tierod.formats import register_export
from tierod.formats.text import MIB
from tierod.workbench.page import outdated_page

MOST_UPLOAD = {"/api/uploads": 256 * MIB, "/api/uploads/export": register_export.MOST_BYTES}
MOST_JSON = 16 * MIB

_HEADERS = {
    "Cache-Control": "no-store",
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "strict-origin",
    "Cross-Origin-Resource-Policy": "same-origin",
    "X-Frame-Options": "DENY",
}

Next = Callable[[Request], Awaitable[Response]]


def guard(port: int, token: str) -> Callable[[Request, Next], Awaitable[Response]]:
    hosts = {f"{name}:{port}" for name in ("127.0.0.1", "localhost")}
    origins = {None, *(f"http://{host}" for host in hosts)}

    def refusal(request: Request) -> tuple[int, str] | None:
        headers = request.headers
        if headers.get("host") not in hosts or headers.get("origin") not in origins:
            return 403, "The workbench answers only its own page."
        given = headers.get("x-token") or request.query_params.get("token", "")
        if not compare_digest(given.encode(), token.encode()):
            return 401, "Open the address that `tierod serve` printed, with its token."
        if "transfer-encoding" in headers:
            return 411, "A request must state its length."
        most = MOST_UPLOAD.get(request.url.path, MOST_JSON)
        if int(headers.get("content-length", 0)) > most:
            return 413, f"That is more than the limit of {most // MIB} MiB."
        return None

    async def check(request: Request, proceed: Next) -> Response:
        if (refused := refusal(request)) is None:
            response = await proceed(request)
        elif (refused[0], request.url.path) == (401, "/"):
            response = outdated_page(request)
        else:
            response = JSONResponse({"error": refused[1]}, refused[0])
        response.headers.update(_HEADERS)
        return response

    return check
