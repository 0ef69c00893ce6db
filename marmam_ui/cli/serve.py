"""The command that starts the dashboard."""

import importlib
import os
import socket
import threading
import time
from pathlib import Path
from typing import Annotated

import typer

from marmam_core.messages import InputError

commands = typer.Typer()
# Lets the server begin listening before the imports compete with it.
HEAD_START_SECONDS = 0.3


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
    from streamlit.web import cli as streamlit_cli

    arguments = ["run", str(app_script())]
    if port is not None:
        _require_free(port)
        arguments += ["--server.port", str(port)]
    threading.Thread(target=_load_dashboard, daemon=True).start()
    streamlit_cli.main(arguments, prog_name="streamlit")


def _load_dashboard() -> None:
    """Import the dashboard's libraries while the first browser is still loading its own."""
    from streamlit import runtime

    while not runtime.exists():
        time.sleep(0.05)
    time.sleep(HEAD_START_SECONDS)
    importlib.import_module("marmam_ui.dashboard.navigation")


def _require_free(port: int) -> None:
    try:
        socket.create_server(("localhost", port)).close()
    except OSError as error:
        reason = os.strerror(error.errno or 0)
        raise InputError(
            "Port {port} cannot be used ({reason}). Choose another with --port.", port=port, reason=reason
        ) from None
