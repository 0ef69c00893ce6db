"""Every command of `marmam`. Bad input ends with status 2 and a message, never a traceback."""

import sys

import typer

from marmam_core.messages import InputError
from marmam_core.tables.catch_sums import GapError
from marmam_ui.allocation.cli import allocate as allocation
from marmam_ui.beluga import cli as beluga
from marmam_ui.cli import advice, assessments, credits, fitting, reading, records, report, season, serve, version
from marmam_ui.production.cli import ahead, risk, study
from marmam_ui.viability import cli as viability

app = typer.Typer(
    help="Stock assessments and catch advice for marine mammals. Not official DFO advice.",
    callback=version.version_option,
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
)
for module in (
    serve,
    assessments,
    season,
    ahead,
    risk,
    advice,
    reading,
    fitting,
    study,
    allocation,
    beluga,
    viability,
    report,
    records,
    credits,
):
    app.add_typer(module.commands)


def run(arguments: list[str]) -> None:
    """Run `marmam` with the words that follow its name. Bad input prints a message and exits with status 2."""
    try:
        app(arguments, prog_name="marmam")
    except InputError as error:
        typer.echo(f"Error: {error}", err=True)
        for answers in filter(None, getattr(error, "__notes__", ())):
            typer.echo(answers, err=True)
        if isinstance(error, GapError):
            typer.echo("To fill gaps, add --fill zero or --fill mean.", err=True)
        sys.exit(2)
