"""What the commands share: their common options, and printing for people or for scripts."""

import json
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Annotated, Any

import typer
from rich import box
from rich.console import Console
from rich.progress import BarColumn, TextColumn, TimeElapsedColumn
from rich.progress import Progress as ProgressBar
from rich.table import Table as RichTable
from rich.text import Text

from marmam_core.inference.posterior import Progress
from marmam_core.results.result import Result
from marmam_core.stocks.assessment import Assessment
from marmam_ui.i18n import say
from marmam_ui.wording.assessment import provenance, stock_title, unreliability
from marmam_ui.wording.blocks import Table

StockArgument = Annotated[
    str, typer.Argument(metavar="STOCK", help="A stock's id, from `marmam stocks`, or a saved .marmam file.")
]
VariantOption = Annotated[str | None, typer.Option(help="A variant, where the stock has them.")]
JsonOption = Annotated[bool, typer.Option("--json", help="Print one JSON object, with unrounded numbers.")]

PIPED_WIDTH = 160


def warnings_of(result: Result[Any, Any], *more: str) -> list[str]:
    """Return a result's warnings, and any more about the command's own input."""
    return [*(say(each.message) for each in result.warnings), *more]


def emit(as_json: bool, result: dict[str, Any], *blocks: str | Table, assessment: Assessment | None = None) -> None:
    """Print `result` as JSON, or `blocks` for a reader.

    Args:
        as_json: Whether --json was given.
        result: What a script gets.
        *blocks: The sentences and tables that a reader gets. Empty texts are left out.
        assessment: The fit behind the figures, whose basis and failed diagnostics go with both.
    """
    if assessment:
        stock, warning = assessment.stock, unreliability(assessment)
        common = {"stock": stock.info.id, "variant": stock.variant, "origin": assessment.origin}
        result = common | {"data_end_year": stock.data_end_year, "reliable": not warning} | result
        if warning and "warnings" in result:
            result["warnings"] = [warning, *result["warnings"]]
        sources = dict.fromkeys([provenance(assessment, result["origin"]), provenance(assessment)])
        blocks = (stock_title(stock), *blocks, *sources, warning)
        if warning and as_json:
            typer.echo(warning, err=True)
    if as_json:
        typer.echo(json.dumps(result, indent=2, allow_nan=False))
        return
    console = Console(highlight=False)
    if not console.is_terminal:
        console.width = PIPED_WIDTH
    for block in filter(None, blocks):
        console.print(_rich_table(block) if isinstance(block, Table) else Text(block), soft_wrap=isinstance(block, str))


@contextmanager
def progress_bar() -> Iterator[Progress]:
    """Yield a reporter that draws a progress bar on standard error, but only if that is a terminal."""
    console = Console(stderr=True)
    columns = (TextColumn("{task.description}"), BarColumn(), TimeElapsedColumn())
    with ProgressBar(*columns, console=console, transient=True, disable=not console.is_terminal) as bar:
        task = bar.add_task("Starting the model", total=1.001)
        yield lambda share, step: bar.update(task, completed=share, description=str(step))


def _rich_table(table: Table) -> RichTable:
    shown = RichTable(box=box.SIMPLE_HEAD)
    for column, title in enumerate(table.header):
        words = column == 0 or column in table.text_columns
        shown.add_column(Text(title), justify="left" if words else "right", overflow="fold")
    for row in table.rows:
        shown.add_row(*(Text(str(cell)) for cell in row))
    return shown
