"""`marmam --version`."""

from typing import Annotated

import typer


def show_version(is_asked: bool) -> None:
    """Print the version and exit, if --version was given."""
    if is_asked:
        from marmam_core import __version__  # `serve` must start without waiting for the engine

        typer.echo(f"marmam {__version__}")
        raise SystemExit(0)


def version_option(
    version: Annotated[
        bool, typer.Option("--version", callback=show_version, is_eager=True, help="Print the version.")
    ] = False,
) -> None:
    """Declare --version as an option of `marmam` itself. `show_version` does the work."""
