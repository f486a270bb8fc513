"""Time and peak memory of one job, in a process of its own."""

import os
import statistics
import sys
import time
import tracemalloc
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from multiprocessing import get_context
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import psutil
from numpy.typing import ArrayLike

#: Takes the data, fits, makes both sets of coordinates, and returns the eigenvalues.
Job = Callable[[Any], ArrayLike]

#: A job is repeated until it has run for this many seconds.
_LEAST_SECONDS = 3.0


@dataclass(frozen=True)
class Measurement:
    #: The median of the runs.
    seconds: float
    #: The most that the whole process held, in bytes: Python, libraries and data included.
    peak: int
    eigenvalues: ArrayLike

    def error(self, exact: ArrayLike) -> float:
        """The largest relative error of an eigenvalue."""
        return float(np.max(np.abs(np.divide(self.eigenvalues, exact) - 1)))


def measure(job: Job, data: Any, rehearsal: Any) -> Measurement:
    """`rehearsal` is a small input of the same kind, run first so that imports are not timed."""
    with ProcessPoolExecutor(1, get_context("spawn")) as process:
        return process.submit(_repeat, job, data, rehearsal).result()


def _repeat(job: Job, data: Any, rehearsal: Any) -> Measurement:
    job(rehearsal)
    times: list[float] = []
    spent = 0.0
    while spent < _LEAST_SECONDS:
        start = time.perf_counter()
        eigenvalues = job(data)
        times.append(time.perf_counter() - start)
        spent += times[-1]
    return Measurement(statistics.median(times), _peak_memory(), np.asarray(eigenvalues))


def _peak_memory() -> int:
    if sys.platform == "win32":
        return int(psutil.Process().memory_info().peak_wset)
    if sys.platform == "linux":
        # Linux starts a child's `ru_maxrss` at its parent's.
        return 1024 * int(Path("/proc/self/status").read_text().split("VmHWM:")[1].split()[0])
    import resource

    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss


def allocated(call: Callable[[], object]) -> int:
    """The call's own peak. The process's would hide growth behind the fixed cost of Python."""
    tracemalloc.start()
    call()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


class Timing(NamedTuple):
    seconds: float
    #: The part of the processor's time that went to the operating system.
    system: float


def by_turns(calls: list[Callable[[], object]], rounds: int) -> list[Timing]:
    """Each call's medians. They take turns, so a change in the load falls on all of them."""
    times = np.empty((rounds, len(calls), 2))
    for turn, which in np.ndindex(rounds, len(calls)):
        start, system = time.perf_counter(), os.times().system
        calls[which]()
        times[turn, which] = time.perf_counter() - start, os.times().system - system
    return [Timing(*medians) for medians in np.median(times, axis=0).tolist()]
