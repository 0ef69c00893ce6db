"""The functions for notebooks and scripts. `marmam_core` exports them; docs/python-api.md shows them in use."""

from collections.abc import Mapping, Sequence

from marmam_core.advice.objective import DEFAULT_HORIZON, Objective
from marmam_core.advice.reference import Framework
from marmam_core.advice.risk import RiskCurve
from marmam_core.catalogue import load_assessment, load_stock, stock_folder, stock_ids, stock_info
from marmam_core.inference.posterior import Progress, no_progress
from marmam_core.messages import InputError, Message, require_between
from marmam_core.production.ahead.futures import FUTURES, USUAL_OBJECTIVE, Futures
from marmam_core.production.ahead.next_survey import NextSurvey
from marmam_core.production.assessment import ProductionAssessment
from marmam_core.production.outlook import Outlook, usual_season
from marmam_core.production.projection import Projection, Setting
from marmam_core.production.stock import ProductionStock
from marmam_core.stocks.assessment import Assessment, Check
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


def project(
    assessment: Assessment,
    catch: float | Sequence[float],
    *,
    years: int | None = None,
    struck_and_lost: float | None = None,
    catches_since: Sequence[float] = (),
) -> Projection:
    """Project under one landed catch a year (for 10 years by default), or under a list of yearly catches."""
    if years is None:
        years = len(catch) if hasattr(catch, "__len__") else DEFAULT_HORIZON
    return require_production(assessment).project(catch, Setting(years, struck_and_lost, tuple(catches_since)))


def risk(
    assessment: Assessment,
    *,
    years: int = DEFAULT_HORIZON,
    struck_and_lost: float | None = None,
    catches_since: Sequence[float] = (),
) -> RiskCurve:
    """The probability of decline against a constant landed catch: `.probability(catch)`, `.catch_at(risk)`."""
    return require_production(assessment).risk_curve(Setting(years, struck_and_lost, tuple(catches_since)))


def outlook(
    assessment: Assessment,
    season: int | None = None,
    catches: Mapping[int, float] | None = None,
    recovery_factor: float | None = None,
) -> Outlook:
    """The assessment carried to a season, by default the coming one. `catches` are those landed since, by year."""
    fitted = require_production(assessment)
    if recovery_factor is not None:
        fitted = fitted.stock.with_recovery_factor(recovery_factor).assess(fitted.posterior, fitted.origin)
    return Outlook.of(fitted, usual_season(fitted) if season is None else season, catches)


def futures(
    assessment: Assessment,
    objective: Objective = USUAL_OBJECTIVE,
    *,
    levels: Framework = "productivity",
    count: int = FUTURES,
) -> Futures:
    """Simulated futures in which to `.try_rule(rule)`. They start in an outlook's season, or else in the coming one."""
    return Futures(_in_season(assessment), objective, levels, count)


def next_survey(assessment: Assessment, cv: float) -> NextSurvey:
    """What the TALC may become after a survey of this precision, flown in an outlook's season or else the coming one."""
    return NextSurvey(_in_season(assessment), cv)


def _in_season(assessment: Assessment) -> Outlook:
    return assessment if isinstance(assessment, Outlook) else outlook(assessment)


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


def require_production(assessment: Assessment) -> ProductionAssessment:
    if not isinstance(assessment, ProductionAssessment):
        raise InputError(
            "{stock} has no surplus-production model, so it has no harvest projection or risk curve.",
            stock=assessment.stock.info.name,
        )
    return assessment
