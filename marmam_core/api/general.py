"""The calls that every stock answers."""

from marmam_core.catalogue import load_assessment, load_stock, stock_folder, stock_ids, stock_info
from marmam_core.inference.posterior import Progress, no_progress
from marmam_core.messages import Message, require_between
from marmam_core.production.stock import ProductionStock
from marmam_core.stocks.assessment import Assessment
from marmam_core.stocks.check import Check
from marmam_core.stocks.definition import Stock

DEFAULT_SEED = 0
MAX_SEED = 2**32 - 1


def fit(stock: Stock, *, seed: int = DEFAULT_SEED, progress: Progress = no_progress) -> Assessment:
    """Sample the stock's posterior afresh. Look at `.diagnostics.reliable` before you use the result."""
    require_between(seed, 0, MAX_SEED, Message("The seed"))
    stock = _with_shipped_originals(stock)
    return stock.assess(stock.sample(seed, progress), "own")


def _with_shipped_originals(stock: Stock) -> Stock:
    """A file of an earlier release does not say which of a shipped stock's surveys its user added."""
    if not isinstance(stock, ProductionStock) or stock.info.id not in stock_ids():
        return stock
    if (stock.variant or "") not in ([each.id for each in stock_info(stock.info.id).variants] or [""]):
        return stock
    if not isinstance(shipped := load_stock(stock.info.id, stock.variant), ProductionStock):
        return stock
    advice = stock.advice.replace(least_losses_quantile=shipped.advice.least_losses_quantile)
    return stock.replace(original_survey_years=shipped.original_survey_years, advice=advice)


def validate(stock_id: str | None = None) -> list[Check]:
    """Published figures against the cached fits, for every variant of one stock or of all."""
    return [check for check in compare_published(stock_id) if check.is_checked]


def compare_published(stock_id: str | None = None) -> list[Check]:
    """The same, and the stored figures that have no accepted gap."""
    return [
        check
        for each in ([stock_id] if stock_id else stock_ids())
        for variant in [variant.id for variant in stock_info(each).variants] or [""]
        for check in load_assessment(each, variant or None).checks(stock_folder(each))
    ]
