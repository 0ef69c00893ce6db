"""The command that starts the dashboard."""

import errno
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
OWN_NAMES = ("localhost", "127.0.0.1", "::1")
# With any of these, marmam is a service that is reached by a name which only its host knows.
SET_BY_A_HOST = ("STREAMLIT_SERVER_HEADLESS", "STREAMLIT_SERVER_ADDRESS", "STREAMLIT_SERVER_ALLOWED_HOSTS")

commands = typer.Typer(add_completion=False, pretty_exceptions_enable=False)


def app_script() -> Path:
    """Return the folder of the dashboard's scripts: the copy inside a wheel, or the checkout's own."""
    package = Path(__file__).parents[1]
    bundled = package / "site" / "shared_app.py"
    return bundled if bundled.is_file() else package.parent / "shared_app.py"


@commands.command()
def serve(
    port: Annotated[
        int | None,
        typer.Option(min=1, max=65535, envvar="STREAMLIT_SERVER_PORT", help="By default 8501, or the next free one."),
    ] = None,
    store_mb: Annotated[
        int | None,
        typer.Option(min=0, envvar="MARMAM_STORE_MB", help="The most room for kept records. By default 1,000."),
    ] = None,
    no_store: Annotated[bool, typer.Option("--no-store", help="Store nothing: work ends with its tab.")] = False,
    read_only: Annotated[
        bool, typer.Option("--read-only", help="Everyone can explore, and nobody can upload, fit or store.")
    ] = False,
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
    if read_only:
        os.environ["MARMAM_READ_ONLY"] = "1"  # for marmam_core/read_only.py, which is imported later
    gc.disable()  # imports leave no garbage, and looking for it would slow them by a quarter
    from streamlit.web import cli as streamlit_cli

    from marmam_ui.room import server

    server.on_start[:] = [threading.Thread(target=_load_dashboard, args=[shared], daemon=True).start]
    # The server raises the signal again once it has stopped, which would read as a failure.
    for stop in (signal.SIGINT, signal.SIGTERM):
        signal.signal(stop, lambda *_: sys.exit(0))
    streamlit_cli.main(arguments, prog_name="streamlit")


def _local_arguments(port: int | None) -> list[str]:
    # Windows and macOS would let it take, on localhost, the port on which `serve --share` has every address.
    hosts = ["localhost"] if sys.platform == "linux" else ["localhost", "0.0.0.0"]
    arguments = ["run", str(app_script()), "--server.port", str(_free_port(port, *hosts))]
    # Another site could otherwise point its own name at localhost, and reach marmam from the user's browser.
    if not any(map(os.environ.get, SET_BY_A_HOST)):
        arguments += [word for name in OWN_NAMES for word in ("--server.allowedHosts", name)]
    return arguments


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
    _invite(shared)


def _invite(shared: "Meeting | None") -> None:
    """Tell the room how to join, and open the host's browser, which Streamlit does not do for an `st.App`."""
    from streamlit import get_option

    from marmam_ui.cli.invitation import announce

    if shared:
        announce(shared)
    if not get_option("server.headless"):
        own = f"http://localhost:{get_option('server.port')}"
        webbrowser.open(shared.link(shared.own_address()) if shared else own)


def _about_the_store() -> str:
    from marmam_core import read_only
    from marmam_core.messages import InputError
    from marmam_core.records import home

    if not home.megabytes():
        return "  Nothing is stored: viewers keep their work by saving a file."
    if read_only.is_on():
        return f"  Read-only: nobody can upload, fit or store. The board's records are read from {home.folder()}"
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
    """Return why a server could not listen there, if so. It does not listen itself, or a firewall would ask about it."""
    try:
        with socket.socket() as trial:
            if os.name == "posix":  # a port that was just given up is free. On Windows, this would take a busy one.
                trial.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
            trial.bind((host, port))
    except OSError as error:
        return "Address already in use" if error.errno == errno.EADDRINUSE else str(error.strerror)
    return ""


def _refuse(problem: str) -> NoReturn:
    typer.echo(f"Error: {problem}", err=True)
    raise typer.Exit(2)
