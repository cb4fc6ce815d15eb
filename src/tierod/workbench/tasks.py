"""Long work in the background, with progress and a way to cancel."""

import logging
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from itertools import count
from secrets import randbelow
from typing import Any

from tierod.core.errors import InputError
from tierod.core.phrases import say
from tierod.core.progress import Progress


class _CancelledError(Exception):
    pass


@dataclass
class Task:
    state: str = "running"
    stage: str = say("Waiting")
    done: float = 0
    result: Any = None
    error: Exception | None = None
    is_cancelled: bool = False

    def progress(self, stage: str, done: float) -> None:
        if self.is_cancelled:
            raise _CancelledError
        self.stage, self.done = stage, done

    def run(self, work: Callable[[Progress], Any]) -> None:
        try:
            self.progress(self.stage, 0)
            self.result, self.state = work(self.progress), "done"
        except _CancelledError:
            self.state = "cancelled"
        except Exception as error:
            if not isinstance(error, InputError | OSError):
                logging.getLogger(__name__).exception("A task failed")
            self.error, self.state = error.with_traceback(None), "failed"


class Tasks:
    def __init__(self) -> None:
        # A page that outlives a restart must not take a new task for its own.
        self._pool, self._numbers = ThreadPoolExecutor(3), count(randbelow(2**40) + 1)
        self._tasks: dict[int, Task] = {}

    def start(self, work: Callable[[Progress], Any]) -> dict[str, int]:
        self._tasks[number := next(self._numbers)] = task = Task()
        self._pool.submit(task.run, work)
        return {"task": number}

    def __getitem__(self, number: int) -> Task:
        if number not in self._tasks:
            raise InputError(say("That work was cut short when tierod stopped: start it again."))
        return self._tasks[number]

    def close(self) -> None:
        for task in self._tasks.values():
            task.is_cancelled = True
        self._pool.shutdown()
