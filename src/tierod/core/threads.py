"""One function over many items, on this machine's cores."""

import os
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from typing import Any

from tierod.core.progress import Mapper

_MOST_THREADS = 8


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


@contextmanager
def threads() -> Iterator[Mapper]:
    """Threads are enough, since numpy, polars and numba all let go of Python's lock."""
    count = min(cores(), _MOST_THREADS)
    pool = ThreadPoolExecutor(count)
    try:
        yield lambda function, items: in_order(
            lambda item: pool.submit(function, item), items, count
        )
    finally:
        pool.shutdown(wait=False, cancel_futures=True)


def in_order(submit: Callable[[Any], Any], items: Iterable[Any], ahead: int) -> Iterator[Any]:
    pending: deque[Any] = deque()
    for item in items:
        pending.append(submit(item))
        if len(pending) > ahead:
            yield pending.popleft().result()
    while pending:
        yield pending.popleft().result()
