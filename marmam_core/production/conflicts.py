"""What in a stock's data no history of the model can give, and what to try. It needs no fit."""

from collections.abc import Sequence

import numpy as np

from marmam_core.advice.uncertainty import log_sd
from marmam_core.arrays import AnyArray, Floats
from marmam_core.messages import Message
from marmam_core.production.dynamics import yearly_removals
from marmam_core.production.stock import ProductionStock
from marmam_core.stocks.survey import Survey

# In standard errors. Many pairs of surveys are compared, so the bar is high.
IMPOSSIBLE = 4.0
GENEROUS = 0.99

TOO_FAST = Message(
    "The surveys rise from {before} in {first} to {after} in {last}, faster than the stock can grow. Check that they are in the same unit and cover the same area; or allow extra survey error, or a higher growth rate (Rmax)."
)
TOO_STEEP = Message(
    "The surveys fall from {before} in {first} to {after} in {last}, further than the catches can explain. Look for missing catches or a die-off, or allow extra survey error."
)
NO_CAUSE_FOUND = Message(
    "No single figure conflicts with the model. Try allowing extra survey error, a prior on recent abundance in place of one on the carrying capacity, or narrower priors on growth and yearly variation."
)


def conflicts(stock: ProductionStock) -> list[Message]:
    """Return a message for each way in which the surveys clash with each other, a minimum count or the size prior."""
    limits = _Limits(stock)
    return [*limits.between_surveys(), *limits.with_minimum_counts(), *limits.with_size_prior()]


def remedies(stock: ProductionStock) -> list[Message]:
    """Return what to try after a fit that has failed."""
    return conflicts(stock) or [NO_CAUSE_FOUND]


class _Limits:
    """The most that the priors allow, of growth, removals and error."""

    def __init__(self, stock: ProductionStock) -> None:
        priors = stock.active_priors
        most = {name: prior.quantile(GENEROUS) for name, prior in priors.items()}
        self.stock, self.growth = stock, float(np.log1p(most["rmax"]))
        self.yearly_variance = 1 / float(priors["process_precision"].quantile(0.5))
        self.removed = np.cumsum([0, *yearly_removals(most, *stock.removal_terms)])
        shared = 1 / stock.priors.survey_precision.quantile(1 - GENEROUS)
        own = np.where(stock.shares_error, shared, [log_sd(survey.cv) ** 2 for survey in stock.surveys])
        self.variances = own + most.get("extra_survey_sd", 0) ** 2
        self.steps = np.array([survey.year - stock.first_year for survey in stock.surveys])
        self.estimates = np.array([survey.estimate for survey in stock.surveys])
        self.is_count = np.array([not survey.is_index for survey in stock.surveys])

    def between_surveys(self) -> list[Message]:
        """Return a message for the worst rise and for the worst fall between two surveys, if they are impossible.

        The arrays of pairs are [earlier survey, later survey].
        """
        surveys, steps, estimates = self.stock.surveys, self.steps, self.estimates
        series = np.array([self.stock.catchability_of(survey) or "" for survey in surveys])
        apart = steps - steps[:, None]
        is_pair = (series == series[:, None]) & (apart >= 0)
        sd = np.sqrt(self.variances + self.variances[:, None] + np.abs(apart) * self.yearly_variance)
        rise = np.log(estimates / estimates[:, None]) - apart * self.growth
        taken = np.maximum(self.removed[steps] - self.removed[steps][:, None], 0)
        fall = np.log(estimates[:, None] / (estimates + taken))
        return [
            *_worst_pair(TOO_FAST, surveys, is_pair * rise / sd),
            *_worst_pair(TOO_STEEP, surveys, (is_pair & self.is_count & (apart > 0)) * fall / sd),
        ]

    def with_minimum_counts(self) -> list[Message]:
        """Return a message if a minimum count is far above a survey, for the pair that is closest in time."""
        first, found = self.stock.first_year, []
        for step, least in enumerate(self.stock.least_by_year):
            if least > 2 and (survey := self._too_low_for(step, least)):
                text = Message(
                    "The minimum of {count} animals in {year} is far above the survey of {then} ({estimate}). Check both, or leave one out.",
                    count=least,
                    year=first + step,
                    then=survey.year,
                    estimate=_shown(survey.estimate),
                )
                found.append((abs(survey.year - first - step), text))
        return [min(found, key=lambda each: each[0])[1]] if found else []

    def with_size_prior(self) -> list[Message]:
        """Return a message if the prior on recent abundance, or on the carrying capacity, rules out a survey."""
        stock = self.stock
        name = "recent_abundance" if stock.priors.recent_abundance else "carrying_capacity"
        low, high = stock.active_priors[name].quantile([0.0001, 0.9999])
        sd, survey = np.sqrt(self.variances), None
        if stock.recent_year:
            step = stock.recent_year - stock.first_year
            survey = self._too_low_for(step, low)
            high = self._most(step, high, self.steps)
        if (above := self.is_count * np.log(self.estimates / high) / sd).max() > IMPOSSIBLE:
            survey = stock.surveys[int(above.argmax())]
        if survey is None:
            return []
        text = Message(
            "{parameter}: its prior rules out the {year} survey ({estimate}). Widen the prior.",
            parameter=stock.parameter_names[name],
            year=survey.year,
            estimate=_shown(survey.estimate),
        )
        return [text]

    def _most(self, known_step: AnyArray, abundance: AnyArray, step: AnyArray) -> Floats:
        """Return the largest stock at one step, given that at another: it grew since, or was hunted down to it."""
        grown = abundance * np.exp(np.minimum((step - known_step) * self.growth, 100))
        return np.where(step >= known_step, grown, abundance + np.abs(self.removed[known_step] - self.removed[step]))

    def _too_low_for(self, step: int, least: float) -> Survey | None:
        sd = np.sqrt(self.variances + np.abs(self.steps - step) * self.yearly_variance)
        below = self.is_count * np.log(least / self._most(self.steps, self.estimates, step)) / sd
        return self.stock.surveys[int(below.argmax())] if below.max() > IMPOSSIBLE else None


def _worst_pair(text: Message, surveys: Sequence[Survey], gaps: Floats) -> list[Message]:
    if gaps.max() <= IMPOSSIBLE:
        return []
    before, after = (surveys[int(at)] for at in np.unravel_index(gaps.argmax(), gaps.shape))
    values = {"before": _shown(before.estimate), "after": _shown(after.estimate)}
    return [Message(text.template, first=before.year, last=after.year, **values)]


def _shown(estimate: float) -> float:
    return float(f"{estimate:.6g}")
