"""One look for Plotly and Altair: Okabe and Ito's colour-blind-safe hues, legible on light and dark."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from typing import Any

from babel.numbers import get_decimal_symbol, get_group_symbol

from marmam_ui.i18n import _, language
from marmam_ui.i18n.translation import locale
from marmam_ui.wording.blocks import Table

BLUE = "#1f83c4"
ORANGE = "#d98e00"
GREEN = "#009e73"
RED = "#d55e00"
PURPLE = "#cc79a7"
GREY = "#808495"
SERIES = (ORANGE, GREEN, PURPLE, RED, BLUE)
FONT_SIZE = 14


@dataclass(frozen=True)
class Chart:
    """A Plotly figure or a Vega-Lite specification, what it shows in a sentence, and its data for downloading."""

    drawing: Any
    description: str
    data: Table
    # For a Plotly figure, which only a browser can draw: the same chart as Vega-Lite, at a width and height.
    redraw: Callable[[int, int], dict[str, Any]] | None = None

    def for_print(self, width: int, height: int) -> dict[str, Any]:
        """Vega-Lite, with a plotting area of this size."""
        if self.redraw:
            return self.redraw(width, height)
        return {**self.drawing, "width": width, "height": height}


def translucent(colour: str, opacity: float) -> str:
    red, green, blue = bytes.fromhex(colour[1:])
    return f"rgba({red},{green},{blue},{opacity})"


def plotly_layout(height: int) -> dict[str, Any]:
    """Fixed axes, so that a finger scrolls the page and not the chart."""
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
    font = {"size": FONT_SIZE}
    return {"title": {"text": title, "font": font}, "tickfont": font, "fixedrange": True, "automargin": True, **options}


def vega_lite(chart: Any, datasets: dict[str, list[dict[str, Any]]], height: int) -> dict[str, Any]:
    """An Altair chart as Vega-Lite, with its named data, the shared look and the language's number formats.

    Altair's schema check and its walk over every row would take longer than the rest of a page.
    """
    specification: dict[str, Any] = chart.to_dict(validate=False)
    return specification | {"datasets": datasets, "height": height, "config": _altair_config(language())}


@cache
def _altair_config(language_code: str) -> dict[str, Any]:
    import altair as alt  # slow, and the first figures of the home page do not need it

    number = alt.NumberLocale(
        decimal=get_decimal_symbol(locale()),
        thousands=get_group_symbol(locale()),
        grouping=[3],
        currency=["", ""],
        percent=_("{number}%", number=""),
    )
    return alt.Config(
        locale=alt.Locale(number=number),
        axis=alt.AxisConfig(labelFontSize=FONT_SIZE, titleFontSize=FONT_SIZE, titleFontWeight="normal"),
        legend=alt.LegendConfig(orient="top", direction="vertical", title=None, labelFontSize=13, labelLimit=330),
    ).to_dict()
