"""The priors of a new stock. They scale with its data, so that the unit of counting cannot change its status."""

from collections.abc import Sequence
from statistics import median

from marmam_core.advice.pbr import DEFAULT_RMAX, MAX_ABUNDANCE, Species
from marmam_core.inference.priors import Prior
from marmam_core.messages import InputError
from marmam_core.production.parameters import NO_INDEX, Priors, extra_error_prior, start_prior
from marmam_core.stocks.survey import Survey

# Whales and walruses take the narwhal's and the walrus's published priors. The seals' are our assumption.
STRUCK_AND_LOST = {"cetacean": (3.5, 10), "walrus": (3, 4), "seal": (3.5, 10)}
# Our assumption, for every species: a yearly variation of about 2%, and from 0.8% to 5% in 95 cases of 100. Surveys can
# seldom tell it, and DFO tested its narwhal rules at 5% (Richard and Young, Res. Doc. 2015/006).
PROCESS_PRECISION = Prior.of("log_normal", 2500, 0.94)
# With fewer surveys than this, their scatter says too little about an extra error.
SURVEYS_FOR_EXTRA_ERROR = 8


def default_priors(
    species: Species, landed: Sequence[float], surveys: Sequence[Survey], start: str | float = "unknown"
) -> Priors:
    """Return a new stock's priors, from its species group and the scale of its landed catches and surveys.

    Those on K, the first abundance and the catchability are not used until a user gives one of them a prior. `start` is
    "at-capacity", "unknown", or a share of the carrying capacity.
    """
    rmax, counts = DEFAULT_RMAX[species], [survey.estimate for survey in surveys if not survey.is_index]
    if counts:
        # K may lie somewhat below the surveys, or far enough above them to have supplied every catch.
        low, high, smallest = 0.5 * median(counts), 5 * (max(counts) + sum(landed)), 0.1 * min(counts)
        recent = _log_uniform(smallest, 10 * max(counts))
    elif max(landed) > 0:
        # With only an index, the catches set the scale: from a stock that they would empty to one they barely touch.
        low, high, smallest = 2 * max(landed), 20 * max(landed) / rmax + 5 * sum(landed), max(landed)
        recent = _log_uniform(max(landed[-1], 0.02 * max(landed)), high)
    else:
        raise InputError("An index with no catches cannot tell how many animals there are. Add a survey of abundance.")
    high, indices = min(high, MAX_ABUNDANCE), [survey.estimate for survey in surveys if survey.is_index]
    has_extra_error = len(surveys) >= SURVEYS_FOR_EXTRA_ERROR or not all(survey.cv for survey in surveys)
    return Priors(
        carrying_capacity=_log_uniform(low, high),
        initial_abundance=_log_uniform(smallest, high),
        rmax=Prior.of("log_normal", rmax, 0.3),
        theta=Prior.of("fixed", 2.39),
        struck_and_lost=Prior.of("beta", *STRUCK_AND_LOST[species]),
        process_precision=PROCESS_PRECISION,
        catchability=_rounded(0.1 * min(indices) / high, 20 * max(indices) / low) if indices else NO_INDEX,
        recent_abundance=recent,
        start_share=start_prior(start),
        extra_survey_sd=extra_error_prior(surveys) if has_extra_error else None,
    )


def _log_uniform(low: float, high: float) -> Prior:
    """Return a log-uniform prior on a number of animals, with its ends rounded and kept to what is possible."""
    return _rounded(max(low, 1), min(max(high, 2), MAX_ABUNDANCE))


def _rounded(low: float, high: float) -> Prior:
    return Prior.of("log_uniform", float(f"{low:.2g}"), float(f"{high:.2g}"))
