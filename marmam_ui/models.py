"""Each model's interface: its card, its stock's page, its editor, its briefing and its own page."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Generic, Protocol, TypeVar

from marmam_core.allocation.assessment import AllocationAssessment
from marmam_core.beluga.assessment import BelugaAssessment
from marmam_core.production.outlook import Outlook
from marmam_core.stocks.definition import Stock
from marmam_core.viability.assessment import ViabilityAssessment
from marmam_ui.allocation import briefing as allocation
from marmam_ui.allocation.dashboard import editor as allocation_editor
from marmam_ui.allocation.dashboard import overview as allocation_overview
from marmam_ui.beluga import briefing as beluga
from marmam_ui.beluga.dashboard import editor as beluga_editor
from marmam_ui.beluga.dashboard import overview as beluga_overview
from marmam_ui.briefing.content import Writer
from marmam_ui.i18n import N_
from marmam_ui.production.briefing import case as production
from marmam_ui.production.dashboard import editor as production_editor
from marmam_ui.production.dashboard import overview as production_overview
from marmam_ui.viability import briefing as viability
from marmam_ui.viability.dashboard import overview as viability_overview
from marmam_ui.wording import glance

A = TypeVar("A", contravariant=True)


class Overview(Protocol[A]):
    def headline(self, assessment: A, /) -> None:
        """The figures that lead the stock's page."""

    def details(self, assessment: A, /) -> None:
        """The rest of that page, with the briefing."""


class Editor(Protocol[A]):
    def edit(self, stock: Any, /) -> Stock:
        """Widgets that start from `stock`; returns it as edited."""

    def compare(self, earlier: A, own: A, /) -> None:
        """The viewer's fit against the earlier one."""


@dataclass(frozen=True)
class Interface(Generic[A]):
    glance: Callable[[A], glance.Glance]
    overview: Overview[A]
    # None for a model that needs no fit.
    editor: Editor[A] | None
    briefing: Writer[A, Any]
    # The script of `pages/` that the card leads to, and the words on its button.
    page: str
    invitation: str


INTERFACES: dict[str, Interface[Any]] = {
    "surplus-production": Interface[Outlook](
        production_overview.at_a_glance,
        production_overview,
        production_editor,
        production,
        "harvest",
        N_("Try a catch"),
    ),
    "catch-allocation": Interface[AllocationAssessment](
        glance.allocation, allocation_overview, allocation_editor, allocation, "quotas", N_("Try quotas")
    ),
    "beluga-stages": Interface[BelugaAssessment](
        glance.beluga, beluga_overview, beluga_editor, beluga, "beluga", N_("Explore its future")
    ),
    "viability": Interface[ViabilityAssessment](
        glance.viability, viability_overview, None, viability, "viability", N_("Explore its future")
    ),
}


def of(stock: Stock) -> Interface[Any]:
    return INTERFACES[stock.info.model]
