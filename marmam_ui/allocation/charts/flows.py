"""Where the removals come from: bands from the stocks to the hunts. The names are axis labels, so no band can cross one."""

import textwrap
from collections.abc import Sequence
from html import escape
from itertools import cycle
from typing import Any

import numpy as np

from marmam_core.allocation.board import Outcome
from marmam_core.arrays import Floats
from marmam_ui.allocation.wording.quotas import signed
from marmam_ui.charts import theme
from marmam_ui.charts.theme import Chart
from marmam_ui.i18n import _, numbers, say
from marmam_ui.wording.blocks import Table

# Red is kept for the stocks that fall short.
STOCK_COLOURS = (theme.BLUE, theme.GREEN, theme.PURPLE, theme.ORANGE, "#56b4e9", "#7a68b8", "#a3a33a")
# Thinner flows, in animals a year, are left out of the drawing but not of its data.
THINNEST = 0.05
# In pixels: all bands together, a line of a name, and the space between two ends.
ALL_BANDS, LINE_HEIGHT, GAP = 420, 15, 7
# Characters in a line of a stock's and of a hunt's name, so that a phone has room for the bands.
STOCK_WIDTH, HUNT_WIDTH = 12, 22
END_WIDTH = 0.04
ALONG = np.linspace(0, 1, 17)


def flow_table(outcome: Outcome) -> Table:
    """Return the removals a year from each stock by each hunt, with a row for each pair that has any."""
    group = outcome.group
    rows = [
        [_(group.stocks[stock].name), say(group.hunts[hunt].name), float(outcome.flows[hunt, stock])]
        for stock, hunt in np.argwhere(outcome.flows.T > 0)
    ]
    return Table([_("Stock"), _("Hunt"), _("Removals a year")], rows)


def wrapped(name: str, width: int) -> list[str]:
    """Break a name between words into lines of about `width` characters. A longer word stays whole."""
    return textwrap.wrap(name, width, break_long_words=False)


def as_label(lines: Sequence[str]) -> str:
    """Join lines into one Plotly label, with their HTML escaped."""
    return "<br>".join(escape(line, quote=False) for line in lines)


def flow_chart(outcome: Outcome) -> Chart:
    """Draw a band from each stock to each hunt, as wide as its yearly removals.

    At least one flow must reach `THINNEST`.
    """
    group, flows = outcome.group, np.where(outcome.flows >= THINNEST, outcome.flows, 0)
    stocks = np.flatnonzero(flows.any(axis=0))
    # Each hunt stands by the stocks that it takes from, so that fewer bands cross.
    hunts = sorted(np.flatnonzero(flows.any(axis=1)), key=lambda j: np.average(range(flows.shape[1]), weights=flows[j]))
    removals = flows[np.ix_(hunts, stocks)]
    widths = removals * ALL_BANDS / removals.sum()
    shown, palette = [outcome.stocks[i] for i in stocks], list(zip(outcome.stocks, cycle(STOCK_COLOURS)))
    colours = [theme.RED if outcome.stocks[i].standing == "short" else palette[i][1] for i in stocks]
    left = [wrapped(signed(_(each.stock.name), each), STOCK_WIDTH) for each in shown]
    right = [wrapped(say(group.hunts[j].name), HUNT_WIDTH) for j in hunts]
    sides = (left, widths.sum(axis=0)), (right, widths.sum(axis=1))
    height = max(float((_slots(*side) + GAP).sum()) for side in sides)
    starts, ends = (_tops(*side, height) for side in sides)

    traces, blocks = [], []
    for j, i in np.argwhere(widths > 0):
        top = starts[i] + widths[:j, i].sum(), ends[j] + widths[j, :i].sum()
        traces.append(_band(*top, max(widths[j, i], 0.6), theme.translucent(colours[i], 0.4)))
        names = f"{_(shown[i].stock.name)} → {say(group.hunts[hunts[j]].name)}"
        traces[-1]["text"] = as_label([names, numbers.decimal(removals[j, i], 1)])
    for x, tops, (_names, sizes), hues in (
        (-END_WIDTH, starts, sides[0], colours),
        (1, ends, sides[1], cycle([theme.GREY])),
    ):
        blocks += [
            {
                "type": "rect",
                "x0": x,
                "x1": x + END_WIDTH,
                "y0": top,
                "y1": top + max(size, 1),
                "fillcolor": hue,
                "line": {"width": 0},
            }
            for top, size, hue in zip(tops.tolist(), sizes.tolist(), hues, strict=False)
        ]
    traces.append({"x": [None], "y": [None], "yaxis": "y2"})  # an axis with no trace is not drawn
    layout = theme.plotly_layout(round(height) + 8) | {
        "hovermode": "closest",
        "showlegend": False,
        "shapes": blocks,
        "xaxis": {"visible": False, "fixedrange": True, "range": [-END_WIDTH, 1 + END_WIDTH]},
        "yaxis": _names_axis(*sides[0], starts, height),
        "yaxis2": _names_axis(*sides[1], ends, height) | {"overlaying": "y", "side": "right"},
    }
    return Chart(
        {"data": traces, "layout": layout}, _("Removals flowing from each stock to each hunt"), flow_table(outcome)
    )


def _slots(names: Sequence[Sequence[str]], sizes: Floats) -> Floats:
    return np.maximum(sizes, [LINE_HEIGHT * len(lines) for lines in names])


def _tops(names: Sequence[Sequence[str]], sizes: Floats, height: float) -> Floats:
    """Each end is centred in a slot that also holds its name, and the slots fill the height."""
    slots = _slots(names, sizes)
    slots = slots + (height - slots.sum()) / len(slots)
    return np.asarray(np.cumsum(slots) - (slots + sizes) / 2)


def _band(start: float, end: float, width: float, colour: str) -> dict[str, Any]:
    upper = start + (end - start) * ALONG**2 * (3 - 2 * ALONG)
    outline = {
        "x": [*ALONG.tolist(), *ALONG[::-1].tolist()],
        "y": np.append(upper, upper[::-1] + width).round(1).tolist(),
    }
    return outline | {"mode": "none", "fill": "toself", "fillcolor": colour, "hoveron": "fills", "hoverinfo": "text"}


def _names_axis(names: Sequence[Sequence[str]], sizes: Floats, tops: Floats, height: float) -> dict[str, Any]:
    return {
        "range": [height, 0],
        "tickmode": "array",
        "tickvals": (tops + sizes / 2).round(1).tolist(),
        "ticktext": list(map(as_label, names)),
        "tickfont": {"size": 12},
        "showgrid": False,
        "zeroline": False,
        "fixedrange": True,
        "automargin": True,
    }
