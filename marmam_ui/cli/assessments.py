"""Commands that list, summarise and validate stocks."""

from collections.abc import Mapping
from dataclasses import asdict
from itertools import groupby
from typing import Annotated, Any

import typer

from marmam_core import catalogue
from marmam_core.advice.change import LimitChange
from marmam_core.advice.reference import Status
from marmam_core.api import general
from marmam_core.saving import open_assessment
from marmam_core.stocks.assessment import Assessment
from marmam_core.stocks.findings import Finding
from marmam_ui.i18n import numbers
from marmam_ui.terminal.output import JsonOption, StockArgument, VariantOption, emit
from marmam_ui.wording import evidence
from marmam_ui.wording.assessment import check_table, parameter_table, sampling, status_figure
from marmam_ui.wording.blocks import Table
from marmam_ui.wording.change import change_sentence
from marmam_ui.wording.checklist import checklist_table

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
    emit_summary(open_assessment(stock, variant), as_json)


@commands.command()
def validate(
    stock: Annotated[str | None, typer.Argument(metavar="[STOCK]", help="By default, every stock.")] = None,
    as_json: JsonOption = False,
) -> None:
    """Compare published figures with ours. Exits with status 1 if any is missed."""
    every = general.compare_published(stock)
    checks, unchecked = [each for each in every if each.is_checked], [each for each in every if not each.is_checked]
    result = {
        "checks": [asdict(check) | {"quantity": str(check.quantity), "passed": check.passed} for check in checks],
        "counts": evidence.split(checks),
        "unchecked": [
            {
                "stock": each.stock,
                "quantity": str(each.quantity),
                "published": each.published,
                "computed": each.computed,
            }
            for each in unchecked
        ],
    }
    tables = [block for name, own in groupby(every, lambda c: c.stock) for block in (name, check_table(list(own)))]
    summary = f"{evidence.evidence_sentence(checks)} {evidence.unchecked_sentence(unchecked)}".strip()
    emit(as_json, result, summary, *tables, summary)
    if not all(check.passed for check in checks):
        raise typer.Exit(1)


def emit_summary(assessment: Assessment, as_json: bool, changes: Mapping[str, LimitChange] | None = None) -> None:
    """Print a fit's parameters, status, diagnostics and checklist, for a reader or as JSON.

    `changes` say why each limit differs from that of the fit that this one replaces.
    """
    findings, summary = general.advise(assessment, season=None, asks_for_catch=False).findings, assessment.summary()
    warnings = [str(note.message) for note in assessment.stock.data_notes]
    summary |= {"checklist": checklist_entries(findings), "warnings": warnings}
    if changes:
        summary["limit_changes"] = [{"stock": name or None} | each.summary() for name, each in changes.items()]
    emit(
        as_json,
        summary,
        f"Last year of the model: {assessment.stock.final_year}",
        parameter_table(assessment),
        _status_sentence(assessment.year, summary["status"]) if "status" in summary else "",
        *(change_sentence(each, name and f"The limit of {name}") for name, each in (changes or {}).items()),
        sampling(assessment),
        checklist_table(findings) if findings else "",
        *warnings,
        assessment=assessment,
    )


def _status_sentence(year: int, status: Mapping[str, Any]) -> str:
    chances = status["probability_above_precautionary"], status["probability_above_limit"]
    figure = status_figure(Status(*chances, is_settled=status["zone"] is not None))
    share = numbers.percent(status["depletion"])
    return f"In {year}, at about {share} of the carrying capacity: {figure.value.lower()}. {figure.detail}"


def checklist_entries(findings: list[Finding]) -> list[dict[str, str]]:
    """Return a checklist's findings for JSON, with their messages in English."""
    return [asdict(finding) | {"message": str(finding.message)} for finding in findings]
