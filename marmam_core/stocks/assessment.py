"""A stock together with its fit: what the pages, the command line and notebooks ask questions of."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, ClassVar, Self

from marmam_core import phrases
from marmam_core.advice.pbr import CatchLimit
from marmam_core.arrays import Floats
from marmam_core.inference.posterior import Diagnostics, Posterior, summarise
from marmam_core.messages import Message
from marmam_core.stocks.check import Check
from marmam_core.stocks.definition import Stock
from marmam_core.stocks.hunted import HuntedStock, Tally
from marmam_core.stocks.model import Origin, model_named


@dataclass(frozen=True)
class RecentCatch:
    """The mean yearly landed catch of some recent years."""

    landed: float
    first_year: int
    last_year: int
    # The years behind the mean, in order. They may have gaps, so the first and last alone do not name them.
    years: tuple[int, ...]

    @classmethod
    def of(cls, landed: float, years: Sequence[int]) -> Self:
        """Return the mean `landed` of those years, which are in order."""
        return cls(landed, years[0], years[-1], tuple(years))


@dataclass(frozen=True)
class Advice:
    """The catch limit of one management unit, with what is needed to read it."""

    id: str
    name: str
    year: int
    origin: Origin
    limit: CatchLimit
    recovery_factor_source: str
    # Whether the loss factor comes from the model's prior on losses, and is not a stated one.
    loss_factor_is_fitted: bool = False
    recent_catch: RecentCatch | None = None
    note: str = ""
    is_factor_chosen: bool = False
    has_own_rmax: bool = False
    # Whether the stock is hunted among others, so that its limit and catch are only a part of what is landed.
    is_mixed: bool = False


@dataclass(frozen=True, eq=False)
class Assessment(ABC):
    """A stock together with its fit. Each model subclasses this.

    Attributes:
        stock: The data and priors.
        posterior: The fit's draws, or None for a model that needs no fit.
        origin: "published" as printed, "recomputed" here from the source's inputs, or the user's "own".
    """

    # Whether the entries of `advice` are separate stocks, or other estimates of one stock.
    advice_adds_up: ClassVar[bool] = False

    stock: Stock
    posterior: Posterior | None
    origin: Origin

    @property
    def diagnostics(self) -> Diagnostics | None:
        """How well the sampler did, or None for a model that needs no fit."""
        return self.posterior.diagnostics if self.posterior else None

    @property
    def year(self) -> int:
        """The year that the limit and the status are for."""
        return self.stock.final_year

    @property
    def is_carried(self) -> bool:
        """Whether that year lies beyond the fit."""
        return self.year > self.stock.final_year

    @property
    def carried_by(self) -> dict[str, Any]:
        """For an outlook, the choices of a request that lead to it from the fit."""
        return {}

    def with_choices(self, recovery_factor: float | None = None, rmax: float | None = None) -> Any:
        """Return the same fit, in its own last year, with the user's terms in its PBR.

        Args:
            recovery_factor: From 0.1 to 1. None leaves it as it is.
            rmax: The maximum growth rate, a year. None leaves it as it is.
        """
        stock = self.stock if recovery_factor is None else self.stock.with_recovery_factor(recovery_factor)
        stock = stock if rmax is None else stock.with_rmax(rmax)
        return self if stock is self.stock and not self.carried_by else stock.assess(self.posterior, self.origin)

    def since_the_fit(self, deaths: Iterable[Tally], landed_so_far: Iterable[Tally] = ()) -> Any:
        """Return the same fit of a hunted stock, told of the other deaths and open seasons from its last year on.

        Args:
            deaths: The deaths outside the hunt. Those before the fit's last year are ignored.
            landed_so_far: The animals landed in seasons that are still open.
        """
        assert isinstance(self.stock, HuntedStock)
        stock = self.stock.since_the_fit(deaths, landed_so_far)
        return self if stock is self.stock else stock.assess(self.posterior, self.origin)

    @abstractmethod
    def parameters(self) -> dict[str, Floats]:
        """Return the draws of each reported parameter, by name, each as [draw]."""

    def readable_parameters(self) -> dict[str, Floats]:
        """Return the draws of `parameters` in the units that people read."""
        return self.parameters()

    @abstractmethod
    def advice(self) -> tuple[Advice, ...]:
        """Return the catch limit of each management unit, the leading one first, or none where PBR does not apply."""

    def checks(self, folder: Path) -> list[Check]:
        """Compare with the published results kept in the stock's folder, those that are `UNCHECKED` too."""
        return model_named(self.stock.info.model).compare(self, folder)

    @property
    def failure(self) -> Message | None:
        """What to say if the fit failed its checks, or None if it did not."""
        if self.diagnostics is None or self.diagnostics.reliable:
            return None
        failed = Message(
            "This fit failed its checks: {problems}. Do not base a decision on its figures.",
            problems=tuple(self.diagnostics.problems),
        )
        return phrases.sentences(failed, *self.remedies())

    def remedies(self) -> list[Message]:
        """Return what to try after a failed fit."""
        return []

    def data_end(self) -> Message:
        """Return a sentence on when the data end."""
        return Message("Data end in {year}.", year=self.stock.data_end_year)

    def data_caveats(self) -> list[Message]:
        """Return the caveats that follow from the data as they are now, beside those of `stock.toml`."""
        return []

    def last_surveys(self) -> dict[str, int]:
        """Return the year of the last survey behind each limit, by the name of its part.

        A whole stock's name is empty.
        """
        return {}

    def summary(self) -> dict[str, Any]:
        """Return the parameters' means and quantiles and the diagnostics, as `marmam summary --json` prints them."""
        found = self.diagnostics
        return {
            "stock": self.stock.info.id,
            "variant": self.stock.variant,
            "origin": self.origin,
            "final_year": self.stock.final_year,
            "seed": self.posterior.seed if self.posterior else None,
            "parameters": {name: summarise(draws) for name, draws in self.parameters().items()},
            "diagnostics": found
            and {"reliable": found.reliable, **found.model_dump(), "problems": [str(p) for p in found.problems]},
        }
