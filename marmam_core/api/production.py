"""The calls for a surplus-production stock."""

from collections.abc import Mapping, Sequence

from marmam_core.advice.fair_quotas import Search
from marmam_core.advice.objective import DEFAULT_HORIZON, Objective
from marmam_core.advice.reference import Framework
from marmam_core.advice.risk import RiskCurve
from marmam_core.advice.season import usual_season
from marmam_core.messages import InputError
from marmam_core.production import trust
from marmam_core.production.ahead.futures import FUTURES, USUAL_OBJECTIVE, Futures
from marmam_core.production.ahead.next_survey import NextSurvey
from marmam_core.production.assessment import ProductionAssessment
from marmam_core.production.outlook import Outlook
from marmam_core.production.planning import FoundPlan, HuntPlan, largest_plan
from marmam_core.production.projection import Projection, Setting
from marmam_core.stocks.assessment import Assessment
from marmam_core.stocks.findings import Finding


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
    """Return a surplus-production stock's future under a harvest.

    The harvest starts in the fit's last year, or in an outlook's season, or else after `catches_since`.

    Args:
        assessment: A fit of a surplus-production stock.
        catch: The animals landed in every year, or a list of yearly catches.
        years: The horizon. By default the length of that list, or else 10.
        struck_and_lost: The animals lost for each one landed, during the harvest. By default the fit's.
        catches_since: The landed catches of the years from the fit's last to the one before the harvest.
        variation: The yearly variation during the harvest (0.05 is 5% a year). By default the fit's.
        baseline: The year that a decline is measured from. By default the stock's `baseline_year`.

    Returns:
        The projection, with `.abundance` as [year, draw], its `.fan`, and `.probability_of_decline`.
    """
    if years is None:
        years = len(catch) if hasattr(catch, "__len__") else DEFAULT_HORIZON
    return require_production(assessment).project(
        catch, Setting(years, struck_and_lost, _since(assessment, catches_since), variation, baseline)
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
    """Return the probability of decline against a constant landed catch.

    The harvest starts in the fit's last year, or in an outlook's season, or else after `catches_since`.

    Args:
        assessment: A fit of a surplus-production stock.
        years: The horizon.
        struck_and_lost: The animals lost for each one landed, during the harvest. By default the fit's.
        catches_since: The landed catches of the years from the fit's last to the one before the harvest.
        variation: The yearly variation during the harvest (0.05 is 5% a year). By default the fit's.
        baseline: The year that a decline is measured from. By default the stock's `baseline_year`.

    Returns:
        The curve, with `.probability(catch)` and its inverse, `.catch_at(risk)`.
    """
    return require_production(assessment).risk_curve(
        Setting(years, struck_and_lost, _since(assessment, catches_since), variation, baseline)
    )


def outlook(
    assessment: Assessment,
    season: int | None = None,
    catches: Mapping[int, float] | None = None,
    recovery_factor: float | None = None,
    rmax: float | None = None,
) -> Outlook:
    """Return the assessment carried to a season, with no refit.

    Args:
        assessment: A fit of a surplus-production stock.
        season: The year that the advice is for. By default the coming one.
        catches: The animals landed since the fit, by year. A year that is left out is assumed at the recent mean.
        recovery_factor: That of the PBR, from 0.1 to 1. By default the stock's.
        rmax: The maximum growth rate of the PBR. By default the stock's. The projections keep the fit's own.
    """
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
    """Return simulated futures in which to `.try_rule(rule)`.

    Args:
        assessment: An outlook, in whose season they start, or a fit, which is carried to the coming season.
        objective: What the rule "objective" follows, and what `.find_factor` must meet. By default no decline.
        levels: How the reference levels are found: "productivity" or "largest".
        count: The number of futures, from 20 to 5,000.
        variation: The yearly variation (0.05 is 5% a year). By default the fit's.
    """
    return Futures(_in_season(assessment), objective, levels, count, variation)


def next_survey(assessment: Assessment, cv: float) -> NextSurvey:
    """Return what the TALC may become after one more survey.

    Args:
        assessment: An outlook, in whose season the survey is flown, or a fit, which is carried to the coming season.
        cv: The survey's coefficient of variation, as a fraction.
    """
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


def checklist(assessment: Assessment) -> list[Finding]:
    """Return the findings on whether a fit can be trusted, topic by topic.

    Args:
        assessment: A fit of a surplus-production stock, or an outlook.

    Returns:
        Findings, each with a `.topic`, a `.message`, and a `.level` of "ok", "note" or "warning".
    """
    return trust.checklist(require_production(assessment))


def _since(assessment: Assessment, given: Sequence[float]) -> tuple[float, ...]:
    """Return the catches between the fit and the harvest: those given, or else an outlook's own."""
    if isinstance(assessment, Outlook) and not len(given):
        return tuple(assessment.catches_since.values())
    return tuple(given)


def _in_season(assessment: Assessment) -> Outlook:
    return assessment if isinstance(assessment, Outlook) else outlook(assessment)


def require_production(assessment: Assessment) -> ProductionAssessment:
    """Return the assessment if it is of the surplus-production model, and refuse any other."""
    if not isinstance(assessment, ProductionAssessment):
        raise InputError(
            "{stock} has no surplus-production model, so it has no harvest projection or risk curve.",
            stock=assessment.stock.info.name,
        )
    return assessment
