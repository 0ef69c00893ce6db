"""A report's printed results, and ours beside them. A stock need not have any."""

from dataclasses import replace
from pathlib import Path
from typing import Literal

import numpy as np
from pydantic import ConfigDict, Field

from marmam_core.messages import Message, require_known
from marmam_core.stocks.check import Check
from marmam_core.tables.folder import CsvRow, read_optional
from marmam_core.viability import dynamics
from marmam_core.viability.assessment import ViabilityAssessment
from marmam_core.viability.criterion import THREATENED
from marmam_core.viability.outcome import PERCENTILES, percentiles
from marmam_core.viability.scenario import Cell, Scenario
from marmam_core.viability.simulation import Simulation, forget
from marmam_core.viability.stock import ViabilityStock

CHECK_DRAWS = 20_000
PRINTED_ROUNDING = 0.005


Results = dict[Cell, dict[str, float]]


class ScenarioRow(CsvRow):
    """A row of `published_scenarios.csv`: a scenario's settings, then results that are named as in `recompute`."""

    model_config = ConfigDict(extra="allow")
    __pydantic_extra__: dict[str, float]

    bycatch_from: int
    threshold: float
    sigma: float
    extra_mortality: float
    extinct: float = Field(ge=0, le=1)


class Tolerance(CsvRow):
    """The accepted gap for a column, in the rows where the printed value is at least `from_published`."""

    column: str
    from_published: float = -np.inf
    absolute: float = Field(0, ge=0)
    relative: float = Field(0, ge=0)
    calibrated: bool = False
    known_gap: bool = False
    # For a chance: the number of simulations behind the printed one.
    simulations: int | None = Field(None, gt=0)

    def gap(self, published: float, computed: float) -> float:
        """Return the accepted gap between a printed value and ours.

        A chance gets no more than its rounding and two standard errors, so ours fails if it could not have given
        theirs.
        """
        stated = self.absolute + self.relative * abs(published)
        if self.simulations is None:
            return stated
        return min(stated, PRINTED_ROUNDING + 2 * (computed * (1 - computed) / self.simulations) ** 0.5)


class PublishedFigure(CsvRow):
    """A row of `published_figures.csv`: one printed result, with the accepted gap in its own unit."""

    quantity: Literal[
        "mean_bycatch",
        "life_table_growth",
        "life_table_critical_mortality",
        "life_table_critical_abundance",
        "critical_abundance",
        "declining",
        "threatened_scenarios",
    ]
    # The first year of the bycatch period; for `declining`, the bycatch multiplier.
    at: float | None = None
    published: float
    tolerance: float = Field(ge=0)
    calibrated: bool = False


def printed_scenarios(folder: Path) -> Results:
    """Return the report's results by scenario and then column, or none if the folder has no such file."""
    rows = read_optional(folder / "published_scenarios.csv", ScenarioRow)
    return {
        Cell(*(getattr(row, name) for name in Cell._fields)): row.model_dump(exclude=set(Cell._fields)) for row in rows
    }


def recompute(stock: ViabilityStock, scenario: Scenario) -> dict[str, float]:
    """Return our values for one row of a report's table, by column.

    They are the chances of extinction and of a past decline, and percentiles of the growth rates and of abundance in
    the first year, the year after the estimate and the last year.
    """
    run = Simulation(stock, scenario)
    history, logs = run.history(), run.log_paths()
    extinct = logs.min(axis=0) < np.log(scenario.threshold)
    spread = {
        "growth": run.draws.life.natural_growth,
        "future_growth": run.future()[1],
        "first": history[0],
        "next": np.exp(logs[1]),
        "last": np.where(extinct, 0, np.exp(logs[-1])),
    }
    return {"extinct": float(extinct.mean()), "declining": float(dynamics.is_declining(history).mean())} | {
        f"{name}_{level}": float(value)
        for name, draws in spread.items()
        for level, value in zip(PERCENTILES, percentiles(draws), strict=True)
    }


def compare(assessment: ViabilityAssessment, folder: Path) -> list[Check]:
    """Return our results against the report's, simulated under the reading that its tables need."""
    stock = assessment.stock
    base = replace(stock.base, reading=stock.published_reading, draws=CHECK_DRAWS)
    printed = printed_scenarios(folder)
    ours = {cell: recompute(stock, replace(base, **cell._asdict())) for cell in printed}
    checks = []
    for figure in read_optional(folder / "published_figures.csv", PublishedFigure):
        name, value = _figure(stock, base, figure, ours)
        checks.append(Check(stock.info.id, name, figure.published, value, figure.tolerance, figure.calibrated))
    rules = read_optional(folder / "published_tolerances.csv", Tolerance)
    for column in dict.fromkeys(rule.column for rule in rules):
        checks += _column_checks(stock, [rule for rule in rules if rule.column == column], printed, ours)
    forget()
    return checks


def _figure(stock: ViabilityStock, base: Scenario, figure: PublishedFigure, ours: Results) -> tuple[Message, float]:
    year = int(figure.at or base.bycatch_from)
    match figure.quantity:
        case "mean_bycatch":
            return Message("Mean bycatch from {year}", year=year), stock.mean_bycatch(year)
        case "life_table_growth":
            return Message("Life table: growth rate"), stock.best_life_history().natural_growth.item()
        case "life_table_critical_mortality":
            limit = stock.best_life_history().critical_mortality
            return Message("Life table: critical mortality (Fcrit)"), limit.item()
        case "life_table_critical_abundance":
            needed = stock.best_life_history().critical_abundance(stock.mean_bycatch(year))
            return Message("Life table: critical abundance (Ncrit)"), needed.item()
        case "critical_abundance":
            needed = Simulation(stock, replace(base, bycatch_from=year)).critical_abundance()
            return Message("Median critical abundance (Ncrit)"), float(np.median(needed))
        case "declining":
            factor = 1.0 if figure.at is None else figure.at
            history = Simulation(stock, replace(base, bycatch_multiplier=factor)).history()
            name = Message("Chance of a past decline, at {factor} × the recorded bycatch", factor=factor)
            return name, float(dynamics.is_declining(history).mean())
        case "threatened_scenarios":
            count = sum(row["extinct"] >= THREATENED for cell, row in ours.items() if cell.bycatch_from == year)
            return Message("Scenarios at or over the threatened line, with bycatch from {year}", year=year), count


def _column_checks(stock: ViabilityStock, rules: list[Tolerance], printed: Results, ours: Results) -> list[Check]:
    """Check every row for the chance of extinction, and for another column the row that uses most of its gap."""
    column, floor = rules[0].column, min(rule.from_published for rule in rules)
    names = _column_names(stock)
    require_known(column, names, Message("There is no result named {name}. Choose from: {known}."))
    rows, small = [], []
    for cell in (cell for cell in printed if column in printed[cell]):
        published, computed = printed[cell][column], ours[cell][column]
        if published < floor:
            small.append(computed < floor)
            continue
        rule = max((each for each in rules if each.from_published <= published), key=lambda each: each.from_published)
        label = Message(
            "{quantity} (bycatch from {bycatch_from}, threshold {threshold}, variability {sigma}, unobserved mortality {extra_mortality})",
            quantity=names[column],
            **cell._asdict(),
        )
        gap = rule.gap(published, computed)
        rows.append(Check(stock.info.id, label, published, computed, gap, rule.calibrated, rule.known_gap))
    if rows and column != "extinct":
        worst = max(rows, key=lambda check: abs(check.computed - check.published) / (check.tolerance or 1e-300))
        rows = [replace(worst, quantity=Message("Worst row: {quantity}", quantity=worst.quantity))]
    if small:
        label = Message("{quantity}: rows under {floor}, of those printed so", quantity=names[column], floor=floor)
        rows.append(Check(stock.info.id, label, len(small), sum(small), 0, rules[0].calibrated))
    return rows


def _column_names(stock: ViabilityStock) -> dict[str, Message]:
    years = {"first": stock.first_year, "next": stock.final_year + 1, "last": stock.end_year}
    spread = {"growth": Message("Natural growth rate"), "future_growth": Message("Future growth rate")} | {
        key: Message("Abundance in {year}", year=year) for key, year in years.items()
    }
    return {"extinct": Message("Chance of extinction"), "declining": Message("Chance of a past decline")} | {
        f"{key}_{level}": Message("{name}, {percent}% quantile", name=name, percent=100 * share)
        for key, name in spread.items()
        for level, share in PERCENTILES.items()
    }
