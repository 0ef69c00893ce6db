"""Commands that list, summarise, fit and validate stocks."""

from dataclasses import asdict
from itertools import groupby
from typing import Annotated, Any

import typer

from marmam_core import api, catalogue
from marmam_core.stocks.assessment import Assessment
from marmam_ui.cli.output import JsonOption, StockArgument, VariantOption, emit, progress_bar
from marmam_ui.wording.assessment import check_table, parameter_table, sampling
from marmam_ui.wording.blocks import Table

commands = typer.Typer()


@commands.command()
def stocks(as_json: JsonOption = False) -> None:
    """List the stocks."""
    listed = [catalogue.load_stock(stock_id) for stock_id in catalogue.stock_ids()]
    entries: list[dict[str, Any]] = [
        stock.info.model_dump(include={"id", "name", "model"})
        | {"final_year": stock.final_year, "variants": [variant.id for variant in stock.info.variants]}
        for stock in listed
    ]
    rows = [[e["id"], e["name"], e["model"], e["final_year"], ", ".join(e["variants"])] for e in entries]
    emit(as_json, {"stocks": entries}, Table(["Id", "Name", "Model", "Last year", "Variants"], rows, (1, 2, 4)))


@commands.command()
def summary(stock: StockArgument, variant: VariantOption = None, as_json: JsonOption = False) -> None:
    """Show the parameters and diagnostics of a stock's fit."""
    _summarise(catalogue.load_assessment(stock, variant), as_json)


@commands.command()
def fit(
    stock: StockArgument,
    variant: VariantOption = None,
    seed: Annotated[int, typer.Option(help="The same seed gives the same draws.")] = api.DEFAULT_SEED,
    update_cache: Annotated[bool, typer.Option("--update-cache", help="Keep this fit in the stock's folder.")] = False,
    as_json: JsonOption = False,
) -> None:
    """Fit a stock afresh."""
    definition = catalogue.load_stock(stock, variant)
    with progress_bar() as progress:
        fitted = api.fit(definition, seed=seed, progress=progress)
    if update_cache:
        typer.echo(f"Wrote {catalogue.cache_fit(fitted)}", err=True)
    _summarise(fitted, as_json)


@commands.command()
def validate(
    stock: Annotated[str | None, typer.Argument(metavar="[STOCK]", help="By default, every stock.")] = None,
    as_json: JsonOption = False,
) -> None:
    """Compare published figures with ours. Exits with status 1 if any is missed."""
    checks = api.validate(stock)
    entries = [asdict(check) | {"quantity": str(check.quantity), "passed": check.passed} for check in checks]
    tables = [block for name, own in groupby(checks, lambda c: c.stock) for block in (name, check_table(list(own)))]
    passed = sum(check.passed for check in checks)
    emit(as_json, {"checks": entries}, *tables, f"{passed} of {len(checks)} figures are within their accepted gap.")
    if passed < len(checks):
        raise typer.Exit(1)


def _summarise(assessment: Assessment, as_json: bool) -> None:
    last_year = f"Last year of the model: {assessment.stock.final_year}"
    emit(
        as_json,
        assessment.summary(),
        last_year,
        parameter_table(assessment),
        sampling(assessment),
        assessment=assessment,
    )
