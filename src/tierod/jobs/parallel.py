"""One function over many items: on this machine's cores, or on a Dask cluster."""

import os
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from typing import Any

from tierod.core.extras import require
from tierod.core.progress import Mapper

_MOST_THREADS = 8


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


@contextmanager
def workers(scheduler: str | None = None) -> Iterator[Mapper]:
    """Threads suit this machine, since numpy, polars and numba all let go of Python's lock."""
    if scheduler is not None:
        require("cluster", "distributed")
        from tierod.jobs.cluster import Cluster

        with Cluster(scheduler) as cluster:
            yield lambda function, items: _in_order(
                cluster.submitter(function), items, 2 * cluster.slots
            )
        return
    threads = min(cores(), _MOST_THREADS)
    pool = ThreadPoolExecutor(threads)
    try:
        yield lambda function, items: _in_order(
            lambda item: pool.submit(function, item), items, threads
        )
    finally:
        pool.shutdown(wait=False, cancel_futures=True)


def _in_order(submit: Callable[[Any], Any], items: Iterable[Any], ahead: int) -> Iterator[Any]:
    pending: deque[Any] = deque()
    for item in items:
        pending.append(submit(item))
        if len(pending) > ahead:
            yield pending.popleft().result()
    while pending:
        yield pending.popleft().result()
