"""The command that starts the dashboard."""

import gc
import os
import signal
import socket
import sys
import threading
import webbrowser
from ipaddress import IPv4Address
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, NoReturn

import typer

if TYPE_CHECKING:
    from marmam_ui.room.meeting import Meeting

PORTS = range(8501, 8601)

commands = typer.Typer(add_completion=False, pretty_exceptions_enable=False)


def app_script() -> Path:
    """The copy inside a wheel, or the checkout's own."""
    package = Path(__file__).parents[1]
    bundled = package / "site" / "shared_app.py"
    return bundled if bundled.is_file() else package.parent / "shared_app.py"


@commands.command()
def serve(
    port: Annotated[int | None, typer.Option(min=1, max=65535, help="By default 8501, or the next free one.")] = None,
    store_mb: Annotated[
        int | None,
        typer.Option(min=0, envvar="MARMAM_STORE_MB", help="The most room for kept records. By default 1,000."),
    ] = None,
    no_store: Annotated[bool, typer.Option("--no-store", help="Store nothing: work ends with its tab.")] = False,
    share: Annotated[
        bool, typer.Option("--share", help="Let devices on the same network join with a code. Not encrypted.")
    ] = False,
    address: Annotated[
        str | None, typer.Option(metavar="IP", help="With --share, listen on this address alone. By default, on all.")
    ] = None,
) -> None:
    """Start the dashboard on localhost, or share it with the room."""
    if address is not None and not share:
        _refuse("--address needs --share. Without a join code, marmam stays on localhost.")
    shared = _begin_meeting(address, port) if share else None
    arguments = _shared_arguments(shared) if shared else _local_arguments(port)
    if no_store or store_mb is not None:
        os.environ["MARMAM_STORE_MB"] = "0" if no_store else str(store_mb)
    gc.disable()  # imports leave no garbage, and looking for it would slow them by a quarter
    from streamlit.web import cli as streamlit_cli

    from marmam_ui.room import server

    server.on_start[:] = [threading.Thread(target=_load_dashboard, args=[shared], daemon=True).start]
    # The server raises the signal again once it has stopped, which would read as a failure.
    for stop in (signal.SIGINT, signal.SIGTERM):
        signal.signal(stop, lambda *_: sys.exit(0))
    streamlit_cli.main(arguments, prog_name="streamlit")


def _local_arguments(port: int | None) -> list[str]:
    if port is None:
        return ["run", str(app_script())]
    return ["run", str(app_script()), "--server.port", str(_free_port(port, "localhost"))]


def _shared_arguments(shared: "Meeting") -> list[str]:
    return [
        *("run", str(app_script())),
        *("--server.address", shared.listens_on, "--server.port", str(shared.port)),
        # For its welcome, Streamlit would ask the internet for this computer's address.
        *("--logger.hideWelcomeMessage", "true"),
    ]


def _begin_meeting(address: str | None, port: int | None) -> "Meeting":
    from marmam_ui.room import meeting, network

    address = network.EVERY_NETWORK if address is None else address
    try:
        IPv4Address(address)
    except ValueError:
        _refuse(f"--address takes an IPv4 address of this computer, such as 192.168.1.20, not {address!r}.")
    if _why_not(address, 0):
        known = ", ".join([*network.addresses(), "127.0.0.1"])
        _refuse(f"{address} is not an address of this computer. Choose from: {known}.")
    # Windows and macOS would let a plain `serve` keep the same port on localhost, where the host's link leads.
    return meeting.begin(address, _free_port(port, address, "localhost"))


def _load_dashboard(shared: "Meeting | None") -> None:
    """Once the server listens, import what the first figures need, while the browser loads its own libraries."""
    try:
        import marmam_ui.dashboard.navigation  # noqa: F401
        from marmam_ui import models

        for model in models.FOLDERS:
            models.part(model, "dashboard.interface")
    finally:
        gc.freeze()
        gc.enable()
    typer.echo(_about_the_store())
    if shared:
        _invite(shared)


def _invite(shared: "Meeting") -> None:
    from streamlit import get_option

    from marmam_ui.cli.invitation import announce

    announce(shared)
    if not get_option("server.headless"):
        webbrowser.open(shared.link(shared.own_address()))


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


def _free_port(asked: int | None, *hosts: str) -> int:
    for port in [asked] if asked else PORTS:
        if not (reason := next(filter(None, (_why_not(host, port) for host in hosts)), "")):
            return port
    _refuse(f"Port {port} cannot be used ({reason}). Choose another with --port.")


def _why_not(host: str, port: int) -> str:
    """Empty if a server could listen there."""
    try:
        socket.create_server((host, port)).close()
    except OSError as error:
        return os.strerror(error.errno or 0)
    return ""


def _refuse(problem: str) -> NoReturn:
    typer.echo(f"Error: {problem}", err=True)
    raise typer.Exit(2)
