"""Wall and CPU time together. On a busy machine only the CPU time means much."""

import time
from typing import NamedTuple

import psutil


class Cost(NamedTuple):
    wall: float
    cpu: float

    def plus(self, other: "Cost", times: float = 1) -> "Cost":
        return Cost(self.wall + times * other.wall, self.cpu + times * other.cpu)

    def __str__(self) -> str:
        return f"{self.wall:,.2f} s wall, {self.cpu:,.2f} s CPU"


class Stopwatch:
    """Counts this process and its children, running or ended."""

    def __init__(self) -> None:
        self.start = _clocks()

    def read(self) -> Cost:
        return _clocks().plus(self.start, -1)


def _clocks() -> Cost:
    own = psutil.Process()
    times = [process.cpu_times() for process in (own, *own.children(recursive=True))]
    return Cost(time.perf_counter(), sum(t.user + t.system + t.children_user + t.children_system for t in times))
