"""Where the removals come from: a flow diagram, and a map drawn on plain axes so that it needs no internet."""

import math
import textwrap
from collections.abc import Sequence
from html import escape
from itertools import cycle
from typing import Any

import numpy as np

from marmam_core.allocation.board import Outcome
from marmam_core.allocation.folder import Outline
from marmam_core.allocation.parts import Place
from marmam_ui.charts import theme
from marmam_ui.charts.theme import Chart
from marmam_ui.i18n import _, numbers, say
from marmam_ui.wording.blocks import Table

# Red is kept for the stocks that fall short.
STOCK_COLOURS = (theme.BLUE, theme.GREEN, theme.PURPLE, theme.ORANGE, "#56b4e9", "#7a68b8", "#a3a33a")
# Thinner flows, in animals a year, are left out of the drawings but not of their data.
THINNEST = 0.05
# Degrees of latitude around the outermost places.
MAP_MARGIN = (2.4, 1.3)
LABEL_WIDTH = 12


def flow_table(outcome: Outcome) -> Table:
    group = outcome.group
    rows = [
        [_(group.stocks[stock].name), say(group.hunts[hunt].name), float(outcome.flows[hunt, stock])]
        for stock, hunt in np.argwhere(outcome.flows.T > 0)
    ]
    return Table([_("Stock"), _("Hunt"), _("Removals a year")], rows)


def flow_chart(outcome: Outcome) -> Chart:
    group, flows = outcome.group, outcome.flows
    colours = [own if each.meets else theme.RED for each, own in zip(outcome.stocks, cycle(STOCK_COLOURS))]
    names = [_(each.stock.name) + ("" if each.meets else " ▼") for each in outcome.stocks]
    names += [say(hunt.name) for hunt in group.hunts]
    hunts, stocks = np.nonzero(flows >= THINNEST)
    diagram = {
        "type": "sankey",
        "arrangement": "fixed",
        "valueformat": ",.1f",
        "textfont": {"size": 13, "shadow": "none"},
        "node": {
            "label": [escape(name, quote=False) for name in names],
            "color": colours + [theme.GREY] * len(group.hunts),
            "pad": 15,
            "thickness": 14,
            "line": {"width": 0},
            "hovertemplate": "%{label}<extra>%{value}</extra>",
        },
        "link": {
            "source": stocks.tolist(),
            "target": (len(group.stocks) + hunts).tolist(),
            "value": flows[hunts, stocks].tolist(),
            "color": [theme.translucent(colours[stock], 0.35) for stock in stocks],
            "hovertemplate": "%{source.label} → %{target.label}<extra>%{value}</extra>",
        },
    }
    layout = theme.plotly_layout(760) | {"hovermode": "closest", "margin": {"l": 2, "r": 2, "t": 12, "b": 16}}
    return Chart(
        {"data": [diagram], "layout": layout}, _("Removals flowing from each stock to each hunt"), flow_table(outcome)
    )


class _Projection:
    """Azimuthal equidistant, from the North Pole. The unit is a degree of latitude."""

    def __init__(self, places: Sequence[Place]) -> None:
        longitudes = [place.longitude for place in places]
        self.meridian = (min(longitudes) + max(longitudes)) / 2

    def __call__(self, longitude: float, latitude: float) -> tuple[float, float]:
        angle = math.radians(longitude - self.meridian)
        return round((90 - latitude) * math.sin(angle), 2), round((latitude - 90) * math.cos(angle), 2)

    def of(self, places: Sequence[Place]) -> dict[str, Any]:
        x, y = zip(*(self(place.longitude, place.latitude) for place in places), strict=True)
        return {"x": x, "y": y}


def map_chart(outcome: Outcome, coast: Sequence[Outline]) -> Chart:
    group = outcome.group
    places = [*group.stocks, *group.communities]
    project = _Projection(places)
    land = [point for shape in coast for point in (*(project(*corner) for corner in shape), (None, None))]
    traces: list[dict[str, Any]] = [
        {"x": [x for x, _y in land], "y": [y for _x, y in land], "mode": "none", "fill": "toself"}
        | {"fillcolor": theme.translucent(theme.GREY, 0.24), "hoverinfo": "skip", "showlegend": False},
        *_routes(outcome, project),
        *_markers(outcome, project),
    ]
    layout: dict[str, Any] = theme.plotly_layout(680) | {"hovermode": "closest"}
    for (axis, values), margin in zip(project.of(places).items(), MAP_MARGIN, strict=True):
        span = [min(values) - margin, max(values) + margin]
        layout[f"{axis}axis"] = {"visible": False, "fixedrange": True, "range": span, "constrain": "domain"}
    layout["yaxis"] |= {"scaleanchor": "x", "constraintoward": "top"}
    layout["legend"] |= {"itemsizing": "constant"}
    return Chart(
        {"data": traces, "layout": layout},
        _("Map of the summer stocks and the communities that hunt them"),
        flow_table(outcome),
    )


def _routes(outcome: Outcome, project: _Projection) -> list[dict[str, Any]]:
    """A line from each stock to each community that takes from it, as wide as the root of the removals."""
    group, lines = outcome.group, []
    widest = max(float(outcome.flows.sum(axis=0).max()), 1)
    for community in group.communities:
        taken = outcome.flows[[hunt.community == community for hunt in group.hunts]].sum(axis=0)
        for stock, removals in zip(outcome.stocks, taken, strict=True):
            if removals >= 0.5:
                colour = theme.translucent(theme.BLUE if stock.meets else theme.RED, 0.5)
                line = {"width": 10 * math.sqrt(removals / widest), "color": colour}
                lines.append(
                    project.of([stock.stock, community])
                    | {"mode": "lines", "line": line, "hoverinfo": "skip", "showlegend": False}
                )
    return lines


def _markers(outcome: Outcome, project: _Projection) -> list[dict[str, Any]]:
    group = outcome.group
    removals = [
        sum(quota for hunt, quota in zip(group.hunts, outcome.plan.removals, strict=True) if hunt.community == place)
        for place in group.communities
    ]
    layers: list[tuple[str, list[tuple[Place, float]], str, str, int]] = [
        (name, [(each.stock, each.removals) for each in outcome.stocks if each.meets == meets], colour, symbol, 17)
        for meets, name, colour, symbol in (
            (True, _("Stock that meets the chance"), theme.BLUE, "circle"),
            (False, _("Stock that falls short"), theme.RED, "triangle-down"),
        )
    ]
    layers.append(
        (_("Hunting community"), list(zip(group.communities, removals, strict=True)), theme.ORANGE, "square", 9)
    )
    return [
        project.of([place for place, _removals in points])
        | {
            "mode": "markers+text",
            "name": name,
            "marker": {"color": colour, "symbol": symbol, "size": size},
            "text": [_wrapped(_(place.name)) for place, _removals in points],
            "textposition": [place.label_side for place, _removals in points],
            "textfont": {"size": 11} if symbol == "square" else {"size": 12, "weight": 700},
            "cliponaxis": False,
            "hoverinfo": "text",
            "hovertext": [
                escape(
                    _("{name}: {removals} removed a year", name=_(place.name), removals=numbers.animals(removed)),
                    quote=False,
                )
                for place, removed in points
            ],
        }
        for name, points, colour, symbol, size in layers
        if points
    ]


def _wrapped(name: str) -> str:
    return "<br>".join(escape(line, quote=False) for line in textwrap.wrap(name, LABEL_WIDTH))
