"""The fitted years, replayed in NumPy from each draw's parameters and yearly effects."""

from collections import deque
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from marmam_core.arrays import Floats
from marmam_core.beluga import hunt, observation
from marmam_core.beluga import stages as s
from marmam_core.beluga.dynamics import Biology, Conditions, Parameters, biology_of, step, vital_rates
from marmam_core.beluga.equilibrium import carrying_capacity, stable_stages
from marmam_core.beluga.stock import BelugaStock

# Every array has the draw on its first axis.
Draws = Mapping[str, Floats]


class State(NamedTuple):
    """The animals in each stage in one year, and the growth (lambda) that led to them."""

    stages: Floats  # [stage, draw]
    growth: Floats  # [draw]


@dataclass(frozen=True, eq=False)
class History:
    """The population's structure and vital rates in the fitted years.

    Arrays are [year, draw] from the first year, or [step, draw] from the second.
    """

    abundance: Floats  # [year, draw]
    structure: dict[str, Floats]  # shares of the population, [year, draw]
    grey_share: Floats  # [year, draw]
    young_share: Floats  # [year, draw]
    calf_survival: Floats  # [step, draw]
    adult_survival: Floats  # of females, [step, draw]
    dystocia_share: Floats  # [step, draw]
    survival_by_stage: Floats  # the mean over recent years, [stage, draw]
    pregnancy_rate: Floats  # of available females, [step, draw]
    pregnant_share: Floats  # of adult females, [year, draw]
    with_calf_share: Floats  # likewise
    carcasses_by_period: dict[range, Floats]  # expected, [sex and age class, draw]

    @property
    def carcasses(self) -> Floats:
        """The expected carcasses over all periods, as [sex and age class, draw]."""
        return np.sum(list(self.carcasses_by_period.values()), axis=0)


def biology(draws: Draws) -> Biology:
    """Return the biology of a fit, with one case for each draw."""
    return biology_of(Parameters(*(draws[name] for name in Parameters._fields)))


def heat(stock: BelugaStock, draws: Draws) -> Floats:
    """Return what temperature adds to the log hazard of the young, as [step, draw].

    Without yearly temperatures, the fit holds the effect at the centre of its stand-in.
    """
    fixed = np.full_like(draws["temperature_effect"], stock.stand_ins.temperature_effect.centre)
    return np.outer(stock.temperature_anomaly, draws["temperature_effect"] if stock.temperatures else fixed)


def current_capacity(stock: BelugaStock, draws: Draws, since: int) -> Floats:
    """Return each draw's K with today's crowding and without the added hazard, at the mean temperature from `since`."""
    recent, anomaly = stock.steps_since(stock.recent_from), stock.temperature_anomaly
    difference = anomaly[stock.steps_since(since)].mean() - anomaly[recent].mean()
    warmth = heat(stock, draws)[recent].mean(axis=0) + draws["temperature_effect"] * difference
    return carrying_capacity(biology(draws), Conditions(draws["crowding_rise"], heat=warmth))


def replay_hunt(stock: BelugaStock, draws: Draws) -> Iterator[tuple[State, Conditions, State]]:
    """Yield, for each step of the hunt, the state before it, its conditions, and the state after it."""
    fitted, lasting = biology(draws), (draws["crowding_rise"], draws["added_hazard"])
    state = _stable(fitted, Conditions(), draws["historical_capacity"], 1.0)
    risen = hunt.risen_share(len(stock.catches), stock.rise_timing)
    for share, log_hazard in zip(risen, draws["log_hunting_hazards"].T, strict=True):
        now = hunt.conditions(share, *lasting, np.exp(log_hazard))
        before, state = state, State(*step(fitted, now, *state))
        yield before, now, state


def hunt_abundance(stock: BelugaStock, draws: Draws) -> Floats:
    """Return the abundance as [year, draw], from the year before the first catch to the model's first year."""
    later = [after.stages.sum(axis=0) for _before, _now, after in replay_hunt(stock, draws)]
    return np.array([draws["historical_capacity"], *later])


def _stable(fitted: Biology, now: Conditions, abundance: Floats, growth: Floats | float) -> State:
    shares = stable_stages(vital_rates(fitted, now, abundance, growth), growth)[0]
    return State(abundance * shares / shares.sum(axis=0), np.ones_like(abundance))


def replay(stock: BelugaStock, draws: Draws) -> Iterator[tuple[State, Conditions, State]]:
    """Yield, for each fitted step, the state before it, its conditions, and the state after it."""
    fitted, lasting = biology(draws), (draws["crowding_rise"], draws["added_hazard"])
    if stock.catches:
        state = deque(replay_hunt(stock, draws), maxlen=1)[0][2]
    else:
        state = _stable(fitted, Conditions(*lasting), draws["initial_abundance"], draws["initial_growth"])
    effects = (draws[f"{name}_effects"].T for name in ("young", "all_ages", "dystocia"))
    for yearly in zip(heat(stock, draws), *effects, strict=True):
        now = Conditions(*lasting, *yearly)
        before, state = state, State(*step(fitted, now, *state))
        yield before, now, state


def final_state(stock: BelugaStock, draws: Draws) -> State:
    """Return each draw's state in the last fitted year."""
    return deque(replay(stock, draws), maxlen=1)[0][2]


def carcass_periods(stock: BelugaStock) -> list[range]:
    """Return the decades over which carcasses are summed, as in the paper's Figure 11.

    A last one of under five years joins the one before it.
    """
    first, last = min(row.year for row in stock.carcasses), stock.recent_until
    starts = [first, *(year for year in range(first + 1, last - 3) if year % 10 == 1)]
    return [range(start, stop) for start, stop in pairwise([*starts, last + 1])]


def history(stock: BelugaStock, draws: Draws) -> History:
    """Replay the fitted years, and return each draw's abundance, structure, vital rates and expected carcasses."""
    fitted, found = biology(draws), {row.year: sum(row.counts) for row in stock.carcasses}
    groups = {
        "young": s.CALVES_AND_YEARLINGS,
        "juveniles": slice(s.CALVES_AND_YEARLINGS.stop, s.JUVENILES.stop),
        "adult_females": s.ADULT_FEMALES,
        "adult_males": s.MALES,
    }

    def census(stages: Floats) -> list[Floats]:
        total = stages.sum(axis=0)
        grey = observation.grey_share(stages, draws["whitening_age"], draws["grey_detection"])
        females = stages[s.ADULT_FEMALES].sum(axis=0)
        mothers = (stages[state].sum(axis=0) / females for state in (s.PREGNANT, s.WITH_CALF))
        return [total, grey, *mothers, *(stages[group].sum(axis=0) / total for group in groups.values())]

    living: list[list[Floats]] = []
    yearly, recent_survival = [], np.zeros((len(s.AGE), 1))
    carcasses: dict[range, Floats] = dict.fromkeys(carcass_periods(stock), np.zeros(1))
    for year, (before, now, after) in zip(stock.step_years, replay(stock, draws), strict=True):
        if not living:
            living.append(census(before.stages))
        living.append(census(after.stages))
        rates = vital_rates(fitted, now, before.stages.sum(axis=0), before.growth)
        females = np.average(rates.survival[s.ADULT_FEMALES], axis=0, weights=before.stages[s.ADULT_FEMALES])
        conceiving = np.average(rates.pregnancy, axis=0, weights=before.stages[s.AVAILABLE])
        yearly.append([rates.survival[0].copy(), females, observation.dystocia_share(before.stages, rates), conceiving])
        shares = observation.carcass_shares(before.stages, rates, draws["calf_detection"])
        carcasses |= {
            period: sum_ + found.get(year, 0) * shares for period, sum_ in carcasses.items() if year in period
        }
        if stock.recent_from <= year <= stock.recent_until:
            recent_survival = recent_survival + rates.survival / (stock.recent_until - stock.recent_from + 1)
    abundance, grey, pregnant, with_calf, *structure = np.swapaxes(living, 0, 1)
    calves, adults, dystocia, pregnancy = np.swapaxes(yearly, 0, 1)
    by_group = dict(zip(groups, structure, strict=True))
    return History(
        abundance=abundance,
        structure=by_group,
        grey_share=grey,
        young_share=by_group["young"],
        calf_survival=calves,
        adult_survival=adults,
        dystocia_share=dystocia,
        survival_by_stage=recent_survival,
        pregnancy_rate=pregnancy,
        pregnant_share=pregnant,
        with_calf_share=with_calf,
        carcasses_by_period=carcasses,
    )
