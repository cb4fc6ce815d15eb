"""Work on a Dask cluster. Everything travels with the task, so workers need no shared disk."""

import logging
import warnings
from collections.abc import Callable
from contextlib import ExitStack
from dataclasses import dataclass
from typing import Any, Self

import cloudpickle
import dask.config
import distributed

from tierod.core.errors import InputError
from tierod.core.version import VERSION

CONNECT_SECONDS = 4
WORKER_SECONDS = 60


def _version() -> str:
    from tierod.core.version import VERSION as installed

    return installed


def _call(function: bytes, item: bytes) -> bytes:
    return bytes(cloudpickle.dumps(cloudpickle.loads(function)(cloudpickle.loads(item))))


@dataclass(frozen=True)
class _Pending:
    future: Any

    def result(self) -> Any:
        try:
            return cloudpickle.loads(self.future.result())
        except (distributed.KilledWorker, distributed.CancelledError, OSError) as error:
            raise InputError(
                f"The cluster failed in mid-run, and nothing was written: {error}"
            ) from None


class Cluster:
    """A scheduler's address, or `local` for processes on loopback with no dashboard."""

    def __init__(self, address: str) -> None:
        self._address, self._stack = address, ExitStack()

    def __enter__(self) -> Self:
        with ExitStack() as stack:
            # Data go into the graph, not to one worker, so that they outlive a worker that dies.
            stack.enter_context(warnings.catch_warnings())
            warnings.filterwarnings("ignore", "Sending large graph")
            stack.enter_context(
                dask.config.set({"distributed.comm.timeouts.connect": f"{CONNECT_SECONDS}s"})
            )
            self._client = stack.enter_context(self._connect(stack))
            self._check_workers()
            self.slots = max(sum(self._client.nthreads().values()), 1)
            self._stack = stack.pop_all()
        return self

    def __exit__(self, *error: object) -> None:
        self._stack.close()

    def submitter(self, function: Callable[[Any], Any]) -> Callable[[Any], _Pending]:
        shared = self._client.submit(bytes, cloudpickle.dumps(function), pure=False)
        return lambda item: _Pending(
            self._client.submit(_call, shared, cloudpickle.dumps(item), pure=False)
        )

    def _connect(self, stack: ExitStack) -> Any:
        target: Any = self._address
        if target == "local":
            local = distributed.LocalCluster(
                host="127.0.0.1",
                dashboard_address=None,
                scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
                threads_per_worker=1,
                silence_logs=logging.CRITICAL,
            )
            target = stack.enter_context(local)
        try:
            return distributed.Client(target, timeout=CONNECT_SECONDS, set_as_default=False)
        except (OSError, ValueError) as error:
            raise InputError(
                f"No Dask scheduler answers at {self._address} ({error}). Start one with `dask "
                "scheduler`, give its address as tcp://HOST:8786, or use --scheduler local."
            ) from None

    def _check_workers(self) -> None:
        try:
            self._client.wait_for_workers(1, timeout=WORKER_SECONDS)
            versions = set(self._client.run(_version).values())
        except TimeoutError:
            raise InputError(f"{self._address} has had no worker for {WORKER_SECONDS} s.") from None
        except ImportError:
            versions = set()
        if versions != {VERSION}:
            raise InputError(f"Every worker of {self._address} needs tierod {VERSION} installed.")
