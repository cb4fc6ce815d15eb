"""Times whole processes, side by side."""

import os
import platform
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from statistics import median

TIEROD = [sys.executable, "-m", "tierod"]


@dataclass(frozen=True)
class Measure:
    seconds: float
    peak_mib: float

    def __str__(self):
        return f"{self.seconds:7.2f} s {self.peak_mib:7,.0f} MiB"


def measure(command, **options):
    """Wall time, and the peak memory of the largest process. Needs Linux or macOS."""
    with tempfile.TemporaryFile() as log:
        start = time.perf_counter()
        process = subprocess.Popen(list(map(str, command)), stdout=log, stderr=log, **options)
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
        if status:
            log.seek(0)
            sys.exit(f"{command} failed:\n{log.read().decode()[-3000:]}")
    return Measure(seconds, usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10))


def compare(commands, repeats=3):
    """The median of each command, run in turns so that all meet the same machine."""
    rounds = [
        {name: measure(command) for name, command in commands.items()} for _ in range(repeats)
    ]
    return {
        name: Measure(
            median(r[name].seconds for r in rounds), max(r[name].peak_mib for r in rounds)
        )
        for name in commands
    }


def print_machine():
    print(f"{platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}")
