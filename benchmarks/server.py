"""Starting a real dashboard on loopback, for benchmarks and browser tests."""

import os
import re
import shutil
import socket
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager
from functools import partial
from pathlib import Path
from typing import IO

ROOT = Path(__file__).parents[1]
STREAMLIT = (sys.executable, "-m", "streamlit", "run")
APP = (*STREAMLIT, "app.py", "--server.port")
SERVE = (sys.executable, "-m", "marmam_ui.cli.main", "serve", "--port")


def chromium_path() -> str | None:
    names = ("chromium", "chromium-browser", "google-chrome", "chrome")
    return os.environ.get("MARMAM_CHROMIUM") or next(filter(None, map(shutil.which, names)), None)


@contextmanager
def running_server(
    command: Sequence[str] = SERVE, cwd: Path = ROOT, port: int = 0, output: IO[bytes] | None = None, **environment: str
) -> Iterator[tuple[str, subprocess.Popen[bytes]]]:
    """Yields the address and the process. `command` takes the port as its last argument. The store is a scratch one."""
    port, scratch = port or free_port(), tempfile.TemporaryDirectory()
    quiet = {"STREAMLIT_SERVER_HEADLESS": "true", "STREAMLIT_LOGGER_HIDE_WELCOME_MESSAGE": "true"}
    process = subprocess.Popen(
        [*command, str(port)],
        cwd=cwd,
        stdout=output,
        env=os.environ | quiet | {"MARMAM_HOME": scratch.name} | environment,
    )
    try:
        deadline = time.monotonic() + 90
        while not _listening(port):
            if process.poll() is not None or time.monotonic() > deadline:
                raise RuntimeError("The server did not start.")
            time.sleep(0.05)
        yield f"http://localhost:{port}", process
    finally:
        process.kill()
        process.wait()
        scratch.cleanup()


@contextmanager
def shared_server(serve: Sequence[str] = SERVE, cwd: Path = ROOT) -> Iterator[tuple[str, str]]:
    """`serve --share`, on loopback alone. Yields the address, and the join code that it printed."""
    command = [*serve[:-1], "--share", "--address", "127.0.0.1", serve[-1]]
    with tempfile.NamedTemporaryFile() as output, running_server(command, cwd, output=output) as (address, process):
        deadline = time.monotonic() + 90
        while not (found := re.search(rb"Join code: (\S+)\s", Path(output.name).read_bytes())):
            if process.poll() is not None or time.monotonic() > deadline:
                raise RuntimeError("The server printed no join code.")
            time.sleep(0.05)
        yield address, found[1].decode()


class RestartableServer(ExitStack):
    """Keeps its port and its store when it is killed and started again."""

    def __init__(self, command: Sequence[str] = SERVE, cwd: Path = ROOT, **environment: str) -> None:
        super().__init__()
        self.home = Path(self.enter_context(tempfile.TemporaryDirectory()))
        self._start = partial(
            running_server, command, cwd, free_port(), None, **{"MARMAM_HOME": str(self.home)} | environment
        )
        self._running = self.enter_context(ExitStack())
        self.restart()

    def stop(self) -> None:
        self._running.close()

    def restart(self) -> None:
        self.stop()
        self.address, self.process = self._running.enter_context(self._start())


def free_port() -> int:
    with socket.create_server(("localhost", 0)) as free:
        port: int = free.getsockname()[1]
    return port


def _listening(port: int) -> bool:
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0
