"""Each model's own part of the home page and the refit page."""

import importlib
from typing import Any, Protocol, cast

from marmam_core.stocks.definition import Stock

# The `model` of a stock.toml, and the package that holds its `overview` and `editor` modules.
PACKAGES = {
    "surplus-production": "marmam_ui.dashboard.production",
    "catch-allocation": "marmam_ui.dashboard.allocation",
    "beluga-stages": "marmam_ui.dashboard.beluga",
    "viability": "marmam_ui.dashboard.viability",
}


class Overview(Protocol):
    def card(self, assessment: Any) -> None:
        """The headline figures, for the list of stocks."""

    def details(self, assessment: Any) -> None:
        """What the home page shows for the chosen stock."""


class Editor(Protocol):
    def edit(self, stock: Any) -> Stock:
        """Widgets that start from `stock`; returns it as edited."""

    def compare(self, shipped: Any, own: Any) -> None:
        """The viewer's fit against the shipped one."""


def overview(model: str) -> Overview:
    return cast(Overview, importlib.import_module(f"{PACKAGES[model]}.overview"))


def editor(model: str) -> Editor:
    return cast(Editor, importlib.import_module(f"{PACKAGES[model]}.editor"))
