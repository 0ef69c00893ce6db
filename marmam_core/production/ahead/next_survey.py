"""What a survey in the season might count, and the TALC that would follow."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from marmam_core.advice.pbr import MAX_ABUNDANCE
from marmam_core.advice.quantiles import weighted_quantile
from marmam_core.advice.reference import Levels, Status
from marmam_core.arrays import Floats
from marmam_core.inference.weights import resample
from marmam_core.messages import Message, require_between
from marmam_core.production.ahead.rules import require_survey_cv
from marmam_core.production.ahead.updating import FilterParticles, effective_draws, weights_of
from marmam_core.production.outlook import Outlook

# The TALC is worked out for this many counts, all equally likely, from so many simulated surveys of each draw.
COUNTS, SURVEYS_OF_EACH = 200, 10
# Weights that are worth fewer draws do not stand in for a refit.
ENOUGH_DRAWS = 1_000
_STREAM = 3


class Counted(NamedTuple):
    """The advice after one count."""

    talc: float
    # The median, and the ends of the 95% interval.
    abundance: tuple[float, float, float]
    status: Status
    effective_draws: float

    @property
    def needs_refit(self) -> bool:
        """Whether the count leaves too few effective draws for these figures to stand in for a refit."""
        return self.effective_draws < ENOUGH_DRAWS


@dataclass(frozen=True, eq=False)
class NextSurvey:
    """A survey with this CV in an outlook's season, and the TALC that may follow it.

    The survey counts the modelled part. The TALC is the whole stock's, in animals landed a year.
    """

    outlook: Outlook
    cv: float

    def __post_init__(self) -> None:
        require_survey_cv(self.cv)

    @property
    def talc_now(self) -> float:
        """The season's TALC without the survey."""
        return self.outlook.limit.talc or 0.0

    @cached_property
    def counts(self) -> Floats:
        """The estimates that the survey might give, in animals: equally likely, and in rising order."""
        draws = self._draws
        errors = self._random().standard_normal((SURVEYS_OF_EACH, len(draws.abundance)), np.float32)
        simulated = np.sort(draws.abundance * np.exp(errors * draws.survey_sd(self.cv)), axis=None)
        return simulated[((np.arange(COUNTS) + 0.5) * len(simulated) / COUNTS).astype(int)].astype(float)

    @property
    def talcs(self) -> Floats:
        """The TALC after each of `counts`."""
        return self._after_each[0]

    @property
    def mean(self) -> float:
        """The expected TALC after the survey."""
        return float(self.talcs.mean())

    def quantile(self, probability: float) -> float:
        """Return the TALC that the one after the survey stays below with this probability, from 0 to 1."""
        return float(np.quantile(self.talcs, probability, method="hazen"))

    @property
    def probability_of_rise(self) -> float:
        """The chance that the survey raises the TALC."""
        return float(np.mean(self.talcs > self.talc_now))

    @property
    def thin_share(self) -> float:
        """The share of `counts` whose weights do not stand in for a refit."""
        return float(np.mean(self._after_each[1] < ENOUGH_DRAWS))

    def if_counted(self, estimate: float, framework: Levels = "productivity") -> Counted:
        """Return the advice after one result of the survey, by reweighting the draws. Check its `.needs_refit`.

        Args:
            estimate: The animals that the survey finds in the modelled part.
            framework: How the reference levels are found: "productivity", "largest", or the `AdoptedLevels`.
        """
        require_between(estimate, 1, MAX_ABUNDANCE, Message("The survey's estimate"))
        talc, weights = self._after(np.array([estimate]))
        median, low, high = (
            float(weighted_quantile(self._draws.abundance, weights[0], at)) for at in (0.5, 0.025, 0.975)
        )
        kept = resample(self._random(), np.log(weights[0].astype(float)), weights.size)
        status = self.outlook.status(framework, among=kept)
        return Counted(float(talc[0]), (median, low, high), status, float(effective_draws(weights)[0]))

    @cached_property
    def _after_each(self) -> tuple[Floats, Floats]:
        talcs, weights = self._after(self.counts)
        return talcs, effective_draws(weights)

    def _after(self, estimates: Floats) -> tuple[Floats, Floats]:
        weights = weights_of(self._draws.log_likelihood(estimates, self._draws.abundance, self.cv))
        return self.outlook.stock.limit_terms.talc(self._draws.abundance, weights), weights

    @cached_property
    def _draws(self) -> FilterParticles:
        return FilterParticles.of(self.outlook, np.arange(len(self.outlook.abundance)))

    def _random(self) -> np.random.Generator:
        return np.random.default_rng([self.outlook.posterior.seed, _STREAM])
