"""Can a surplus-production fit be trusted? A checklist, and the comparisons behind it."""

import math
from dataclasses import dataclass
from typing import get_args

import numpy as np

from marmam_core import phrases
from marmam_core.advice.fan import Fan
from marmam_core.advice.uncertainty import log_sd
from marmam_core.arrays import Floats
from marmam_core.messages import Message, year_list
from marmam_core.production.assessment import ProductionAssessment
from marmam_core.production.conclusions import conclusion_findings
from marmam_core.production.conflicts import conflicts, remedies
from marmam_core.production.dynamics import FLOOR, Growth, max_net_productivity_level, next_abundance, yearly_removals
from marmam_core.production.own_data import FEW_SURVEYS, too_few
from marmam_core.production.parameters import NO_LOSSES
from marmam_core.production.stock import ProductionStock
from marmam_core.stocks.findings import Finding, Topic
from marmam_core.stocks.survey import Survey, informative

PRIOR_DRAWS = 4000
SURPRISING = 0.05
# The posterior presses on a prior when it puts this much in the prior's outermost 1%.
PRESSED_AT_BOUND, PRESSED_IN_TAIL = 0.03, 0.10
MOSTLY_PRIOR = 0.8
# Ends of a prior that are the ends of what is possible, so that pressing on them is no fault.
NATURAL_ENDS = {("start_share", "high"), ("extra_survey_sd", "low"), ("catch_share", "low"), ("catch_share", "high")}
NOTABLE_EXTRA_ERROR = 0.1
ALMOST_EXACT = 0.02
IMPOSSIBLE_CATCH = "impossible-catch"
BELOW_NMIN = "below-nmin"
CONFLICT = "conflict"

PASSED = {
    "zone": Message("The zone hangs neither on one prior nor on the start."),
    "talc": Message("No one prior moves the TALC by more than a tenth."),
    "bounds": Message("No estimate is pressed against the edge of its prior."),
    "surveys": Message("The model can explain every survey."),
    "priors": Message("The data moved every prior."),
}


@dataclass(frozen=True)
class SurveyFit:
    """One survey beside the model's median for it, `expected`, which is in the survey's own unit."""

    survey: Survey
    expected: float
    # In standard deviations of the survey's error.
    residual: float
    # The chance that the model gives a survey at least this far off, on either side.
    p_value: float


def prior_draws(stock: ProductionStock) -> dict[str, Floats]:
    """Return draws that are spread evenly over each prior in use, by parameter. Every call gives the same ones."""
    rng = np.random.default_rng(0)
    evenly = (np.arange(PRIOR_DRAWS) + 0.5) / PRIOR_DRAWS
    draws = {name: rng.permutation(prior.quantile(evenly)) for name, prior in stock.active_priors.items()}
    if stock.cap_initial_abundance and not stock.priors.start_share:
        draws["initial_abundance"] = np.minimum(draws["initial_abundance"], draws["carrying_capacity"])
    return draws


def prior_histories(stock: ProductionStock) -> tuple[Fan | None, float]:
    """Return what the priors and catches alone imply, for a stock with a prior on K.

    Returns:
        The fan of the histories that survive, or None if none does, and the share that survive.
    """
    draws, rng = prior_draws(stock), np.random.default_rng(0)
    growth = Growth(*(draws[name] for name in Growth._fields))
    path = [draws["start_share"] * growth.carrying_capacity if "start_share" in draws else draws["initial_abundance"]]
    for removals in _removals(stock, draws).T[: stock.modelled_years - 1]:
        noise = np.exp(rng.standard_normal(PRIOR_DRAWS) * draws["process_precision"] ** -0.5)
        path.append(next_abundance(path[-1], growth, removals, noise))
    paths = np.array(path)
    alive = paths.min(axis=0) > FLOOR
    return Fan.from_paths(stock.first_year, paths[:, alive]) if alive.any() else None, float(alive.mean())


def _removals(stock: ProductionStock, draws: dict[str, Floats]) -> Floats:
    """Return the animals removed, losses and other deaths included, as [draw, year with a catch]."""
    return yearly_removals({name: values[:, None] for name, values in draws.items()}, *stock.removal_terms)


def prior_overlaps(assessment: ProductionAssessment) -> dict[str, float]:
    """Return the area that each free parameter's posterior shares with its prior: 1 where the data changed nothing."""
    stock, overlaps, bins = assessment.stock, {}, 20
    for name, draws in prior_draws(stock).items():
        if not stock.active_priors[name].is_fixed and np.ptp(draws) > 0:
            edges = np.quantile(draws, np.arange(1, bins) / bins)
            shares = np.bincount(np.searchsorted(edges, assessment.posterior[name]), minlength=bins)
            overlaps[name] = float(np.minimum(shares / shares.sum(), 1 / bins).sum())
    return overlaps


def survey_fits(assessment: ProductionAssessment) -> list[SurveyFit]:
    """Return how well the model explains each survey, in the stock's order."""
    from scipy.special import ndtr

    stock, histories = assessment.stock, assessment.posterior.extras["abundance"]
    draws = {name: values[: len(histories)] for name, values in assessment.parameters().items()}
    fits = []
    for survey, shares_error in zip(stock.surveys, stock.shares_error, strict=True):
        expected = histories[:, survey.year - stock.first_year] * draws.get(stock.catchability_of(survey) or "", 1)
        sd = draws["survey_precision"] ** -0.5 if shares_error else log_sd(survey.cv)
        sd = np.hypot(sd, draws.get("extra_survey_sd", 0))
        residuals = np.log(survey.estimate / expected) / sd
        below = float(np.mean(ndtr(residuals)))
        typical = float(np.median(expected)) if survey.is_index else assessment.history.at(survey.year)[0]
        fits.append(SurveyFit(survey, typical, float(np.median(residuals)), 2 * min(below, 1 - below)))
    return fits


def kobe(assessment: ProductionAssessment) -> tuple[Floats, Floats]:
    """Return abundance and removal rate, each over its value at maximum net productivity.

    Both are [draw, year with a catch], for the draws that keep their histories.
    """
    stock, histories = assessment.stock, assessment.posterior.extras["abundance"]
    growth = Growth(*(values[: len(histories), None] for values in assessment.growth))
    draws = {name: values[: len(histories)] for name, values in assessment.parameters().items()}
    removals = _removals(stock, draws)[:, : stock.modelled_years]
    abundance = histories[:, : removals.shape[1]]
    best_rate = np.maximum(growth.rmax * growth.theta / (1 + growth.theta), 1e-9)
    return abundance / max_net_productivity_level(growth), removals / abundance / best_rate


def checklist(assessment: ProductionAssessment) -> list[Finding]:
    """Return the findings on whether a fit can be trusted, topic by topic."""
    return completed(fit_findings(assessment), assessment)


def fit_findings(fit: ProductionAssessment) -> list[Finding]:
    """Return the slow part of the checklist, which neither the season nor the recovery factor changes."""
    return [
        *_exact_index(fit),
        *_bounds(fit),
        *_surveys(fit),
        *_extra_error(fit),
        *_priors(fit),
        *data_findings(fit.stock),
    ]


def completed(of_fit: list[Finding], assessment: ProductionAssessment) -> list[Finding]:
    """Return the whole checklist, from the `fit_findings` in `of_fit`.

    It adds what depends on the season, and a line for each check that found nothing.
    """
    found = [
        *_sampler(assessment),
        *_impossible_catches(assessment),
        *of_fit,
        *_below_nmin(assessment),
        *conclusion_findings(assessment),
    ]
    listed = []
    for topic in get_args(Topic):
        passed = [Finding(topic, "ok", PASSED[topic])] if topic in PASSED else []
        is_unchecked = topic == "talc" and not assessment.posterior.diagnostics.reliable
        listed += [each for each in found if each.topic == topic] or ([] if is_unchecked else passed)
    return listed


def data_findings(stock: ProductionStock) -> list[Finding]:
    """Return the findings that need no fit: conflicts, few surveys or no counts, and catches that need a note."""
    found = [Finding("data", "warning", conflict.of_kind(CONFLICT)) for conflict in conflicts(stock)]
    if too_few(survey.year for survey in stock.surveys):
        found.append(Finding("data", "warning", FEW_SURVEYS))
    if all(survey.is_index for survey in stock.surveys):
        text = Message(
            "No survey counts the animals. Their number, and so the catch limit, rests on the catches and the priors."
        )
        found.append(Finding("data", "warning", text))
    if stock.assumed_catch_years:
        text = Message("Catches are assumed, not reported, for: {years}.", years=year_list(stock.assumed_catch_years))
        found.append(Finding("data", "note", text))
    last = max(stock.landed_by_year)
    if any(each.holds(last) and each.struck_and_lost == NO_LOSSES for each in stock.loss_periods):
        text = Message(
            "The past catches already include animals struck and lost, so the recent landed catch is worked out by taking the usual losses off them. The TALC and the scenarios are for landed catch, and add losses to it."
        )
        found.append(Finding("data", "note", text))
    return found


def _sampler(assessment: ProductionAssessment) -> list[Finding]:
    stock, problems = assessment.stock, assessment.posterior.diagnostics.problems
    if not problems:
        text = Message(
            "The sampler passed its checks. Another seed would move the TALC by about {error} a year (its Monte Carlo error).",
            error=float(f"{assessment.talc_error:.2g}"),
        )
        return [Finding("sampler", "ok", text)]
    found = [Message("The sampler failed a check: {problem}.", problem=problem) for problem in problems]
    hint = [Finding("sampler", "note", each) for each in remedies(stock) if not conflicts(stock)]
    return [Finding("sampler", "warning", message) for message in found] + hint


def _exact_index(assessment: ProductionAssessment) -> list[Finding]:
    """Warn where an index may have almost no error. Every history must then pass through it, and no sampler finds those."""
    prior = assessment.stock.priors.extra_survey_sd
    if not prior or all(survey.cv for survey in assessment.stock.surveys) or prior.quantile(0.05) > ALMOST_EXACT:
        return []
    text = Message(
        "The prior on the extra survey error lets an index with no CV be almost exact. The sampler misses such histories, and so understates the yearly variation. Give that error a log-normal prior."
    )
    is_near = np.quantile(assessment.posterior["extra_survey_sd"], 0.05) < 2 * ALMOST_EXACT
    return [Finding("priors", "warning", text)] if is_near else []


def _bounds(assessment: ProductionAssessment) -> list[Finding]:
    found = []
    for name, prior in assessment.stock.active_priors.items():
        if prior.is_fixed:
            continue
        position, parameter = prior.cumulative(assessment.posterior[name]), assessment.stock.parameter_names[name]
        if name == "process_precision":  # it is named as the yearly variation, which runs the other way
            position = 1 - position
        pressed = PRESSED_AT_BOUND if prior.has_bounds else PRESSED_IN_TAIL
        if np.mean(position < 0.01) > pressed and (name, "low") not in NATURAL_ENDS:
            found.append(
                Message(
                    "{parameter}: the data press against the low end of the prior, which is shaping the result.",
                    parameter=parameter,
                )
            )
        if np.mean(position > 0.99) > pressed and (name, "high") not in NATURAL_ENDS:
            found.append(
                Message(
                    "{parameter}: the data press against the high end of the prior, which is shaping the result.",
                    parameter=parameter,
                )
            )
    return [Finding("bounds", "warning", message) for message in found]


def _surveys(assessment: ProductionAssessment) -> list[Finding]:
    fits = survey_fits(assessment)
    surprising = [fit for fit in fits if fit.p_value < SURPRISING]
    # Among many surveys a few look surprising by chance: warn of a gross miss, or of too many mild ones.
    by_chance = SURPRISING * len(fits)
    too_many = len(fits) <= 20 or len(surprising) > by_chance + 3 * np.sqrt(by_chance)
    found = []
    for fit in surprising:
        values = {
            "year": fit.survey.year,
            "estimate": float(f"{fit.survey.estimate:.6g}"),
            "expected": float(f"{fit.expected:.3g}"),
        }
        if too_many or fit.p_value < SURPRISING / len(fits):
            found.append(
                Finding(
                    "surveys",
                    "warning",
                    Message(
                        "The model cannot explain the {year} survey: it found {estimate}, where the model expects about {expected}.",
                        **values,
                    ),
                )
            )
        else:
            found.append(
                Finding(
                    "surveys",
                    "note",
                    Message(
                        "The {year} survey ({estimate}) is far from the model's {expected}, as about 1 survey in 20 will be by chance.",
                        **values,
                    ),
                )
            )
    return found


def _extra_error(assessment: ProductionAssessment) -> list[Finding]:
    if not assessment.stock.priors.extra_survey_sd or not all(survey.cv for survey in assessment.stock.surveys):
        return []
    low, middle = np.quantile(assessment.posterior["extra_survey_sd"], [0.1, 0.5]).tolist()
    text = Message(
        "The surveys scatter more than their stated uncertainty allows, so the fit adds an error of about {percent}%.",
        percent=round(100 * middle),
    )
    return [Finding("surveys", "note", text)] if low > NOTABLE_EXTRA_ERROR else []


def _impossible_catches(assessment: ProductionAssessment) -> list[Finding]:
    """Name the first catch that no survey leaves room for, or that empties the stock. It is most likely a slip."""
    stock, catches = assessment.stock, assessment.reported_catches
    counts = [survey for survey in stock.surveys if not survey.is_index]
    surveyed_from = min((survey.year for survey in counts), default=math.inf)
    largest_count = max((survey.estimate for survey in counts), default=math.inf)
    for year, catch in sorted(catches.items()):
        size = assessment.median_abundance_in(year)
        if year >= surveyed_from:
            size = min(size, largest_count)
        if catch * (1 + stock.usual_losses) / stock.recorded_per_landed(year) >= size > FLOOR:
            text = Message(
                "The catch of {year} ({catch}) would take the whole stock, which had about {abundance} animals. Check that figure.",
                year=year,
                catch=float(catch),
                abundance=phrases.abundance(size),
            )
            return [Finding("data", "warning", text.of_kind(IMPOSSIBLE_CATCH))]
    return []


def _below_nmin(assessment: ProductionAssessment) -> list[Finding]:
    counts = informative([each for each in reversed(assessment.stock.surveys) if not each.is_index])
    latest, nmin = max(counts, key=lambda each: each.year, default=None), assessment.limit.parts[0].nmin
    if latest is None or latest.estimate >= nmin:
        return []
    text = Message(
        "The latest survey ({estimate} in {year}) is below the model's minimum abundance ({nmin}). If that survey is right, the stock is smaller than the model thinks."
    )
    if latest.estimate * np.median(assessment.abundance) / assessment.history.at(latest.year)[0] >= nmin:
        text = Message(
            "The latest survey ({estimate} in {year}) is below the model's minimum abundance ({nmin}). The advice counts on the stock having grown since."
        )
    shown = {"estimate": float(f"{latest.estimate:.6g}"), "nmin": float(f"{nmin:.3g}")}
    return [Finding("surveys", "warning", Message(text.template, year=latest.year, **shown).of_kind(BELOW_NMIN))]


def _priors(assessment: ProductionAssessment) -> list[Finding]:
    return [
        Finding(
            "priors",
            "warning" if name == "carrying_capacity" else "note",
            Message(
                "{parameter}: the data say little, so the estimate is mostly the prior ({percent}% overlap).",
                parameter=assessment.stock.parameter_names[name],
                percent=round(100 * overlap),
            ),
        )
        for name, overlap in prior_overlaps(assessment).items()
        # A hunt's share is a measurement, and the surveys are not expected to add to it.
        if overlap > MOSTLY_PRIOR and name not in assessment.stock.uncertain_hunts
    ]
