"""A map of the stocks and the communities that hunt them, drawn on plain axes so that it needs no internet."""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from marmam_core.allocation.board import Outcome
from marmam_core.allocation.folder import Outline
from marmam_core.allocation.parts import Place
from marmam_core.arrays import Floats
from marmam_ui.allocation.charts.flows import as_label, flow_table, wrapped
from marmam_ui.allocation.charts.labels import MapLabel, Stroke, place
from marmam_ui.charts import theme
from marmam_ui.charts.theme import Chart
from marmam_ui.i18n import _, numbers

# Degrees of latitude around the outermost places.
MAP_MARGIN = np.array([2.4, 1.3])
# In pixels. The map is never drawn smaller (see board.css), and a larger one only leaves its names more room.
LEAST_SIZE = np.array([700, 680])
LEGEND_HEIGHT = 60
LABEL_WIDTH = 12
# As multiples of the font's size: a generous letter's width, and a line's height.
LETTER, LINE = 0.58, 1.3
SIDES = {"left": -1, "center": 0, "right": 1, "bottom": -1, "middle": 0, "top": 1}


class _Projection:
    """Azimuthal equidistant, from the North Pole. The unit is a pixel of the map at its least size."""

    def __init__(self, places: Sequence[Place]) -> None:
        longitudes = [each.longitude for each in places]
        self.meridian, self.scale = (min(longitudes) + max(longitudes)) / 2, 1.0
        points = np.array([self.of(each) for each in places])
        low, high = points.min(axis=0) - MAP_MARGIN, points.max(axis=0) + MAP_MARGIN
        self.scale = float((LEAST_SIZE / (high - low)).min())
        self.low, self.high = self.scale * low, self.scale * high

    def __call__(self, longitude: float, latitude: float) -> tuple[float, float]:
        angle, reach = math.radians(longitude - self.meridian), self.scale * (90 - latitude)
        return round(reach * math.sin(angle), 1), round(-reach * math.cos(angle), 1)

    def of(self, where: Place) -> Floats:
        return np.array(self(where.longitude, where.latitude))


class _Layer(NamedTuple):
    name: str
    removals: list[tuple[Place, float]]
    colour: str
    symbol: str
    size: int
    font: dict[str, int]


def map_chart(outcome: Outcome, coast: Sequence[Outline]) -> Chart:
    """Draw the stocks and communities on the `coast`, joined by lines that widen with the yearly removals."""
    project = _Projection([*outcome.group.stocks, *outcome.group.communities])
    land = [point for shape in coast for point in (*(project(*corner) for corner in shape), (None, None))]
    routes, layers = _routes(outcome, project), _layers(outcome)
    traces: list[dict[str, Any]] = [
        {"x": [x for x, _y in land], "y": [y for _x, y in land], "mode": "none", "fill": "toself"}
        | {"fillcolor": theme.translucent(theme.GREY, 0.24), "hoverinfo": "skip", "showlegend": False},
        *(_line(stroke, colour) for stroke, colour in routes),
        *_names(layers, [stroke for stroke, _colour in routes], project),
        *(_markers(layer, project) for layer in layers),
    ]
    layout: dict[str, Any] = theme.plotly_layout(int(LEAST_SIZE[1]) + LEGEND_HEIGHT) | {"hovermode": "closest"}
    for axis, *span in zip("xy", project.low.tolist(), project.high.tolist(), strict=True):
        layout[f"{axis}axis"] = {"visible": False, "fixedrange": True, "range": span, "constrain": "domain"}
    layout["yaxis"] |= {"scaleanchor": "x", "constraintoward": "top"}
    layout["legend"] |= {"itemsizing": "constant"}
    layout["margin"] |= {"t": LEGEND_HEIGHT}
    description = _("Map of the summer stocks and the communities that hunt them")
    return Chart({"data": traces, "layout": layout}, description, flow_table(outcome))


def _routes(outcome: Outcome, project: _Projection) -> list[tuple[Stroke, str]]:
    """Return a line from each stock to each community that takes from it, as wide as the root of the removals."""
    group, lines = outcome.group, []
    widest = max(float(outcome.flows.sum(axis=0).max()), 1)
    for community in group.communities:
        taken = outcome.flows[[hunt.community == community for hunt in group.hunts]].sum(axis=0)
        for stock, removals in zip(outcome.stocks, taken, strict=True):
            if removals >= 0.5:
                stroke = Stroke(project.of(stock.stock), project.of(community), 5 * math.sqrt(removals / widest))
                lines.append((stroke, theme.translucent(theme.STANDINGS[stock.standing], 0.5)))
    return lines


def _layers(outcome: Outcome) -> list[_Layer]:
    group, bold = outcome.group, {"size": 12, "weight": 700}
    met, open_ones, short = (
        [(each.stock, each.removals) for each in outcome.stocks if each.standing == standing]
        for standing in ("meets", "depends", "short")
    )
    hunted = [
        (
            where,
            sum(
                quota for hunt, quota in zip(group.hunts, outcome.plan.removals, strict=True) if hunt.community == where
            ),
        )
        for where in group.communities
    ]
    layers = [
        _Layer(_("Stock that meets the chance"), list(met), theme.BLUE, "circle", 17, bold),
        _Layer(_("Depends on the recovery factor"), list(open_ones), theme.GREY, "diamond", 17, bold),
        _Layer(_("Stock that falls short"), list(short), theme.RED, "triangle-down", 17, bold),
        _Layer(_("Hunting community"), hunted, theme.ORANGE, "square", 9, {"size": 11}),
    ]
    return [layer for layer in layers if layer.removals]


def _points(points: Sequence[Floats]) -> dict[str, Any]:
    return dict(zip("xy", np.round(points, 1).T.tolist(), strict=True))


def _line(stroke: Stroke, colour: str, dash: str = "solid") -> dict[str, Any]:
    look = {"mode": "lines", "line": {"width": 2 * stroke.radius, "color": colour, "dash": dash}}
    return _points([stroke.start, stroke.end]) | look | {"hoverinfo": "skip", "showlegend": False}


def _markers(layer: _Layer, project: _Projection) -> dict[str, Any]:
    told = [
        as_label([_("{name}: {removals} removed a year", name=_(where.name), removals=numbers.animals(removed))])
        for where, removed in layer.removals
    ]
    return _points([project.of(where) for where, _removed in layer.removals]) | {
        "mode": "markers",
        "name": layer.name,
        "marker": {"color": layer.colour, "symbol": layer.symbol, "size": layer.size},
        "hoverinfo": "text",
        "hovertext": told,
    }


def _names(layers: Sequence[_Layer], routes: Sequence[Stroke], project: _Projection) -> list[dict[str, Any]]:
    named = [(where, layer, wrapped(_(where.name), LABEL_WIDTH)) for layer in layers for where, _n in layer.removals]
    labels = [
        MapLabel(
            Stroke(project.of(where), project.of(where), layer.size / 2),
            layer.font["size"] * np.array([LETTER * max(map(len, lines)), LINE * len(lines)]) / 2,
            np.array([SIDES[word] for word in reversed(where.label_side.split())]),
        )
        for where, layer, lines in named
    ]
    spots = place(labels, routes, project.low, project.high)
    leaders = [_line(spot.leader, theme.GREY, "3px,2px") for spot in spots if spot.leader]
    return leaders + [
        _points([spot.centre])
        | {"mode": "text", "text": [as_label(lines)], "textfont": layer.font, "hoverinfo": "skip", "showlegend": False}
        for (_where, layer, lines), spot in zip(named, spots, strict=True)
    ]
