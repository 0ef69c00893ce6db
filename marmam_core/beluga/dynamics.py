"""Vital rates and the yearly stage update, shared by fitting (JAX) and projecting (NumPy)."""

from typing import NamedTuple

import numpy as np

from marmam_core.arrays import AnyArray
from marmam_core.beluga import stages as s

LOG_HAZARD_FLOOR = -10.0  # zeta
# Survival is then 2 in a billion. The cap keeps every rate finite under extreme scenarios.
MAX_HAZARD = 20.0
TINY = 1e-30

_AGES = s.CLASS_AGES[:, None]
_SPANS_4 = (s.WIDTH >= 4).astype(np.float32)
_SPANS_8 = (s.WIDTH >= 8).astype(np.float32)
_HAS_NEXT_CLASS = np.isfinite(s.WIDTH).astype(np.float32)
_YOUNGEST_ADULTS = np.eye(len(s.FERTILITY), 1, dtype=np.float32)


class Parameters(NamedTuple):
    """What holds in every year. Each is [case]."""

    base_hazard: AnyArray  # gamma 0
    early_hazard: AnyArray  # gamma 1
    late_hazard: AnyArray  # gamma 2
    male_hazard: AnyArray  # gamma 3
    dystocia_hazard: AnyArray  # gamma Z
    early_shape: AnyArray  # delta
    late_shape: AnyArray  # omega
    crowding: AnyArray  # phi
    pregnancy_hazard: AnyArray  # eta
    crowding_on_mothers: AnyArray  # rho


class Conditions(NamedTuple):
    """What differs between years. The defaults are the conditions before the hunt."""

    crowding_rise: AnyArray = 0.0  # theta
    added_hazard: AnyArray = 0.0  # alpha
    heat: AnyArray = 0.0
    young_effect: AnyArray = 0.0  # epsilon D
    all_ages_effect: AnyArray = 0.0  # epsilon A
    dystocia_effect: AnyArray = 0.0  # epsilon Z
    baseline_factor: AnyArray = 1.0
    dystocia_factor: AnyArray = 1.0
    hunting: AnyArray = None  # H of an adult; None spares the work in years without a hunt


class Biology(NamedTuple):
    """The parameters, with the age curves that follow from them as [age class, case]."""

    parameters: Parameters
    youth: AnyArray  # Delta
    log_hazard: AnyArray  # of females


class Rates(NamedTuple):
    """One year's hazards, and its chances of surviving, moving up a class and conceiving."""

    baseline: AnyArray  # B of females [age class, case]
    dystocia: AnyArray  # Z [case]
    survival: AnyArray  # S [stage, case]
    graduation: AnyArray  # G [stage, case]
    pregnancy: AnyArray  # P [adult class, case]
    newborn_survival: AnyArray  # Sn [case]


def age_curves(early_shape: AnyArray, late_shape: AnyArray) -> tuple[AnyArray, AnyArray]:
    """Return the weights of youth (Delta) and old age (Omega) in the log hazard, each as [age class, case].

    Delta = v^-delta, rescaled to run from 1 to 0, and Omega = (v / max v)^(1 + omega).
    """
    xp = early_shape.__array_namespace__()
    fall = xp.expm1(-early_shape * np.log(_AGES / _AGES.min()))  # stays exact as delta nears 0
    return 1 - fall / fall[-1], xp.exp((1 + late_shape) * np.log(_AGES / _AGES.max()))


def biology_of(p: Parameters) -> Biology:
    """Return the parameters together with the age curves that follow from them."""
    youth, old_age = age_curves(p.early_shape, p.late_shape)
    by_age = youth * p.early_hazard + old_age * p.late_hazard
    return Biology(p, youth, LOG_HAZARD_FLOOR + p.base_hazard + by_age)


def vital_rates(biology: Biology, now: Conditions, abundance: AnyArray, growth: AnyArray) -> Rates:
    """Return the rates of one year, from the abundance at its start and the previous year's growth (lambda).

    c     = exp(theta) phi N / 1000
    log B = zeta + g0 + Delta g1 + Omega g2 + male g3 + Delta (c + heat + eD) + alpha + eA
    log Z = zeta + gZ + rho c + alpha + eZ
    S     = exp(-B - Z - Theta H)      Sn = S[calf]^(1/4)      P = exp(-exp(eta + rho (c + eD))) x fertility
    """
    xp, p = biology.youth.__array_namespace__(), biology.parameters
    crowding = xp.exp(now.crowding_rise) * p.crowding * abundance / 1000
    on_young, on_all = crowding + now.heat + now.young_effect, now.added_hazard + now.all_ages_effect
    baseline = xp.exp(biology.log_hazard + biology.youth * on_young) * (now.baseline_factor * xp.exp(on_all))
    dystocia = now.dystocia_factor * xp.exp(
        LOG_HAZARD_FLOOR + p.dystocia_hazard + p.crowding_on_mothers * crowding + now.added_hazard + now.dystocia_effect
    )
    # Exponentials take most of the time, so the three states of an adult female share theirs.
    females, males = _surviving(baseline), _surviving(baseline[s.ADULT_CLASSES] * xp.exp(p.male_hazard))
    adults = females[s.ADULT_CLASSES]
    survival = xp.concat([females, adults * _surviving(dystocia), adults, males])
    newborns = xp.exp(-baseline[0] / 4)
    if now.hunting is not None:
        escaping = _surviving(s.SELECTIVITY * now.hunting)
        survival, newborns = survival * escaping, newborns * xp.sqrt(xp.sqrt(escaping[0]))
    conceiving = xp.exp(-xp.exp(p.pregnancy_hazard + p.crowding_on_mothers * (crowding + now.young_effect)))
    pregnancy = s.FERTILITY.astype(conceiving.dtype) * conceiving
    return Rates(baseline, dystocia, survival, _graduation(survival, growth), pregnancy, newborns)


def _surviving(hazard: AnyArray) -> AnyArray:
    xp = hazard.__array_namespace__()
    return xp.exp(-xp.minimum(hazard, MAX_HAZARD))


def _graduation(survival: AnyArray, growth: AnyArray) -> AnyArray:
    """G = 1 / (1 + q + ... + q^(D-1)), with q = lambda / S. For D = 8 the sum is (1 + q)(1 + q^2)(1 + q^4)."""
    q = _SPANS_4 * (growth / survival)
    squared = q * q
    return _HAS_NEXT_CLASS / ((1 + q) * (1 + squared) * (1 + _SPANS_8 * squared * squared))


def next_stages(stages: AnyArray, rates: Rates) -> AnyArray:
    """Return next year's animals, [stage, case], after they survive, move up a class and change reproductive state."""
    xp = stages.__array_namespace__()
    survivors = stages * rates.survival

    def shifted(staying: AnyArray, moving: AnyArray) -> AnyArray:
        return staying + xp.concat([xp.zeros_like(moving[:1]), moving[:-1]])

    moving = survivors * rates.graduation
    staying = survivors - moving
    # Each block's oldest class has nowhere to go, so one shift serves all. It makes every new adult an available female.
    aged = shifted(staying, moving)
    new_males = _YOUNGEST_ADULTS * (moving[s.JUVENILES.stop - 1] / 2)
    conceived = shifted(staying[s.AVAILABLE] * rates.pregnancy, moving[s.AVAILABLE] * rates.pregnancy)
    mothers = aged[s.PREGNANT] * rates.newborn_survival
    available = aged[s.AVAILABLE] - new_males - conceived + (aged[s.PREGNANT] - mothers) + aged[s.WITH_CALF]
    calves = mothers.sum(axis=0, keepdims=True)
    return xp.concat([calves, aged[1 : s.JUVENILES.stop], available, conceived, mothers, aged[s.MALES] + new_males])


def step(biology: Biology, now: Conditions, stages: AnyArray, growth: AnyArray) -> tuple[AnyArray, AnyArray]:
    """Return the next year's stages, and the growth that led to them. `growth` is the previous year's lambda."""
    xp = stages.__array_namespace__()
    abundance = stages.sum(axis=0)
    following = next_stages(stages, vital_rates(biology, now, abundance, growth))
    return following, following.sum(axis=0) / xp.maximum(abundance, TINY)
