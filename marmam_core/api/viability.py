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
    """What is not given is as in the stock's base case. `.chosen` is the reading asked for; `.risks` has them all."""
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
    require_known(name, ["abundance", *LIMITS], Message("There is no range named {name}. Choose from: {known}."))


def _given(**options: Any) -> dict[str, Any]:
    return {name: value for name, value in options.items() if value is not None}
