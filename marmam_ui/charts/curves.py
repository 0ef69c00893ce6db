"""Altair charts of lines and points, and that of PBR against the recovery factor."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Literal

import altair as alt

from marmam_core.advice.pbr import CatchLimit
from marmam_ui.charts import labels, theme
from marmam_ui.charts.labels import Label
from marmam_ui.charts.theme import Chart
from marmam_ui.charts.vega import distinct, vega_lite
from marmam_ui.i18n import _, cached_by_language
from marmam_ui.wording.blocks import Table

LINE_SYMBOLS = {"line": "M-1.2,-.2H1.2V.2H-1.2Z", "dashed": "M-1.2,-.2H-.3V.2H-1.2ZM.3,-.2H1.2V.2H.3Z"}


@dataclass(frozen=True)
class Series:
    """A line, a dashed line, or points of one shape."""

    name: str
    points: Sequence[tuple[float, float]]
    colour: str
    mark: Literal["line", "dashed", "circle", "square", "diamond", "triangle-up"] = "line"
    size: int = 190


@dataclass(frozen=True)
class Axis:
    """An axis's title, its d3 number format, and its two ends. With no `domain`, it is linear and fits the data."""

    title: str
    format: str = ",~f"
    domain: tuple[float, float] | None = None
    logarithmic: bool = False


def series_chart(
    series: Sequence[Series], x: Axis, y: Axis, description: str, height: int = 440, named: Sequence[Label] = ()
) -> Chart:
    """Return a chart of lines and points on shared axes.

    Args:
        series: One with no points is left out.
        x: The horizontal axis.
        y: The vertical axis.
        description: What the chart shows, in a sentence.
        height: In pixels.
        named: Names to set in place, which needs a `domain` on both axes. Without them, a legend tells the series apart
            by shape and colour.
    """
    series = [each for each in series if each.points]
    names = distinct([each.name for each in series])
    rows = [
        {"x": float(px), "y": float(py), "series": names[position], "colour": s.colour, "mark": s.mark, "size": s.size}
        | {"visible": int(s.mark not in LINE_SYMBOLS), "order": order, "position": position}
        for position, s in enumerate(series)
        for order, (px, py) in enumerate(s.points)
    ]
    table = Table([_("Series"), x.title, y.title], [[s.name, *map(float, point)] for s in series for point in s.points])
    looks = tuple((each.colour, LINE_SYMBOLS.get(each.mark, each.mark)) for each in series)
    placed = {"labels": labels.rows(named, x.domain, y.domain)} if named and x.domain and y.domain else {}
    drawing = _lines_and_points(x, y, looks, not placed) | {"datasets": {"points": rows} | placed, "height": height}
    return Chart(drawing, description, table)


@cached_by_language
def _lines_and_points(x: Axis, y: Axis, looks: tuple[tuple[str, str], ...], has_legend: bool) -> dict[str, Any]:
    """Return the Vega-Lite specification of a series chart, without its data.

    `looks` has each series' colour and symbol. The legend takes their names from the data, in order of position.
    """
    legend = alt.Legend(symbolOpacity=1, symbolSize=150, symbolStrokeWidth=0) if has_legend else None
    in_order = alt.EncodingSortField("position", op="min")
    colour = alt.Color("series:N", sort=in_order, scale=alt.Scale(range=[hue for hue, _shape in looks]), legend=legend)
    shape = alt.Shape(
        "series:N", sort=in_order, scale=alt.Scale(range=[symbol for _hue, symbol in looks]), legend=legend
    )
    position = {"x": alt.X("x:Q", **axis_options(x)), "y": alt.Y("y:Q", **axis_options(y))}
    tooltip = [
        alt.Tooltip("series:N", title=_("Series")),
        *(alt.Tooltip(field, title=a.title, format=_tooltip_format(a)) for field, a in (("x:Q", x), ("y:Q", y))),
    ]
    base = alt.Chart(alt.NamedData("points"))
    dashes = alt.Scale(domain=list(LINE_SYMBOLS), range=[[1, 0], [7, 5]])
    lines = (
        base.transform_filter(alt.FieldOneOfPredicate(field="mark", oneOf=list(LINE_SYMBOLS)))
        .mark_line(strokeWidth=3, clip=True, aria=False)
        .encode(
            **position,
            stroke=alt.Stroke("colour:N", scale=None),
            detail=alt.Detail("series:N"),
            order=alt.Order("order:Q"),
            strokeDash=alt.StrokeDash("mark:N", scale=dashes, legend=None),
        )
    )
    # On a line, the points are invisible: they carry its legend entry and its tooltips.
    points = base.mark_point(filled=True, aria=False).encode(
        **position,
        color=colour,
        shape=shape,
        size=alt.Size("size:Q", scale=None),
        opacity=alt.OpacityValue(1),
        fillOpacity=alt.FillOpacity("visible:Q", scale=None),
        tooltip=tooltip,
    )
    return vega_lite(lines + points if has_legend else alt.layer(lines, *labels.layers(), points), {}, 0)


def axis_options(axis: Axis) -> dict[str, Any]:
    """Return an axis as the keyword arguments of `alt.X` or `alt.Y`."""
    scale = (
        alt.Scale(domain=list(axis.domain), nice=False, zero=False, type="log" if axis.logarithmic else "linear")
        if axis.domain
        else alt.Scale()
    )
    return {"title": axis.title, "axis": alt.Axis(format=axis.format, tickCount=6, labelOverlap=True), "scale": scale}


def _tooltip_format(axis: Axis) -> str:
    return ",.3~r" if axis.format == ",~f" else axis.format


def recovery_factor_chart(limit: CatchLimit, recent_landed: float | None) -> Chart:
    """Return the chart of PBR and TALC against the recovery factor.

    `recent_landed` is the landed catch a year. If there is one, it is drawn as removals, with losses included.
    """
    limits = [limit.with_recovery_factor(tenths / 10) for tenths in range(1, 11)]
    chosen = [(limit.recovery_factor, value) for value in (limit.pbr, limit.talc) if value is not None]
    removals = [(factor, limit.removals(recent_landed)) for factor in (0.1, 1.0)] if recent_landed else []
    series = [
        Series(_("PBR: all removals"), [(each.recovery_factor, each.pbr) for each in limits], theme.BLUE),
        Series(
            _("TALC: landed only"), [(e.recovery_factor, e.talc) for e in limits if e.talc is not None], theme.GREEN
        ),
        Series(_("Recent removals, losses included"), removals, theme.RED, "dashed"),
        Series(_("Chosen recovery factor"), chosen, theme.ORANGE, "diamond"),
    ]
    return series_chart(
        series,
        Axis(_("Recovery factor"), domain=(0.1, 1)),
        Axis(_("Animals a year")),
        _("The limits grow in proportion to the recovery factor"),
    )
