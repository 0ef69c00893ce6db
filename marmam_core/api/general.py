"""The calls that every stock answers."""

from dataclasses import fields, replace
from typing import Any

from marmam_core.advice.season import usual_season
from marmam_core.catalogue import has_papers_figures, load_assessment, stock_folder, stock_ids, stock_info
from marmam_core.inference.posterior import Progress, no_progress
from marmam_core.messages import UNKNOWN_OPTION, Message, require_between, require_known
from marmam_core.results import models as results
from marmam_core.results.models import request_of
from marmam_core.stocks.assessment import Assessment
from marmam_core.stocks.check import Check
from marmam_core.stocks.definition import Stock

DEFAULT_SEED = 0
MAX_SEED = 2**32 - 1


def fit(stock: Stock, *, seed: int = DEFAULT_SEED, progress: Progress = no_progress) -> Assessment:
    """Sample the stock's posterior afresh. Look at `.diagnostics.reliable` before you use the result.

    Args:
        stock: From `load_stock` or `new_stock`, with any changes.
        seed: The sampler's random seed, from 0 to 2**32 - 1.
        progress: Called with the share of the work that is done, and what is under way.

    Returns:
        The stock with its new fit, as its model's `Assessment`.
    """
    require_between(seed, 0, MAX_SEED, Message("The seed"))
    return stock.assess(stock.sample(seed, progress), "own")


def advise(assessment: Assessment, **choices: Any) -> Any:
    """Return every figure and warning for a stock, as its model's `Result`.

    Args:
        assessment: A fit of any model, or an outlook, which brings its own season and catches.
        **choices: Fields of that model's `Request`, such as `season`, `catches`, `objective`, `variation` or `rmax`. A
            hunted stock's season is by default the coming one.
    """
    stock, request = assessment.stock, request_of(assessment.stock)
    for name in choices:
        require_known(name, (each.name for each in fields(request)), UNKNOWN_OPTION)
    usual = {"season": usual_season(stock.final_year)} if stock.has_season else {}
    return results.advise(assessment.with_choices(), replace(request, **usual | assessment.carried_by | choices))


def validate(stock_id: str | None = None) -> list[Check]:
    """Compare the published figures with those of the cached fits, in every variant.

    Args:
        stock_id: One of `stock_ids()`. By default all of them.

    Returns:
        A check for each figure that has an accepted gap, with `.published`, `.computed` and `.passed`.
    """
    return [check for check in compare_published(stock_id) if check.is_checked]


def compare_published(stock_id: str | None = None) -> list[Check]:
    """Return the checks of `validate`, and also those of the published figures that have no accepted gap."""
    return [
        check
        for each in ([stock_id] if stock_id else stock_ids())
        if has_papers_figures(stock_info(each).id)
        for variant in [variant.id for variant in stock_info(each).variants] or [""]
        for check in load_assessment(each, variant or None).checks(stock_folder(each))
    ]
