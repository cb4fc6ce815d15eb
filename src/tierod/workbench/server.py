"""The workbench on loopback, until it is interrupted."""

import signal
import socket
import sys
import time
from collections.abc import Callable
from contextlib import closing, suppress
from pathlib import Path
from secrets import token_urlsafe
from threading import Thread

import uvicorn

from tierod.core.errors import InputError
from tierod.core.phrases import say
from tierod.formats.register import backups
from tierod.formats.register.store import Register
from tierod.workbench.app import application
from tierod.workbench.page import register_mark
from tierod.workbench.scratch import Scratch, scratch_folder
from tierod.workbench.served import ServedRegister

_OWN_PORTS = range(20_000, 32_000)
"""Below those that systems hand out at random."""


def serve(
    path: Path,
    port: int,
    grid: Path | None,
    announce: Callable[[str], None],
    warn: Callable[[str], None],
) -> None:
    """Port 0 takes the register's own, so that an open page outlives a restart, or any free one."""
    for name in ("SIGTERM", "SIGHUP"):
        if hasattr(signal, name) and signal.getsignal(getattr(signal, name)) == signal.SIG_DFL:
            signal.signal(getattr(signal, name), lambda number, _: sys.exit(128 + number))
    with _listener(port, path) as listener, scratch_folder() as scratch:
        # Otherwise each answer waits 40 ms for the acknowledgement of its headers.
        listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        served = _opened(path, scratch, grid)
        for notice in served.notices:
            warn(notice)
        token, port = token_urlsafe(24), listener.getsockname()[1]
        config = uvicorn.Config(
            application(served, port, token),
            log_level="warning",
            access_log=False,
            proxy_headers=False,
            timeout_graceful_shutdown=3,
        )
        with closing(served.tasks):
            announce(f"http://127.0.0.1:{port}/?token={token}")
            served.tasks.start(served.note_missing_figures)
            Thread(target=_back_up_as_days_pass, args=(served,), daemon=True).start()
            uvicorn.Server(config).run([listener])


def _listener(port: int, path: Path) -> socket.socket:
    if not port:
        with suppress(OSError):
            own = _OWN_PORTS[int(register_mark(path), 16) % len(_OWN_PORTS)]
            return socket.create_server(("127.0.0.1", own))
    try:
        return socket.create_server(("127.0.0.1", port))
    except (OSError, OverflowError) as error:
        raise InputError(
            f"Port {port} cannot be used ({error}). Choose another with --port."
        ) from None


def _opened(path: Path, scratch: Scratch, grid: Path | None) -> ServedRegister:
    earlier = None if path.exists() else backups.set_aside(path)
    served = ServedRegister(Register(path, create=True), scratch, grid)
    if earlier:
        served.notice_of_start = say(
            "{name} was not there, so this is a new, empty register. The backups of the "
            "earlier one are in {folder}.",
            name=path.name,
            folder=earlier.name,
        )
    served.back_up_daily()
    return served


def _back_up_as_days_pass(served: ServedRegister) -> None:
    while True:
        time.sleep(3600)
        served.back_up_daily()
