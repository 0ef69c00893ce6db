"""Starting a real dashboard on loopback, for benchmarks and browser tests."""

import os
import shutil
import socket
import subprocess
import sys
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

ROOT = Path(__file__).parents[1]
STREAMLIT = (sys.executable, "-m", "streamlit", "run")
SERVE = (sys.executable, "-m", "marmam_ui.cli.main", "serve", "--port")


def chromium_path() -> str | None:
    names = ("chromium", "chromium-browser", "google-chrome", "chrome")
    return os.environ.get("MARMAM_CHROMIUM") or next(filter(None, map(shutil.which, names)), None)


@contextmanager
def running_server(
    command: Sequence[str] = (*STREAMLIT, "app.py", "--server.port"), cwd: Path = ROOT
) -> Iterator[tuple[str, subprocess.Popen[bytes]]]:
    """Yields the address and the process. `command` takes the port as its last argument."""
    with socket.create_server(("localhost", 0)) as free:
        port = free.getsockname()[1]
    quiet = {"STREAMLIT_SERVER_HEADLESS": "true", "STREAMLIT_LOGGER_HIDE_WELCOME_MESSAGE": "true"}
    process = subprocess.Popen([*command, str(port)], cwd=cwd, env=os.environ | quiet)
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


def _listening(port: int) -> bool:
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0
