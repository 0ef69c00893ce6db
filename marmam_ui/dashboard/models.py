"""Each model's own part of the home page and the refit page."""

import importlib
from typing import Any, Protocol, cast

from marmam_core.catalogue import model_package
from marmam_core.stocks.definition import Stock


class Overview(Protocol):
    def card(self, assessment: Any) -> None:
        """The headline figures, for the list of stocks."""

    def details(self, assessment: Any) -> None:
        """What the home page shows for the chosen stock, with its briefing."""


class Editor(Protocol):
    def edit(self, stock: Any) -> Stock:
        """Widgets that start from `stock`; returns it as edited."""

    def compare(self, shipped: Any, own: Any) -> None:
        """The viewer's fit against the shipped one."""


def overview(model: str) -> Overview:
    return cast(Overview, importlib.import_module(f"{__package__}.{model_package(model)}.overview"))


def editor(model: str) -> Editor:
    return cast(Editor, importlib.import_module(f"{__package__}.{model_package(model)}.editor"))
