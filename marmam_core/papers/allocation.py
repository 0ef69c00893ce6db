"""The source's Tables 5, 6 and 8, and our figures against them.

Every check is marked as calibrated: the readings of the model that were chosen on these tables reach them all.
"""

from functools import lru_cache
from pathlib import Path
from typing import Literal

import numpy as np

from marmam_core.allocation.assessment import AllocationAssessment
from marmam_core.allocation.board import Plan, evaluate
from marmam_core.allocation.parts import PARAMETER_NAMES
from marmam_core.messages import Message
from marmam_core.stocks.check import UNCHECKED, Check
from marmam_core.tables.folder import CsvRow, read_optional

MAX_RMS_GAP = 0.07
RANGE_QUANTILES = (0.05, 0.5, 0.95)


class PublishedRow(CsvRow):
    """A published figure for one summer stock, with the accepted gap in the figure's own unit."""

    stock_id: str
    published: float
    # Without one, the figure is kept for the record and is no target.
    tolerance: float | None = None
    known_gap: bool = False


class PosteriorRow(PublishedRow):
    """A cell of Table 5: a quantile of one parameter's posterior."""

    parameter: str
    quantile: float


class RemovalsRow(PublishedRow):
    """A cell of Table 6: the yearly removals that meet the objective with a given probability."""

    probability: float


class OutcomeRow(PublishedRow):
    """A cell of Table 8: a quantile of a stock's removals, or of its chance, under one catch option."""

    option_id: str
    quantity: Literal["removals", "probability"]
    quantile: float


class AdviceRow(CsvRow):
    """A total allowable landed catch that DFO has advised, and the survey behind it."""

    stock_id: str
    talc: float
    survey_year: int
    estimate: float
    cv: float
    source: str


@lru_cache(maxsize=4)
def published_advice(folder: Path) -> dict[str, AdviceRow]:
    """Return DFO's advised landed catches by stock id, or none if the folder has no such file."""
    return {row.stock_id: row for row in read_optional(folder / "published_advice.csv", AdviceRow)}


Compared = list[tuple[PublishedRow, Message, float]]


@lru_cache(maxsize=4)
def published_removals(folder: Path) -> tuple[RemovalsRow, ...]:
    """Return the cells of Table 6, or none if the folder has no such file."""
    return tuple(read_optional(folder / "published_removals_by_probability.csv", RemovalsRow))


def compare(assessment: AllocationAssessment, folder: Path) -> list[Check]:
    """Return our figures against Tables 5, 6 and 8, and the root mean square of the relative gaps in Table 6."""
    group = assessment.stock
    removals = _removals(assessment, folder)
    checks = [
        Check(
            group.info.id,
            quantity,
            row.published,
            computed,
            UNCHECKED if row.tolerance is None else row.tolerance,
            True,
            row.known_gap,
        ).able_to_fail()
        for row, quantity, computed in (*_posteriors(assessment, folder), *removals, *_outcomes(assessment, folder))
    ]
    if removals:
        gap = float(np.sqrt(np.mean([(computed / row.published - 1) ** 2 for row, _, computed in removals])))
        quantity = Message("Table 6, all cells: root mean square of the relative gaps")
        checks.append(Check(group.info.id, quantity, 0.0, gap, MAX_RMS_GAP, calibrated=True))
    return checks


def _posteriors(assessment: AllocationAssessment, folder: Path) -> Compared:
    group, path = assessment.stock, folder / "published_posteriors.csv"
    fitted = [assessment.parameters_of(index) for index in range(len(group.stocks))]
    found: Compared = []
    for row in read_optional(path, PosteriorRow):
        index = group.stock_index(row.stock_id)
        if row.parameter == "catch_level" and np.ptp(fitted[index][row.parameter]) == 0:
            continue  # we take this stock's removals as known, so there is nothing to place
        quantity = Message(
            "Table 5, {stock}: {parameter}, percentile {percentile}",
            stock=Message(group.stocks[index].name),
            parameter=PARAMETER_NAMES[row.parameter],
            percentile=round(100 * row.quantile),
        )
        found.append((row, quantity, float(np.quantile(fitted[index][row.parameter], row.quantile))))
    return found


def _removals(assessment: AllocationAssessment, folder: Path) -> Compared:
    found: Compared = []
    for row in published_removals(folder):
        index = assessment.stock.stock_index(row.stock_id)
        quantity = Message(
            "Table 6, {stock}: removals at a chance of {chance} in 100",
            stock=Message(assessment.stock.stocks[index].name),
            chance=round(100 * row.probability),
        )
        found.append((row, quantity, assessment.removals_at(index, row.probability) or 0.0))
    return found


def _outcomes(assessment: AllocationAssessment, folder: Path) -> Compared:
    group, path = assessment.stock, folder / "published_option_outcomes.csv"
    outcomes = {option.id: evaluate(assessment, Plan.of(group, option=option.id)) for option in group.options}
    names = {"removals": Message("Removals"), "probability": Message("Chance of meeting the objective")}
    found: Compared = []
    for row in read_optional(path, OutcomeRow):
        option = group.option(row.option_id)
        ours = outcomes[option.id].stocks[group.stock_index(row.stock_id)]
        quantity = Message(
            "Table 8, {stock}, option {number}: {quantity}, percentile {percentile}",
            stock=Message(ours.stock.name),
            number=group.options.index(option) + 1,
            quantity=names[row.quantity],
            percentile=round(100 * row.quantile),
        )
        values = ours.removals_range if row.quantity == "removals" else ours.probability_range
        found.append((row, quantity, values[RANGE_QUANTILES.index(row.quantile)]))
    return found
