"""The ways of stating a log-normal estimate's uncertainty, and conversions between them."""

import math
from statistics import NormalDist

from marmam_core.messages import InputError, Message, require_between, require_positive

Z_95 = 1.96
MAX_CV = 5.0


def log_sd(cv: float) -> float:
    """Return the standard deviation of a log-normal estimate's logarithm: sqrt(ln(1 + CV^2))."""
    return math.sqrt(math.log1p(cv**2))


def interval_from_cv(estimate: float, cv: float) -> tuple[float, float]:
    """Return the ends of the log-normal 95% interval that has the estimate as its median."""
    spread = math.exp(Z_95 * log_sd(cv))
    return estimate / spread, estimate * spread


def require_cv(cv: float) -> float:
    """Return a CV, or refuse one outside 0 to `MAX_CV`, with a hint if it looks like a percentage."""
    if MAX_CV < cv <= 100:
        raise InputError(
            "A coefficient of variation of {cv} looks like a percentage. Give it as a fraction: {fraction}.",
            cv=float(cv),
            fraction=cv / 100,
        )
    return require_between(cv, 0, MAX_CV, Message("The coefficient of variation"))


def cv_from_se(estimate: float, se: float) -> float:
    """Return the CV of an estimate with this standard error: SE / N."""
    require_positive(estimate, Message("The abundance"))
    return require_between(se, 0, MAX_CV * estimate, Message("The standard error")) / estimate


def normal_quantile(level: float) -> float:
    """Return how many standard errors an interval of this level, such as 0.95, reaches on each side."""
    return Z_95 if math.isclose(level, 0.95) else NormalDist().inv_cdf((1 + level) / 2)


def cv_from_interval(estimate: float, low: float, high: float, level: float = 0.95) -> float:
    """Return the CV behind a log-normal interval: sqrt(ln(1 + CV^2)) = ln(high / low) / 2z, with z = 1.96 for 95%."""
    require_positive(estimate, Message("The abundance"))
    require_positive(low, Message("The interval's lower end"))
    require_positive(high, Message("The interval's upper end"))
    if not low <= estimate <= high or low == high:
        raise InputError(
            "The interval {low} to {high} must run from below the estimate ({estimate}) to above it.",
            low=float(low),
            high=float(high),
            estimate=float(estimate),
        )
    sd = math.log(high / low) / (2 * normal_quantile(level))
    if sd > log_sd(MAX_CV):
        raise InputError("The interval {low} to {high} is too wide to be used.", low=float(low), high=float(high))
    return math.sqrt(math.expm1(sd**2))
