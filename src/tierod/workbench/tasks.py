"""Long work in the background, with progress and a way to cancel."""

import logging
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from itertools import count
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
    error: str | None = None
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
        except InputError as error:
            self.error, self.state = str(error), "failed"
        except Exception as error:
            logging.getLogger(__name__).exception("A task failed")
            self.error, self.state = f"tierod failed: {error}", "failed"


class Tasks:
    def __init__(self) -> None:
        self._pool, self._numbers = ThreadPoolExecutor(2), count(1)
        self._tasks: dict[int, Task] = {}

    def start(self, work: Callable[[Progress], Any]) -> dict[str, int]:
        self._tasks[number := next(self._numbers)] = task = Task()
        self._pool.submit(task.run, work)
        return {"task": number}

    def __getitem__(self, number: int) -> Task:
        if number not in self._tasks:
            raise InputError("There is no such task.")
        return self._tasks[number]

    def close(self) -> None:
        for task in self._tasks.values():
            task.is_cancelled = True
        self._pool.shutdown()
