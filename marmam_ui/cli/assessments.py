"""Commands that list, summarise and validate stocks."""

from dataclasses import asdict
from itertools import groupby
from typing import Annotated, Any

import typer

from marmam_core import catalogue
from marmam_core.api import general
from marmam_core.production.assessment import ProductionAssessment
from marmam_core.production.trust import Finding, checklist
from marmam_core.saving import open_assessment
from marmam_core.stocks.assessment import Assessment
from marmam_ui.production.wording.trust import checklist_table
from marmam_ui.terminal.output import JsonOption, StockArgument, VariantOption, emit
from marmam_ui.wording import evidence
from marmam_ui.wording.assessment import check_table, parameter_table, sampling, status_sentence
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


def emit_summary(assessment: Assessment, as_json: bool) -> None:
    findings = checklist(assessment) if isinstance(assessment, ProductionAssessment) else []
    warnings = [str(note.message) for note in assessment.stock.data_notes]
    emit(
        as_json,
        assessment.summary() | {"checklist": checklist_entries(findings), "warnings": warnings},
        f"Last year of the model: {assessment.stock.final_year}",
        parameter_table(assessment),
        status_sentence(assessment) if isinstance(assessment, ProductionAssessment) else "",
        sampling(assessment),
        checklist_table(findings) if findings else "",
        *warnings,
        assessment=assessment,
    )


def checklist_entries(findings: list[Finding]) -> list[dict[str, str]]:
    return [asdict(finding) | {"message": str(finding.message)} for finding in findings]
