"""What each monitoring programme should see, given the population. Shared by the likelihood and the views of the fit."""

import numpy as np

from marmam_core.arrays import AnyArray
from marmam_core.beluga import stages as s
from marmam_core.beluga.dynamics import Rates

# Assumed: the share of mothers dead of dystocia whose calf can strand, and the years over which whales whiten.
CALVES_RELEASED = 0.5
WHITENING_SPREAD = 1.5

_IS_CALF = np.eye(len(s.AGE), 1)


def _cells() -> AnyArray:
    """[sex and age class, stage], females first. Juveniles are half of each sex."""
    classes = np.eye(len(s.CLASS_AGES))[:, s.CLASS_OF_STAGE]
    male = s.IS_MALE[:, 0].astype(float)
    male[s.JUVENILES] = 0.5
    return np.concatenate([classes * (1 - male), classes * male])


_CELLS = _cells()


def carcass_shares(before: AnyArray, rates: Rates, calf_detection: AnyArray) -> AnyArray:
    """Return the share of a year's carcasses in each sex and age class (eq. 17), from the stages at its start."""
    deaths = before * (1 - rates.survival)
    newborns = (before[s.PREGNANT] * rates.survival[s.PREGNANT]).sum(axis=0) * (1 - rates.newborn_survival)
    calves = calf_detection * (deaths[0] + newborns + CALVES_RELEASED * dystocia_deaths(before, rates))
    found = deaths * (1 - _IS_CALF) + _IS_CALF * calves
    return _CELLS @ found / found.sum(axis=0)


def dystocia_deaths(before: AnyArray, rates: Rates) -> AnyArray:
    """Return the pregnant females that die of birth complications in a year, from the stages at its start."""
    deaths = before[s.PREGNANT] * (1 - rates.survival[s.PREGNANT])
    return (deaths * rates.dystocia / (rates.dystocia + rates.baseline[s.ADULT_CLASSES])).sum(axis=0)


def dystocia_share(before: AnyArray, rates: Rates) -> AnyArray:
    """Return the share of adult females' deaths that is due to dystocia (eq. 18)."""
    return dystocia_deaths(before, rates) / (before * (1 - rates.survival))[s.ADULT_FEMALES].sum(axis=0)


def removals(before: AnyArray, rates: Rates, hunting: AnyArray) -> AnyArray:
    """Return the deaths that are due to the hunt (eq. 21): in each stage, the hunt's share of all the hazards."""
    xp = before.__array_namespace__()
    return (before * (1 - rates.survival) * s.SELECTIVITY * hunting / -xp.log(rates.survival)).sum(axis=0)


def young_share(stages: AnyArray) -> AnyArray:
    """Return the share of calves and yearlings among all animals (eq. 16)."""
    return stages[s.CALVES_AND_YEARLINGS].sum(axis=0) / stages.sum(axis=0)


def grey_share(stages: AnyArray, whitening_age: AnyArray, grey_detection: AnyArray) -> AnyArray:
    """Return the share of grey animals other than calves among all animals, as seen from a boat (eq. 19)."""
    return grey_detection * _grey_animals(stages, whitening_age) / stages.sum(axis=0)


def grey_share_of_catch(stages: AnyArray, whitening_age: AnyArray) -> AnyArray:
    """Return the share of grey animals among those hunted, with calves left out of both counts (eq. 20)."""
    return _grey_animals(stages, whitening_age) / stages[1:].sum(axis=0)


def _grey_animals(stages: AnyArray, whitening_age: AnyArray) -> AnyArray:
    xp = stages.__array_namespace__()
    grey = (1 + xp.tanh((whitening_age - s.AGE) / (2 * WHITENING_SPREAD))) / 2  # the logistic curve
    return (stages * grey)[1:].sum(axis=0)
