"""What the shared pages ask of a model. Each model's `dashboard/interface.py` fills it in."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Generic, Protocol, TypeVar, cast

from marmam_core.advice.pbr import CatchLimit
from marmam_core.records.record import Record
from marmam_core.stocks.assessment import Advice
from marmam_core.stocks.definition import Stock
from marmam_ui import models
from marmam_ui.briefing.content import Writer
from marmam_ui.wording.glance import Glance

R = TypeVar("R", contravariant=True)


class Overview(Protocol[R]):
    """A model's part of the page “The stock in detail”."""

    def headline(self, result: R, /) -> None:
        """Draw the figures that lead the stock's page."""

    def details(self, result: R, /) -> None:
        """Draw the rest of the stock's page, with the briefing."""


class Editor(Protocol[R]):
    """A model's part of the page “Data and refit”."""

    def edit(self) -> None:
        """Draw the forms of the stock's inputs."""

    def edited(self) -> Stock:
        """Return the stock with all that the record holds, ready to fit."""

    def compare(self, earlier: R, own: R, /) -> None:
        """Draw the viewer's fit against the one that it replaced."""


class Links(Protocol):
    """The model's own part of an address."""

    # Whether a link to a revision that names no season is from before the model had seasons, and means the published years.
    CAME_LATE_TO_SEASONS: bool

    # The parameters that try something in place of what the record has, and never enter it unasked.
    TRIALS: tuple[str, ...]

    def is_of_record(self, name: str, /) -> bool:
        """Return whether this parameter spells out part of a record."""

    def laid_over(self, record: Record, stock: Any, /) -> Record:
        """Return the record with what the address spells out."""

    def spell(self, record: Record, stock: Any, /) -> None:
        """Write the record into the address."""

    def read(self, request: Any, stock: Any, /) -> Any:
        """Return the request with the choices that follow the viewer to every page."""

    def unnamed_season(self) -> int | None:
        """Return the season of an address that implies one without naming it."""


@dataclass(frozen=True)
class Interface(Generic[R]):
    """All that one model gives the shared pages.

    `R` is the model's result. What a model lacks is None.
    """

    glance: Callable[[R], Glance]
    overview: Overview[R]
    # The scripts of `pages/` that the menu offers besides the advice. The first is where one tries something.
    pages: tuple[str, ...]
    editor: Editor[R] | None = None
    links: Links | None = None
    # Draws the PBR calculator's answer, where the usual one would mislead.
    answer_limit: Callable[[R, Advice, CatchLimit], None] | None = None

    def pages_of(self, stock: Stock) -> tuple[str, ...]:
        """Return the pages that apply to one stock. Only one that is hunted among others has the planner."""
        return ("plan", *self.pages) if stock.shares else self.pages


def of(model: str) -> Interface[Any]:
    """Return the dashboard's interface to a model, by its name, such as "surplus-production"."""
    found: Interface[Any] = models.part(model, "dashboard.interface").INTERFACE
    return found


def writer_of(model: str) -> Writer[Any]:
    """Return the writer of a model's papers, by the model's name."""
    return cast(Writer[Any], models.part(model, "briefing.writer"))
