"""A small pool of worker processes, so that a fit never freezes another viewer.

Plain subprocesses, because `multiprocessing` would run the current Streamlit page again in each child.
"""

import atexit
import contextlib
import os
import pickle
import subprocess
import sys
import threading
from collections.abc import Callable
from pathlib import Path
from typing import Any, Literal

from marmam_core.messages import InputError, Message

MAX_CONCURRENT_FITS = 4
IDLE_SECONDS = 900

State = Literal["running", "done", "failed", "cancelled"]
Worker = subprocess.Popen[bytes]


class Job:
    """One task. Its fields change as the worker reports; `state` changes last."""

    def __init__(self, worker: Worker) -> None:
        self.state: State = "running"
        self.share = 0.0
        self.step = Message("Starting the model")
        self.result: Any = None
        self.error: Message | None = None
        self.worker = worker
        self._lock = threading.Lock()
        self._ended = threading.Event()

    def cancel(self) -> None:
        """Kill the worker, if the task is still running."""
        with self._lock:
            if self.state == "running":
                self.state = "cancelled"
                self.worker.kill()

    def wait(self, seconds: float | None = None) -> bool:
        """Wait for the task to end, and return whether it has. With `seconds` of None, there is no time limit."""
        return self._ended.wait(seconds)

    def _end(self, state: State, content: Any, release: Callable[[Worker, bool], None], alive: bool) -> None:
        with self._lock:
            cancelled = self.state == "cancelled"
            release(self.worker, alive and not cancelled)
            if not cancelled:
                self.result, self.error = (content, None) if state == "done" else (None, content)
                self.state = state
        self._ended.set()


class WorkerPool:
    """A pool that runs up to `size` tasks at once, and keeps one idle worker warm for a while."""

    def __init__(self, size: int = MAX_CONCURRENT_FITS) -> None:
        self.size = size
        self._busy: set[Worker] = set()
        self._idle: Worker | None = None
        self._retirement: threading.Timer | None = None
        self._lock = threading.Lock()
        atexit.register(self.close)

    def submit(self, function: Callable[..., Any], *arguments: Any, **options: Any) -> Job:
        """Call a module-level `function(*arguments, **options, progress=...)` in a worker."""
        task = pickle.dumps((function, arguments, options))
        with self._lock:
            if len(self._busy) >= self.size:
                raise InputError("{count} fits are already running. Try again in a moment.", count=self.size)
            worker, self._idle = self._idle, None
            if worker is not None and worker.poll() is not None:
                _stop(worker)
                worker = None
            worker = worker or _start_worker()
            self._busy.add(worker)
        job = Job(worker)
        threading.Thread(target=self._follow, args=(job, task), daemon=True).start()
        return job

    def close(self) -> None:
        """Stop every worker, idle or busy."""
        self._retire_idle()
        with self._lock:
            for worker in self._busy:
                worker.kill()

    def _follow(self, job: Job, task: bytes) -> None:
        assert job.worker.stdin and job.worker.stdout
        try:
            job.worker.stdin.write(task)
            job.worker.stdin.flush()
            while (reply := pickle.load(job.worker.stdout))[0] == "progress":
                job.share, job.step = reply[1]
        except (EOFError, OSError, pickle.UnpicklingError):
            stopped = Message("The process that ran the fit stopped before it finished.")
            job._end("failed", stopped, self._release, alive=False)
        else:
            job._end(reply[0], reply[1], self._release, alive=True)

    def _release(self, worker: Worker, reusable: bool) -> None:
        with self._lock:
            self._busy.discard(worker)
            if not reusable or self._idle is not None:
                _stop(worker)
                return
            self._idle = worker
            if self._retirement:
                self._retirement.cancel()
            self._retirement = threading.Timer(IDLE_SECONDS, self._retire_idle)
            self._retirement.daemon = True
            self._retirement.start()

    def _retire_idle(self) -> None:
        with self._lock:
            if self._idle is not None:
                _stop(self._idle)
                self._idle = None


def _start_worker() -> Worker:
    # The worker must find the same modules, also where marmam is run from a checkout and not installed.
    path = os.pathsep.join([str(Path(__file__).parents[2]), *filter(None, sys.path)])
    # The sampler's matrices are tiny: BLAS threads would only spin against JAX's.
    environment = os.environ | {"PYTHONPATH": path, "OPENBLAS_NUM_THREADS": "1"}
    command = [sys.executable, "-m", "marmam_core.jobs.worker"]
    return subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, env=environment)


def _stop(worker: Worker) -> None:
    worker.kill()
    worker.wait()
    for pipe in filter(None, (worker.stdin, worker.stdout)):
        with contextlib.suppress(OSError):
            pipe.close()
