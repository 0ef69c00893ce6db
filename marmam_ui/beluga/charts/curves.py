"""Fitted curves with their 95% bands and observations, each named beside its line and not in a legend."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Literal, Self

import altair as alt
import numpy as np

from marmam_core.arrays import Floats
from marmam_ui.charts import labels
from marmam_ui.charts.curves import Axis, axis_options
from marmam_ui.charts.labels import Label
from marmam_ui.charts.theme import Chart
from marmam_ui.charts.vega import vega_lite
from marmam_ui.i18n import _, cached_by_language, numbers
from marmam_ui.wording.blocks import Table

HEIGHT = 340
SYMBOLS = {"circle": "● ", "square": "■ ", "diamond": "◆ "}
Mark = Literal["line", "dashed", "circle", "square", "diamond"]


@dataclass(frozen=True)
class Curve:
    """A named line or set of points. `band` has the low and the high end of its 95% interval at each x, if any."""

    name: str
    x: Sequence[float]
    y: Sequence[float]
    colour: str
    mark: Mark = "line"
    band: tuple[Sequence[float], Sequence[float]] | None = None

    @classmethod
    def fitted(cls, name: str, x: Sequence[float], draws: Floats, colour: str, mark: Mark = "line") -> Self:
        """Return the median of `draws` [position, draw] at each x, with its 95% band."""
        median, low, high = np.quantile(draws, [0.5, 0.025, 0.975], axis=1).tolist()
        return cls(name, x, median, colour, mark, (low, high))

    @property
    def label(self) -> str:
        """The name as the chart shows it, after the symbol of its points if it has one."""
        return SYMBOLS.get(self.mark, "") + self.name


def curves_chart(curves: Sequence[Curve], x: Axis, y: Axis, description: str) -> Chart:
    """Draw the curves that have any points, each with its band and its name beside it.

    Both axes need their domain, since the labels are placed within it.
    """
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
    datasets = {"curves": rows, "labels": _labels(curves, x, y)}
    return Chart(_layers(x, y) | {"datasets": datasets}, description, table)


def _labels(curves: Sequence[Curve], x: Axis, y: Axis) -> list[dict[str, Any]]:
    """Name a line at its last point, and a set of points at the first, so that the two lie apart."""
    assert x.domain and y.domain
    ends = ((each, 0 if each.mark in SYMBOLS else -1) for each in curves)
    named = [Label(each.label, float(each.x[at]), float(each.y[at]), each.colour) for each, at in ends]
    return labels.rows(named, x.domain, y.domain)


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
        *labels.layers(),
    )
    return vega_lite(drawing, {}, HEIGHT)
