"""Timing, and reporting a figure against its target."""

import os
import statistics
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any
from unittest.mock import patch

import psutil

from marmam_core.jobs.pool import Job


def seconds(work: Callable[[], Any], repeats: int = 1) -> float:
    """The median wall time."""
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return statistics.median(times)


def report(name: str, value: float, unit: str, under: float | None = None, over: float | None = None) -> None:
    verdict = ""
    if under is not None:
        verdict = f"target under {under:g}: {'met' if value < under else 'MISSED'}"
    if over is not None:
        verdict = f"target over {over:g}: {'met' if value > over else 'MISSED'}"
    print(f"{name:<66} {value:>10,.{0 if value >= 100 else 2}f} {unit:<6} {verdict}", flush=True)


def megabytes(process_id: int) -> float:
    """Resident memory of a process and its children."""
    process = psutil.Process(process_id)
    return float(sum(each.memory_info().rss for each in (process, *process.children(recursive=True))) / 1e6)


def finish(job: Job) -> tuple[Any, float]:
    """A job's result, and its worker's peak memory in megabytes."""
    peak = 0.0
    while not job.wait(0.05):
        peak = max(peak, psutil.Process(job.worker.pid).memory_info().rss / 1e6)
    if job.state != "done":
        raise RuntimeError(str(job.error))
    return job.result, peak


@contextmanager
def empty_compilation_cache() -> Iterator[None]:
    """Processes started inside compile as on a machine's first fit."""
    with tempfile.TemporaryDirectory() as folder, patch.dict(os.environ, JAX_COMPILATION_CACHE_DIR=folder):
        yield
