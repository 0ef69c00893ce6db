"""The command that starts the dashboard."""

import os
import socket
import subprocess
import sys
from pathlib import Path
from typing import Annotated

import typer

from marmam_core.messages import InputError

commands = typer.Typer()


def app_script() -> Path:
    """The copy inside a wheel, or the checkout's own."""
    package = Path(__file__).parents[1]
    bundled = package / "site" / "app.py"
    return bundled if bundled.is_file() else package.parent / "app.py"


@commands.command()
def serve(
    port: Annotated[int | None, typer.Option(min=1, max=65535, help="By default 8501, or the next free one.")] = None,
) -> None:
    """Start the dashboard on localhost."""
    command = [sys.executable, "-m", "streamlit", "run", str(app_script())]
    if port is not None:
        _require_free(port)
        command += ["--server.port", str(port)]
    if os.name == "nt":  # Windows has no true exec
        raise typer.Exit(subprocess.call(command))
    os.execv(sys.executable, command)


def _require_free(port: int) -> None:
    try:
        socket.create_server(("localhost", port)).close()
    except OSError as error:
        reason = os.strerror(error.errno or 0)
        raise InputError(
            "Port {port} cannot be used ({reason}). Choose another with --port.", port=port, reason=reason
        ) from None
