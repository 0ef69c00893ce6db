"""The call for a viability analysis."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from marmam_core.messages import InputError, Message, require_known
from marmam_core.stocks.assessment import Assessment
from marmam_core.viability.assessment import ViabilityAssessment
from marmam_core.viability.outcome import Outcome
from marmam_core.viability.ranges import LIMITS
from marmam_core.viability.scenario import DEFAULT_DRAWS, DESCRIBED


def extinction_risk(
    assessment: Assessment,
    *,
    sigma: float | None = None,
    extra_mortality: float = 0.0,
    threshold: float | None = None,
    bycatch_from: int | None = None,
    bycatch_multiplier: float = 1.0,
    future_bycatch: float = 1.0,
    without_outliers: bool = False,
    ranges: Mapping[str, Sequence[float]] | None = None,
    as_published: bool = False,
    cap: bool | None = None,
    redraw: bool | None = None,
    draws: int = DEFAULT_DRAWS,
    seed: int = 0,
) -> Outcome:
    """Simulate a stock's risk of extinction. What is not given is as in its base case.

    Args:
        assessment: A viability analysis.
        sigma: The standard deviation of the yearly growth rate.
        extra_mortality: The share of vulnerable animals killed unobserved each year, in the past and the future.
        threshold: The number of animals below which the stock counts as extinct.
        bycatch_from: The future share caught is the mean from this year to the last year of bycatch.
        bycatch_multiplier: A factor on the recorded bycatch, and through it on the future share caught.
        future_bycatch: A factor on the future share caught, which leaves the past alone.
        without_outliers: Whether to use the series of bycatch that has the report's lower figures for its outliers.
        ranges: Other (low, high) ranges of the life history, by name. That of "abundance" is (low, middle, high).
        as_published: Whether to read the method so as to match the report's tables, and not as its text describes it.
        cap: Whether no year may grow faster than the highest accepted long-run rate. By default as in that reading.
        redraw: Whether the future uses a fresh, unscreened life history. By default as in that reading.
        draws: The number of simulations.
        seed: Their random seed.

    Returns:
        The outcome, in which `.chosen` is the reading asked for, and `.risks` has them all.
    """
    if not isinstance(assessment, ViabilityAssessment):
        raise InputError("{stock} has no viability analysis.", stock=assessment.stock.info.name)
    for name in ranges or ():
        require_range(name)
    stock = assessment.stock
    reading = stock.published_reading if as_published else DESCRIBED
    scenario = replace(
        stock.base,
        **_given(sigma=sigma, threshold=threshold, bycatch_from=bycatch_from),
        ranges=stock.ranges.replace(**(ranges or {})),
        extra_mortality=extra_mortality,
        bycatch_multiplier=bycatch_multiplier,
        future_bycatch=future_bycatch,
        without_outliers=without_outliers,
        reading=reading.replace(**_given(cap=cap, redraw=redraw)),
        draws=draws,
        seed=seed,
    )
    return assessment.outcome(scenario)


def require_range(name: str) -> None:
    """Refuse a name that is neither "abundance" nor that of a range of the life history."""
    require_known(name, ["abundance", *LIMITS], Message("There is no range named {name}. Choose from: {known}."))


def _given(**options: Any) -> dict[str, Any]:
    return {name: value for name, value in options.items() if value is not None}
