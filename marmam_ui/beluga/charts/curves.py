"""Fitted curves with their 95% bands and observations, each named beside its line and not in a legend."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Literal, Self

import altair as alt
import numpy as np

from marmam_core.arrays import Floats
from marmam_ui.charts.curves import Axis, axis_options
from marmam_ui.charts.theme import Chart
from marmam_ui.charts.vega import vega_lite
from marmam_ui.i18n import _, cached_by_language, numbers
from marmam_ui.wording.blocks import Table

HEIGHT = 340
# A letter's width and a label's height, as shares of a phone's plot. A label that is clear there is clear anywhere.
LETTER, LINE = 7.2 / 280, 19 / 270
SAMPLES = 120
SYMBOLS = {"circle": "● ", "square": "■ ", "diamond": "◆ "}
Mark = Literal["line", "dashed", "circle", "square", "diamond"]


@dataclass(frozen=True)
class Curve:
    name: str
    x: Sequence[float]
    y: Sequence[float]
    colour: str
    mark: Mark = "line"
    band: tuple[Sequence[float], Sequence[float]] | None = None

    @classmethod
    def fitted(cls, name: str, x: Sequence[float], draws: Floats, colour: str, mark: Mark = "line") -> Self:
        """The median of `draws` [position, draw], with its band."""
        median, low, high = np.quantile(draws, [0.5, 0.025, 0.975], axis=1).tolist()
        return cls(name, x, median, colour, mark, (low, high))

    @property
    def label(self) -> str:
        return SYMBOLS.get(self.mark, "") + self.name


def curves_chart(curves: Sequence[Curve], x: Axis, y: Axis, description: str) -> Chart:
    """Both axes need their domain, since the labels are placed within it."""
    curves = [each for each in curves if len(each.x)]
    rows: list[dict[str, Any]] = []
    for each in curves:
        low, high = each.band or ([None] * len(each.x),) * 2
        rows += [
            {"series": each.name, "x": float(at), "y": float(value), "low": bottom, "high": top}
            | {"colour": each.colour, "mark": each.mark}
            for at, value, bottom, top in zip(each.x, each.y, low, high, strict=True)
        ]
    header = [_("Series"), x.title, y.title, *(numbers.percent(share, 1) for share in (0.025, 0.975))]
    table = Table(header, [["" if cell is None else cell for cell in list(row.values())[:5]] for row in rows])
    datasets = {"curves": rows, "labels": place_labels(curves, x, y)}
    return Chart(_layers(x, y) | {"datasets": datasets}, description, table)


def place_labels(curves: Sequence[Curve], x: Axis, y: Axis) -> list[dict[str, Any]]:
    """Each label goes just above or below its own curve, where it crosses the fewest lines, points and labels."""
    assert x.domain and y.domain
    traced = [_traced(each, x.domain, y.domain) for each in curves]
    taken, labels = np.concatenate(traced, axis=1), []
    for curve, own in zip(curves, traced, strict=True):
        width, options = min(LETTER * len(curve.label), 1), []
        for anchor in np.linspace(0, 1, 11):
            # The label turns on its anchor: to the right of it at the left edge, and to the left at the right edge.
            align = "left" if anchor < 0.35 else "right" if anchor > 0.65 else "center"
            left = anchor - width * {"left": 0, "center": 0.5, "right": 1}[align]
            beside = own[:, (own[0] >= left) & (own[0] <= left + width)]
            if left < 0 or left + width > 1 or not beside.size:
                continue
            nearest = beside[1, np.abs(beside[0] - anchor).argmin()]
            for height in (beside[1].max() + 0.65 * LINE, beside[1].min() - 0.65 * LINE):
                gaps = np.abs(taken[1, (taken[0] >= left) & (taken[0] <= left + width)] - height)
                is_outside = not LINE / 2 <= height <= 1 + LINE / 4
                cost = 1000 * is_outside + (gaps < 0.55 * LINE).sum() + abs(height - nearest)
                options.append((cost + (gaps < 1.3 * LINE).mean() / 5, anchor, height, align, left))
        _cost, anchor, height, align, left = min(options, default=(0, 0, 1, "left", 0))
        box = np.meshgrid(np.linspace(left, left + width, 30), height + LINE * np.array([-0.4, 0, 0.4]))
        taken = np.concatenate([taken, np.reshape(box, (2, -1))], axis=1)
        place = {"x": x.domain[0] + anchor * np.ptp(x.domain), "y": y.domain[0] + height * np.ptp(y.domain)}
        labels.append(
            {
                "x": float(place["x"]),
                "y": float(place["y"]),
                "label": curve.label,
                "colour": curve.colour,
                "align": align,
            }
        )
    return labels


def _traced(curve: Curve, x: tuple[float, float], y: tuple[float, float]) -> Floats:
    """[x and y, point] that a curve covers, from 0 to 1."""
    along = np.array(curve.x) if curve.mark in SYMBOLS else np.linspace(curve.x[0], curve.x[-1], SAMPLES)
    heights = np.array(curve.y) if curve.mark in SYMBOLS else np.interp(along, curve.x, curve.y)
    return np.array([(along - x[0]) / np.ptp(x), (heights - y[0]) / np.ptp(y)])


@cached_by_language
def _layers(x: Axis, y: Axis) -> dict[str, Any]:
    across, colour = alt.X("x:Q", **axis_options(x)), alt.Color("colour:N", scale=None)
    base = alt.Chart(alt.NamedData("curves")).encode(x=across, color=colour, detail="series:N")
    height, dashes = alt.Y("y:Q", **axis_options(y)), alt.Scale(domain=["line", "dashed"], range=[[1, 0], [7, 5]])
    lines = base.transform_filter(alt.FieldOneOfPredicate(field="mark", oneOf=["line", "dashed"]))
    points = base.transform_filter(alt.FieldOneOfPredicate(field="mark", oneOf=list(SYMBOLS)))
    bands = lines.transform_filter(alt.FieldValidPredicate(field="low", valid=True))
    tooltip = [
        alt.Tooltip("series:N", title=_("Series")),
        alt.Tooltip("x:Q", title=x.title, format=x.format),
        alt.Tooltip("y:Q", title=y.title, format=".1%" if "%" in y.format else ".2f"),
    ]
    text: dict[str, Any] = {"align": alt.ExprRef("datum.align"), "fontSize": 13, "fontWeight": 600, "aria": False}
    drawing = alt.layer(
        bands.mark_area(opacity=0.2, clip=True, aria=False).encode(y=alt.Y("low:Q", **axis_options(y)), y2="high:Q"),
        lines.mark_line(strokeWidth=2.5, clip=True, aria=False).encode(
            y=height, strokeDash=alt.StrokeDash("mark:N", scale=dashes, legend=None)
        ),
        # On a line, the points are invisible: they carry its tooltips.
        lines.mark_point(size=150, opacity=0, aria=False).encode(y=height, tooltip=tooltip),
        points.mark_point(filled=True, size=55, opacity=1, aria=False).encode(
            y=height, shape=alt.Shape("mark:N", scale=None), tooltip=tooltip
        ),
        alt.Chart(alt.NamedData("labels")).mark_text(**text).encode(x=across, y=height, text="label:N", color=colour),
    )
    return vega_lite(drawing, {}, HEIGHT)
