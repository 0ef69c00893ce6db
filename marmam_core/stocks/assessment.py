"""A stock together with its fit: what the pages, the command line and notebooks ask questions of."""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, ClassVar, Literal

from marmam_core.advice.pbr import CatchLimit
from marmam_core.arrays import Floats
from marmam_core.inference.posterior import Diagnostics, Posterior, summarise
from marmam_core.messages import Message
from marmam_core.stocks.definition import Stock

# As printed in the source; refitted here from the source's inputs; or fitted by the user.
Origin = Literal["published", "recomputed", "own"]
# The tolerance of a published figure that is shown beside ours, and held to nothing.
UNCHECKED = math.inf


@dataclass(frozen=True)
class RecentCatch:
    """The mean yearly landed catch over a span of years."""

    landed: float
    first_year: int
    last_year: int


@dataclass(frozen=True)
class Advice:
    """The catch limit of one management unit, with what is needed to read it."""

    id: str
    name: str
    year: int
    origin: Origin
    limit: CatchLimit
    recovery_factor_source: str
    loss_factor_is_fitted: bool = False
    recent_catch: RecentCatch | None = None
    note: str = ""


@dataclass(frozen=True)
class Check:
    """A published figure against ours. `tolerance` is the largest accepted gap, in the figure's own unit."""

    stock: str
    quantity: Message
    published: float
    computed: float
    tolerance: float
    # Whether a choice of ours was made so that this figure would agree.
    calibrated: bool = False
    # Whether the gap is a known miss that the tolerance admits.
    known_gap: bool = False

    @property
    def passed(self) -> bool:
        return abs(self.computed - self.published) <= self.tolerance

    @property
    def is_checked(self) -> bool:
        return self.tolerance != UNCHECKED

    def able_to_fail(self) -> "Check":
        """A gap as wide as the figure would pass a result of zero, so it narrows to half of the figure.

        A result that is too large for that, but within the wide gap, is a known gap.
        """
        if not (self.is_checked and self.tolerance >= abs(self.published) > 0):
            return self
        if self.computed / self.published > 1.5:
            return replace(self, known_gap=True)
        return replace(self, tolerance=abs(self.published) / 2)


@dataclass(frozen=True, eq=False)
class Assessment(ABC):
    # Whether the entries of `advice` are separate stocks, or other estimates of one stock.
    advice_adds_up: ClassVar[bool] = False

    stock: Stock
    posterior: Posterior | None
    origin: Origin

    @property
    def diagnostics(self) -> Diagnostics | None:
        return self.posterior.diagnostics if self.posterior else None

    @abstractmethod
    def parameters(self) -> dict[str, Floats]:
        """The draws of each reported parameter."""

    @abstractmethod
    def advice(self) -> tuple[Advice, ...]:
        """One entry for each management unit, the leading one first; none where PBR does not apply."""

    @abstractmethod
    def checks(self, folder: Path) -> list[Check]:
        """Compare with the published results kept in the stock's folder, those that are `UNCHECKED` too."""

    def last_surveys(self) -> dict[str, int]:
        """The year of the last survey behind each limit, by the name of its part. A whole stock's name is empty."""
        return {}

    def summary(self) -> dict[str, Any]:
        """What `marmam summary --json` prints."""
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
