"""Potential biological removal (Wade 1998) and the total allowable landed catch.

PBR = Nmin x Rmax/2 x Fr        TALC = PBR / loss factor
"""

import math
from dataclasses import dataclass, replace
from typing import Literal, Self

from marmam_core.advice.uncertainty import cv_from_interval, cv_from_se, interval_from_cv, log_sd, require_cv
from marmam_core.arrays import AnyArray
from marmam_core.messages import InputError, Message, require_between, require_positive

Species = Literal["cetacean", "walrus", "seal"]
NminMethod = Literal["percentile", "lognormal"]

DEFAULT_RMAX: dict[Species, float] = {"cetacean": 0.04, "walrus": 0.08, "seal": 0.12}
Z_20TH_PERCENTILE = 0.842
RECOVERY_FACTOR_RANGE = (0.1, 1.0)
RMAX_RANGE = (0.001, 0.5)
LOSS_FACTOR_RANGE = (1.0, 5.0)
MAX_ABUNDANCE = 1e10


def lognormal_nmin(estimate: AnyArray, cv: float) -> AnyArray:
    """Return a log-normal estimate's 20th percentile: Nmin = N / exp(0.842 sqrt(ln(1 + CV^2)))."""
    return estimate / math.exp(Z_20TH_PERCENTILE * log_sd(cv))


def require_recovery_factor(factor: float) -> float:
    """Return a recovery factor, or refuse one outside `RECOVERY_FACTOR_RANGE`."""
    return require_between(factor, *RECOVERY_FACTOR_RANGE, Message("The recovery factor"))


def require_rmax(rmax: float) -> float:
    """Return a maximum yearly growth rate (0.04 is 4%), or refuse one outside `RMAX_RANGE`."""
    return require_between(rmax, *RMAX_RANGE, Message("The maximum growth rate"))


@dataclass(frozen=True)
class Abundance:
    """An estimate with its 95% interval, and the minimum estimate (Nmin) that goes into PBR."""

    estimate: float
    low: float
    high: float
    cv: float
    nmin: float
    nmin_method: NminMethod
    label: str = ""
    year: int | None = None
    # Nmin is this share of the 20th percentile.
    margin: float = 1.0

    @classmethod
    def from_estimate(cls, estimate: float, cv: float, label: str = "", year: int | None = None) -> Self:
        """Return a survey's abundance, with the interval and the Nmin of a log-normal error of this CV."""
        require_positive(estimate, Message("The abundance"))
        require_between(estimate, 0, MAX_ABUNDANCE, Message("The abundance"))
        nmin = lognormal_nmin(estimate, require_cv(cv))
        return cls(estimate, *interval_from_cv(estimate, cv), cv, nmin, "lognormal", label, year)


@dataclass(frozen=True)
class CatchLimit:
    """PBR and TALC of a stock: the sum over its separately estimated parts.

    A stock that is not hunted has no loss factor, and so no TALC.
    """

    parts: tuple[Abundance, ...]
    rmax: float
    recovery_factor: float
    loss_factor: float | None

    def __post_init__(self) -> None:
        require_rmax(self.rmax)
        require_recovery_factor(self.recovery_factor)
        if self.loss_factor is not None:
            require_between(self.loss_factor, *LOSS_FACTOR_RANGE, Message("The loss factor"))

    @property
    def nmin(self) -> float:
        """The minimum abundance of the whole stock: the sum of its parts'."""
        return sum(part.nmin for part in self.parts)

    @property
    def pbr(self) -> float:
        """The potential biological removal, in animals removed a year, losses included."""
        return self.pbr_of(self.nmin)

    def pbr_of(self, nmin: AnyArray) -> AnyArray:
        """Return the PBR of any minimum abundance, on these terms: Nmin x Rmax/2 x Fr."""
        return nmin * self.rmax / 2 * self.recovery_factor

    @property
    def talc(self) -> float | None:
        """The total allowable landed catch, in animals a year. None for a stock that is not hunted."""
        return None if self.loss_factor is None else self.talc_of(self.nmin)

    def talc_of(self, nmin: AnyArray) -> AnyArray:
        """Return the TALC of any minimum abundance, on these terms. With no loss factor, that is the PBR."""
        return self.pbr_of(nmin) / (self.loss_factor or 1.0)

    def removals(self, landed: float) -> float:
        """Return what a landed catch removes, losses included: the figure to hold against PBR."""
        return landed * (self.loss_factor or 1.0)

    def of_part(self, index: int) -> "CatchLimit":
        """Return the limit of one of `parts` alone."""
        return replace(self, parts=(self.parts[index],))

    def with_recovery_factor(self, recovery_factor: float | None) -> "CatchLimit":
        """Return the limit with another recovery factor. None leaves it as it is."""
        return self if recovery_factor is None else replace(self, recovery_factor=recovery_factor)


def pbr(
    abundance: float,
    *,
    rmax: float,
    recovery_factor: float,
    cv: float | None = None,
    se: float | None = None,
    interval: tuple[float, float] | None = None,
    loss_factor: float = 1.0,
) -> CatchLimit:
    """Return the PBR and the TALC from one estimate and exactly one of its CV, standard error or 95% interval.

    Args:
        abundance: The estimated number of animals.
        rmax: The maximum yearly growth rate, such as 0.04.
        recovery_factor: From 0.1 to 1.
        cv: The estimate's coefficient of variation, as a fraction.
        se: Its standard error, in animals.
        interval: The low and the high end of its 95% interval, which is taken to be log-normal.
        loss_factor: The animals removed for each one landed, from 1 to 5.

    Returns:
        The limit, with `.nmin`, `.pbr` (removed a year) and `.talc` (landed a year).
    """
    match cv, se, interval:
        case (given, None, None) if given is not None:
            spread = given
        case (None, given, None) if given is not None:
            spread = cv_from_se(abundance, given)
        case (None, None, (low, high)):
            spread = cv_from_interval(abundance, low, high)
        case _:
            raise InputError("Give exactly one of a coefficient of variation, a standard error or an interval.")
    return CatchLimit((Abundance.from_estimate(abundance, spread),), rmax, recovery_factor, loss_factor)
