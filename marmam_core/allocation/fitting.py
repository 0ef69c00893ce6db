"""Fitting the stocks together: split the past hunts, fit each stock, and repeat until nothing moves."""

from dataclasses import dataclass

import numpy as np

from marmam_core.allocation.dynamics import Biology
from marmam_core.allocation.model import PARAMETERS, model, model_data
from marmam_core.allocation.objective import removal_limits
from marmam_core.allocation.parts import SummerStock
from marmam_core.allocation.sharing import CatchPrior, allocate_history, draw_availability
from marmam_core.allocation.stock import DRAWS, MAX_PASSES, AllocationStock
from marmam_core.arrays import Floats
from marmam_core.inference.posterior import QUANTILES, Diagnostics, Posterior, Progress
from marmam_core.inference.sampling import sample
from marmam_core.inference.target import Target
from marmam_core.messages import InputError, Message, about

HISTORY_DRAWS = 4000
# The iteration ends when no median trajectory moves by this share in any year.
SETTLED = 0.02
# A stock keeps its fit if its catches, summed over all years, have moved by less than this share of its
# abundance. Fitting it again would add more sampling noise than it removed error.
NEGLIGIBLE_SHIFT = 0.005
# The data hardly move these, so the proposal leaves them to their priors.
UNADAPTED = ("maturity_age", "density_shape")


@dataclass(frozen=True)
class StockFit:
    """One summer stock's fit under one split of the past hunts. `median` is its median abundance."""

    catches: CatchPrior
    sites: dict[str, Floats]
    diagnostics: Diagnostics
    median: Floats  # [year]

    def holds_for(self, catches: CatchPrior) -> bool:
        """Return whether these catches are so near the fitted ones that the stock needs no refit."""
        return self.catches.distance(catches) < NEGLIGIBLE_SHIFT * float(self.median.min())

    def draws(self) -> dict[str, Floats]:
        """Return the draws that are stored: the parameters, the final abundance and the limit on removals."""
        biology = Biology(*(self.sites[name].astype(float) for name in Biology._fields))
        limits = removal_limits(biology, tuple(self.sites["final_ages"].T.astype(float)))
        return {name: self.sites[name] for name in ("final_abundance", *PARAMETERS)} | {"removal_limit": limits}


def fit_stock(stock: SummerStock, catches: CatchPrior, first_year: int, seed: int) -> StockFit:
    """Fit one summer stock to its surveys, given the removals that were allocated to it."""
    target = Target(model, model_data(stock, catches, first_year), [("scores", (len(PARAMETERS),))])
    free = [name for name, prior in stock.active_priors.items() if not prior.is_fixed and name not in UNADAPTED]
    try:
        _scores, sites, diagnostics = sample(target, [PARAMETERS.index(name) for name in free], keep=DRAWS, seed=seed)
    except InputError as error:
        raise InputError.of(about(Message(stock.name), error.message)) from None
    return StockFit(catches, sites, diagnostics, np.median(sites["abundance"], axis=0))


def fit_together(group: AllocationStock, seed: int, progress: Progress) -> Posterior:
    """Fit all the stocks, splitting the past hunts again after each pass until their histories settle.

    The draws are [draw, stock]. Histories that have not settled after `MAX_PASSES` raise `InputError`.
    """
    # Each stock needs its own stream, or the stocks' draws would be correlated. Every pass reuses them.
    sharing_seed, *seeds = np.random.SeedSequence(seed).generate_state(1 + len(group.stocks)).tolist()
    available = draw_availability(group.hunts, group.z, HISTORY_DRAWS, np.random.default_rng(sharing_seed))
    medians = _lines_between_surveys(group)
    abundance, movements = medians[None], list[float]()
    fits: dict[int, StockFit] = {}
    while len(movements) < 2 or movements[-1] >= SETTLED:
        if len(movements) == MAX_PASSES:
            raise InputError(
                "The stocks' histories had not settled after {passes} passes. Check the surveys and priors.",
                passes=MAX_PASSES,
            )
        removals = allocate_history(group.hunted, available, abundance[:, :-1])
        removals += group.deaths_by_stock(range(group.first_year, group.final_year))
        for index, stock in enumerate(group.stocks):
            step = Message("Pass {number}: {stock}", number=len(movements) + 1, stock=Message(stock.name))
            progress(1 - 0.5 ** (len(movements) + index / len(group.stocks)), step)
            catches = CatchPrior.from_draws(removals[..., index], group.catch_shape_year - group.first_year)
            if index not in fits or not fits[index].holds_for(catches):
                fits[index] = fit_stock(stock, catches, group.first_year, seeds[index])
        abundance = np.stack([fit.sites["abundance"][:HISTORY_DRAWS] for fit in fits.values()], axis=2).astype(float)
        previous, medians = medians, np.stack([fit.median for fit in fits.values()], axis=1)
        movements.append(float(np.abs(medians / previous - 1).max()))
    return _posterior(group, list(fits.values()), movements, seed)


def _lines_between_surveys(group: AllocationStock) -> Floats:
    """[year, stock]: the first guess of abundance."""
    years = np.arange(group.first_year, group.final_year + 1)
    lines = [np.interp(years, [s.year for s in own.counts], [s.estimate for s in own.counts]) for own in group.stocks]
    return np.stack(lines, axis=1)


def _posterior(group: AllocationStock, fits: list[StockFit], movements: list[float], seed: int) -> Posterior:
    """Join the stocks' fits into one posterior, with draws as [draw, stock] and the worst stock's diagnostics."""
    each = [fit.draws() for fit in fits]
    draws = {name: np.stack([own[name] for own in each], axis=1).astype(np.float32) for name in each[0]}
    levels = [float(np.median(fit.sites["catch_level"])) for fit in fits]
    extras = {
        "abundance_quantiles": [np.quantile(fit.sites["abundance"], list(QUANTILES.values()), axis=0) for fit in fits],
        "removals": [fit.catches.at(level) for fit, level in zip(fits, levels, strict=True)],
        "effective_draws": [fit.diagnostics.min_ess for fit in fits],
        "movements": movements,
    }
    judged = [fit.diagnostics for fit in fits]
    diagnostics = Diagnostics(
        sampler="smc" if any(each.sampler == "smc" for each in judged) else "weighted",
        min_ess=min(each.min_ess for each in judged),
        limit_ess=min(each.limit_ess or each.min_ess for each in judged),
        pareto_k=max((each.pareto_k for each in judged if each.pareto_k is not None), default=None),
    )
    return Posterior(draws, diagnostics, seed, group.fingerprint(), {name: np.array(v) for name, v in extras.items()})
