"""Each model's own part of the home page and the refit page."""

import importlib
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Protocol, cast

from marmam_core.catalogue import model_package
from marmam_core.stocks.definition import Stock
from marmam_ui.dashboard.allocation import overview as allocation
from marmam_ui.dashboard.beluga import overview as beluga
from marmam_ui.dashboard.production import overview as production
from marmam_ui.dashboard.viability import overview as viability
from marmam_ui.i18n import N_
from marmam_ui.wording import glance


@dataclass(frozen=True)
class Overview:
    glance: Callable[[Any], glance.Glance]
    headline: Callable[[Any], None]
    details: Callable[[Any], None]
    page: str
    invitation: str


MODELS = {
    "surplus-production": Overview(
        production.at_a_glance, production.headline, production.details, "harvest", N_("Try a catch")
    ),
    "catch-allocation": Overview(
        glance.allocation, allocation.headline, allocation.details, "quotas", N_("Try quotas")
    ),
    "beluga-stages": Overview(glance.beluga, beluga.headline, beluga.details, "beluga", N_("Explore its future")),
    "viability": Overview(
        glance.viability, viability.headline, viability.details, "viability", N_("Explore its future")
    ),
}


class Editor(Protocol):
    def edit(self, stock: Any) -> Stock:
        """Widgets that start from `stock`; returns it as edited."""

    def compare(self, shipped: Any, own: Any) -> None:
        """The viewer's fit against the shipped one."""


def of(stock: Stock) -> Overview:
    return MODELS[stock.info.model]


def editor(model: str) -> Editor:
    return cast(Editor, importlib.import_module(f"{__package__}.{model_package(model)}.editor"))
