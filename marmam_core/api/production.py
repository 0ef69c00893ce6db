"""The calls for a surplus-production stock."""

from collections.abc import Mapping, Sequence

from marmam_core.advice.fair_quotas import Search
from marmam_core.advice.objective import DEFAULT_HORIZON, Objective
from marmam_core.advice.reference import Framework
from marmam_core.advice.risk import RiskCurve
from marmam_core.advice.season import usual_season
from marmam_core.messages import InputError
from marmam_core.production.ahead.futures import FUTURES, USUAL_OBJECTIVE, Futures
from marmam_core.production.ahead.next_survey import NextSurvey
from marmam_core.production.assessment import ProductionAssessment
from marmam_core.production.outlook import Outlook
from marmam_core.production.planning import FoundPlan, HuntPlan, largest_plan
from marmam_core.production.projection import Projection, Setting
from marmam_core.stocks.assessment import Assessment


def project(
    assessment: Assessment,
    catch: float | Sequence[float],
    *,
    years: int | None = None,
    struck_and_lost: float | None = None,
    catches_since: Sequence[float] = (),
    variation: float | None = None,
    baseline: int | None = None,
) -> Projection:
    """Project under one landed catch a year (for 10 years by default), or under a list of yearly catches."""
    if years is None:
        years = len(catch) if hasattr(catch, "__len__") else DEFAULT_HORIZON
    return require_production(assessment).project(
        catch, Setting(years, struck_and_lost, tuple(catches_since), variation, baseline)
    )


def risk(
    assessment: Assessment,
    *,
    years: int = DEFAULT_HORIZON,
    struck_and_lost: float | None = None,
    catches_since: Sequence[float] = (),
    variation: float | None = None,
    baseline: int | None = None,
) -> RiskCurve:
    """The probability of decline against a constant landed catch: `.probability(catch)`, `.catch_at(risk)`."""
    return require_production(assessment).risk_curve(
        Setting(years, struck_and_lost, tuple(catches_since), variation, baseline)
    )


def outlook(
    assessment: Assessment,
    season: int | None = None,
    catches: Mapping[int, float] | None = None,
    recovery_factor: float | None = None,
    rmax: float | None = None,
) -> Outlook:
    """The assessment carried to a season, by default the coming one. `catches` are those landed since, by year."""
    fitted = require_production(assessment).with_choices(recovery_factor, rmax)
    return Outlook.of(fitted, usual_season(fitted.stock.final_year) if season is None else season, catches)


def futures(
    assessment: Assessment,
    objective: Objective = USUAL_OBJECTIVE,
    *,
    levels: Framework = "productivity",
    count: int = FUTURES,
    variation: float | None = None,
) -> Futures:
    """Simulated futures in which to `.try_rule(rule)`. They start in an outlook's season, or else in the coming one."""
    return Futures(_in_season(assessment), objective, levels, count, variation)


def next_survey(assessment: Assessment, cv: float) -> NextSurvey:
    """What the TALC may become after a survey of this precision, flown in an outlook's season or else the coming one."""
    return NextSurvey(_in_season(assessment), cv)


def find_plan(
    assessment: Assessment,
    start: Mapping[str, float] | None = None,
    *,
    limit: float | None = None,
    chance: float | None = None,
    lowest: float = Search.lowest,
    highest: float = Search.highest,
    locked: Sequence[str] = (),
) -> FoundPlan:
    """Return the largest fair plan for a mixed hunt. Check its `.feasible`.

    Args:
        assessment: A fit of a stock with hunts, or an outlook. A fit is carried to the coming season.
        start: Each hunt's landings. A hunt that is left out starts from its recent mean.
        limit: The most animals a year from this stock, counted at the mean shares. By default the TALC.
        chance: If given, the true number from this stock must be within the limit with at least this chance.
        lowest: The least that a hunt may land, as a multiple of its start.
        highest: The most, likewise.
        locked: The hunts that must stay as they start.
    """
    carried = _in_season(assessment)
    limit = carried.whole_talc if limit is None else limit
    return largest_plan(HuntPlan.of(carried, start), limit, Search(lowest, highest, tuple(locked)), chance)


def _in_season(assessment: Assessment) -> Outlook:
    return assessment if isinstance(assessment, Outlook) else outlook(assessment)


def require_production(assessment: Assessment) -> ProductionAssessment:
    if not isinstance(assessment, ProductionAssessment):
        raise InputError(
            "{stock} has no surplus-production model, so it has no harvest projection or risk curve.",
            stock=assessment.stock.info.name,
        )
    return assessment
