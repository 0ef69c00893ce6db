"""The age-structured dynamics of one stock, on NumPy or JAX arrays.

    b      = max(0, b* + (b_max - b*) (1 - (N / K)^gamma))
    B      = b/2 x the animals aged floor(a_m) or more
    n[1]   <- p0 B
    n[a+1] <- s[a] n[a] (1 - C / N),      s[1] = (p0 + p) / 2, and s[a] = p after that

N is the sum of n over ages 1 to 15+, so it leaves out the calves B. Half of all births and removals are female.
"""

from typing import NamedTuple

from marmam_core.arrays import AnyArray

OLDEST_AGE = 15
FEMALE_SHARE = 0.5
NEWTON_STEPS = 7
# Keeps a stock that has died out from dividing by zero.
TRACE = 1e-6

# The animals of each age from 1 to 15+. One array an age compiles to far quicker code than an age axis does.
Ages = tuple[AnyArray, ...]


class Biology(NamedTuple):
    """The parameters of one stock's dynamics. Each field is a scalar, or one value a draw."""

    carrying_capacity: AnyArray  # K
    adult_survival: AnyArray  # p
    calf_survival: AnyArray  # p0
    max_birth_rate: AnyArray  # b_max
    maturity_age: AnyArray  # a_m
    density_shape: AnyArray  # gamma

    @property
    def yearling_survival(self) -> AnyArray:
        """s[1], the mean of calf and adult survival. The source does not state it: it is calibrated on its tables."""
        return (self.calf_survival + self.adult_survival) / 2

    @property
    def first_breeding_age(self) -> AnyArray:
        """The age of maturity, rounded down. The rounding is calibrated on the source's tables."""
        return self.maturity_age.__array_namespace__().floor(self.maturity_age)


def balancing_birth_rate(biology: Biology, survival: AnyArray) -> AnyArray:
    """Return the birth rate that holds a stock steady when a share `survival` (u) of its adults lives through a year.

    g(u) = (1 - u) / (p0/2 x s[1]/p x u^(floor(a_m) - 1)), and b* = g(p).
    """
    recruits = FEMALE_SHARE * biology.calf_survival * biology.yearling_survival / biology.adult_survival
    return (1 - survival) / (recruits * survival ** (biology.first_breeding_age - 1))


def birth_rate(biology: Biology, abundance: AnyArray) -> AnyArray:
    """Return b, the calves born to each mature female in a year, at this abundance."""
    xp = abundance.__array_namespace__()
    steady = balancing_birth_rate(biology, biology.adult_survival)
    crowding = xp.exp(biology.density_shape * xp.log(abundance / biology.carrying_capacity))
    return xp.maximum(0, steady + (biology.max_birth_rate - steady) * (1 - crowding))


def growth_factor(biology: Biology, births: AnyArray) -> AnyArray:
    """Return the yearly growth factor x of an unhunted stock at a birth rate b, solving x g(p / x) = b.

    With m = floor(a_m), that is x^(m-1) (x - p) = b/2 x p0 s[1] p^(m-2), which is convex above p. It is solved by
    Newton's method.
    """
    age, survival = biology.first_breeding_age, biology.adult_survival
    target = FEMALE_SHARE * births * biology.calf_survival * biology.yearling_survival * survival ** (age - 2)
    factor = 1.05
    for _ in range(NEWTON_STEPS):
        factor -= (factor - survival - target / factor ** (age - 1)) / (1 + (age - 1) * (1 - survival / factor))
    return factor


def stable_ages(biology: Biology, abundance: AnyArray) -> Ages:
    """Return the animals of each age in a stock of this abundance that grows steadily at the rate of its density."""
    ratio = biology.adult_survival / growth_factor(biology, birth_rate(biology, abundance))
    profile = [ratio / ratio, ratio * biology.yearling_survival / biology.adult_survival]
    while len(profile) < OLDEST_AGE:
        profile.append(profile[-1] * ratio)
    profile[-1] = profile[-1] / (1 - ratio)
    scale = abundance / sum(profile)
    return tuple(scale * share for share in profile)


def total(ages: Ages) -> AnyArray:
    """Return N, the abundance without calves. It is never quite zero."""
    return sum(ages) + TRACE


def calves(biology: Biology, ages: Ages) -> AnyArray:
    """Return B, the calves born this year."""
    xp = ages[0].__array_namespace__()
    mature = sum(xp.where(age >= biology.first_breeding_age, animals, 0) for age, animals in enumerate(ages, 1))
    return FEMALE_SHARE * birth_rate(biology, total(ages)) * mature


def next_ages(biology: Biology, ages: Ages, born: AnyArray, removals: AnyArray) -> Ages:
    """Return next year's animals of each age, after this year's `removals`. `born` is this year's `calves`."""
    spared = ages[0].__array_namespace__().maximum(0, 1 - removals / total(ages))
    adults = biology.adult_survival * spared
    return (
        biology.calf_survival * born,
        biology.yearling_survival * spared * ages[0],
        *(adults * animals for animals in ages[1:-2]),
        adults * (ages[-2] + ages[-1]),
    )
