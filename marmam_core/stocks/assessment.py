"""A stock together with its fit: what the pages, the command line and notebooks ask questions of."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from pathlib import Path
from typing import Any, ClassVar

from marmam_core.advice.pbr import CatchLimit
from marmam_core.arrays import Floats
from marmam_core.inference.posterior import Diagnostics, Posterior, summarise
from marmam_core.stocks.check import Check
from marmam_core.stocks.definition import Stock
from marmam_core.stocks.model import Origin, model_named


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

    def checks(self, folder: Path) -> list[Check]:
        """Compare with the published results kept in the stock's folder, those that are `UNCHECKED` too."""
        return model_named(self.stock.info.model).compare(self, folder)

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
