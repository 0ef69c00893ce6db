"""One look for Plotly and Altair: Okabe and Ito's colour-blind-safe hues, legible on light and dark."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from babel.numbers import get_decimal_symbol, get_group_symbol

from marmam_ui.i18n.translation import locale
from marmam_ui.wording.blocks import Table

BLUE = "#1f83c4"
ORANGE = "#d98e00"
GREEN = "#009e73"
RED = "#d55e00"
PURPLE = "#cc79a7"
GREY = "#808495"
SERIES = (ORANGE, GREEN, PURPLE, RED, BLUE)
STANDINGS = {"meets": BLUE, "depends": GREY, "short": RED}
FONT_SIZE = 14


@dataclass(frozen=True)
class Chart:
    """A Plotly figure or a Vega-Lite specification, what it shows in a sentence, and its data for downloading."""

    drawing: dict[str, Any]
    description: str
    data: Table
    # For a Plotly figure, which only a browser can draw: the same chart as Vega-Lite, at a width and height.
    redraw: Callable[[int, int], dict[str, Any]] | None = None

    @property
    def is_plotly(self) -> bool:
        """Whether the drawing is a Plotly figure, and not a Vega-Lite specification."""
        return "layout" in self.drawing

    def for_print(self, width: int, height: int) -> dict[str, Any]:
        """Return the chart as Vega-Lite, with a plotting area of this size in pixels."""
        if self.redraw:
            return self.redraw(width, height)
        return {**self.drawing, "width": width, "height": height}


def round_up(value: float) -> float:
    """Round up to a number that looks natural at the end of an axis or a slider, and is at least 1."""
    unit = max(10 ** math.floor(math.log10(max(value, 1))) / 2, 1)
    return float(math.ceil(max(value, 1) / unit) * unit)


def translucent(colour: str, opacity: float) -> str:
    """Return a "#rrggbb" colour as CSS's "rgba(...)", with an opacity from 0 to 1."""
    red, green, blue = bytes.fromhex(colour[1:])
    return f"rgba({red},{green},{blue},{opacity})"


def plotly_layout(height: int) -> dict[str, Any]:
    """Return the layout that Plotly figures share, at a height in pixels.

    Dragging is off, so that a finger scrolls the page and not the chart.
    """
    return {
        "height": height,
        "margin": {"l": 0, "r": 8, "t": 8, "b": 0},
        "separators": get_decimal_symbol(locale()) + get_group_symbol(locale()),
        "font": {"size": FONT_SIZE},
        "legend": {
            "orientation": "h",
            "yanchor": "bottom",
            "y": 1.01,
            "x": 0,
            "font": {"size": 13},
            "traceorder": "normal",
        },
        "hovermode": "x unified",
        "dragmode": False,
    }


def plotly_axis(title: str, **options: Any) -> dict[str, Any]:
    """Return a Plotly axis that cannot be zoomed. `options` are further settings, by Plotly's names."""
    font = {"size": FONT_SIZE}
    return {"title": {"text": title, "font": font}, "tickfont": font, "fixedrange": True, "automargin": True, **options}
