"""The workbench on loopback, until it is interrupted."""

import socket
from collections.abc import Callable
from contextlib import closing
from pathlib import Path
from secrets import token_urlsafe
from tempfile import TemporaryDirectory

import uvicorn

from tierod.core.errors import InputError
from tierod.formats.register.store import Register
from tierod.workbench.app import application
from tierod.workbench.desk import Desk


def serve(path: Path, port: int, grid: Path | None, announce: Callable[[str], None]) -> None:
    """Port 0 takes any free one."""
    try:
        listener = socket.create_server(("127.0.0.1", port))
    except (OSError, OverflowError) as error:
        raise InputError(
            f"Port {port} cannot be used ({error}). Choose another with --port."
        ) from None
    with listener, TemporaryDirectory(prefix="tierod-", ignore_cleanup_errors=True) as scratch:
        desk, token, port = (
            Desk(Register(path, create=True), Path(scratch), grid),
            token_urlsafe(24),
            listener.getsockname()[1],
        )
        config = uvicorn.Config(
            application(desk, port, token),
            log_level="warning",
            access_log=False,
            proxy_headers=False,
            timeout_graceful_shutdown=3,
        )
        announce(f"http://127.0.0.1:{port}/?token={token}")
        with closing(desk.tasks):
            uvicorn.Server(config).run([listener])
