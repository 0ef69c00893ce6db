"""A fit's draws and diagnostics. Nothing here needs JAX."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Literal

import numpy as np
from pydantic import BaseModel, ConfigDict, Field

from marmam_core.arrays import Floats
from marmam_core.messages import Message

QUANTILES = {"q2.5": 0.025, "q25": 0.25, "q50": 0.5, "q75": 0.75, "q97.5": 0.975}
MAX_PARETO_K = 0.7
# A catch limit rests on this quantile of abundance, so that must be known from many more draws than the rest.
NMIN_PROBABILITY = 0.2
MIN_LIMIT_ESS = 4000

# Called with the share of the work that is done, from 0 to 1, and the current step.
Progress = Callable[[float, Message], None]


def no_progress(share: float, step: Message) -> None:
    """Report nothing. This is the default `Progress`."""


class Standard(BaseModel):
    """What a fit must reach to be called reliable. It is the same for every model, and is saved with each fit."""

    model_config = ConfigDict(frozen=True)

    min_ess: float = 400
    max_r_hat: float = 1.01
    max_divergent_share: float = 0.005


class Diagnostics(BaseModel):
    """How well the sampler did. `min_ess` is the worst parameter's effective number of kept draws."""

    model_config = ConfigDict(frozen=True)

    sampler: Literal["weighted", "smc", "nuts"]
    min_ess: float
    # The effective draws behind the catch limit.
    limit_ess: float | None = Field(default=None, exclude_if=lambda size: size is None)
    standard: Standard = Standard()
    pareto_k: float | None = None
    r_hat: float | None = None
    divergent_share: float | None = None

    @property
    def problems(self) -> list[Message]:
        """A phrase for each check that the fit failed."""
        found = []
        if not self.min_ess >= self.standard.min_ess:
            found.append(
                Message(
                    "only {ess} effective draws, where {needed} are needed",
                    ess=float(int(np.nan_to_num(self.min_ess))),
                    needed=self.standard.min_ess,
                )
            )
        if self.limit_ess is not None and not self.limit_ess >= MIN_LIMIT_ESS:
            found.append(
                Message(
                    "the catch limit rests on only {ess} effective draws, where {needed} are needed",
                    ess=float(int(np.nan_to_num(self.limit_ess))),
                    needed=float(MIN_LIMIT_ESS),
                )
            )
        if self.pareto_k is not None and not self.pareto_k <= MAX_PARETO_K:
            found.append(Message("a few draws carry too much weight (Pareto k {k})", k=round(self.pareto_k, 2)))
        if self.r_hat is not None and not self.r_hat <= self.standard.max_r_hat:
            found.append(Message("the chains disagree (R-hat {r_hat})", r_hat=round(self.r_hat, 3)))
        if self.divergent_share is not None and self.divergent_share > self.standard.max_divergent_share:
            found.append(
                Message("{percent} in 100 of the steps diverged", percent=round(100 * self.divergent_share, 1))
            )
        return found

    @property
    def reliable(self) -> bool:
        """Whether the fit passed every check."""
        return not self.problems


# Rows of scores, the model's quantities for them, and diagnostics.
Sampled = tuple[Floats, dict[str, Floats], Diagnostics]


@dataclass(frozen=True, eq=False)
class Posterior:
    """Equally weighted draws, in random order.

    Every array of `draws` has the draw on its first axis. `extras` holds what a model keeps besides,
    such as quantiles of a quantity too large to keep draw by draw.
    """

    draws: Mapping[str, Floats]
    diagnostics: Diagnostics
    seed: int
    fingerprint: str = ""
    extras: Mapping[str, Floats] = field(default_factory=dict)

    def __post_init__(self) -> None:
        # One posterior is shared by every viewer.
        for array in (*self.draws.values(), *self.extras.values()):
            array.setflags(write=False)

    def __getitem__(self, name: str) -> Floats:
        return np.asarray(self.draws[name], dtype=float)

    @property
    def size(self) -> int:
        """The number of draws."""
        return len(next(iter(self.draws.values())))


def summarise(draws: Floats) -> dict[str, float]:
    """Return the mean and the `QUANTILES` of one quantity's draws."""
    quantiles = np.quantile(draws, list(QUANTILES.values()))
    return {"mean": float(np.mean(draws)), **dict(zip(QUANTILES, quantiles.tolist(), strict=True))}
