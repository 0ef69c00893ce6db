"""The command that starts the dashboard."""

import gc
import importlib
import os
import socket
import threading
import time
from pathlib import Path
from typing import Annotated

import typer

commands = typer.Typer(add_completion=False, pretty_exceptions_enable=False)


def app_script() -> Path:
    """The copy inside a wheel, or the checkout's own."""
    package = Path(__file__).parents[1]
    bundled = package / "site" / "app.py"
    return bundled if bundled.is_file() else package.parent / "app.py"


@commands.command()
def serve(
    port: Annotated[int | None, typer.Option(min=1, max=65535, help="By default 8501, or the next free one.")] = None,
    store_mb: Annotated[
        int | None,
        typer.Option(min=0, envvar="MARMAM_STORE_MB", help="The most room for kept records. By default 1,000."),
    ] = None,
    no_store: Annotated[bool, typer.Option("--no-store", help="Store nothing: work ends with its tab.")] = False,
) -> None:
    """Start the dashboard on localhost."""
    arguments = ["run", str(app_script())]
    if no_store or store_mb is not None:
        os.environ["MARMAM_STORE_MB"] = "0" if no_store else str(store_mb)
    if port is not None:
        _require_free(port)
        arguments += ["--server.port", str(port)]
    gc.disable()  # imports leave no garbage, and looking for it would slow them by a quarter
    from streamlit.web import cli as streamlit_cli

    threading.Thread(target=_load_dashboard, daemon=True).start()
    streamlit_cli.main(arguments, prog_name="streamlit")


def _load_dashboard() -> None:
    """Once the server listens, import what the first figures need, while the browser loads its own libraries."""
    from streamlit import runtime

    try:
        while not runtime.exists() or runtime.get_instance().state == runtime.RuntimeState.INITIAL:
            time.sleep(0.02)
        for module in ("navigation", "briefing", "production.overview"):
            importlib.import_module(f"marmam_ui.dashboard.{module}")
    finally:
        gc.freeze()
        gc.enable()
    typer.echo(_about_the_store())


def _about_the_store() -> str:
    from marmam_core.messages import InputError
    from marmam_core.records import home

    if not home.megabytes():
        return "  Nothing is stored: viewers keep their work by saving a file."
    try:
        key = home.give_host_key()
    except InputError as problem:
        return f"  Records cannot be kept, and viewers will be told so. {problem}"
    return f"  Records are kept in {home.folder()}\n  The host's key, for the page “Record and history”: {key}"


def _require_free(port: int) -> None:
    try:
        socket.create_server(("localhost", port)).close()
    except OSError as error:
        reason = os.strerror(error.errno or 0)
        typer.echo(f"Error: Port {port} cannot be used ({reason}). Choose another with --port.", err=True)
        raise typer.Exit(2) from None
