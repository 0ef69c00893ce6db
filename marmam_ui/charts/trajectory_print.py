"""A trajectory's layers in Vega-Lite, which can be drawn without a browser."""

from collections.abc import Sequence
from typing import Any

import altair as alt

from marmam_ui.charts import theme
from marmam_ui.charts.layers import Layer
from marmam_ui.charts.vega import distinct, vega_lite
from marmam_ui.i18n import _

# Plotly's names for dashes, as lengths of ink and gap.
DASHES = {
    "solid": [1, 0],
    "dash": [8, 5],
    "dashdot": [9, 4, 2, 4],
    "longdash": [15, 5],
    "longdashdot": [15, 4, 2, 4],
    "dot": [2, 4],
}
CATCH_SHARE = 0.22


def draw(
    layers: Sequence[Layer], years: list[float], top: float, title: str, catch_title: str, width: int, height: int
) -> dict[str, Any]:
    """Return a trajectory as a Vega-Lite specification, with any catches in a panel below.

    Args:
        layers: In the order in which they are drawn.
        years: The two ends of the horizontal axis.
        top: The upper end of the vertical axis, which starts at zero.
        title: That of the vertical axis.
        catch_title: That of the catches' axis.
        width: That of the plotting area, in pixels.
        height: That of both panels together, in pixels.
    """
    has_catches = any(layer.kind == "bars" for layer in layers)
    axis = alt.Axis(format="d", tickMinStep=1, tickCount=8, grid=False, labelFlush=False)
    x = alt.X("year:Q", title=_("Year"), axis=axis, scale=alt.Scale(domain=years, nice=False, zero=False))
    upper_x = x.copy()
    if has_catches:
        upper_x["axis"] = None
    y = {"title": title, "axis": alt.Axis(format=",~f", tickCount=5), "scale": alt.Scale(domain=[0, top], nice=False)}
    catch_y = alt.Y("value:Q", title=catch_title, axis=alt.Axis(format=",~f", tickCount=2))
    marks, bars = [_legend(layers)], []
    for index, layer in enumerate(layers):
        base = alt.Chart(alt.NamedData(f"layer{index}"))
        if layer.kind == "bars":
            thickness = 0.8 * width / (years[1] - years[0])
            bars.append(base.mark_bar(color=layer.colour, size=thickness).encode(x=x, y=catch_y))
        else:
            marks += _marks(base.encode(x=upper_x), layer, y)
    datasets: dict[str, list[dict[str, Any]]] = {
        f"layer{index}": [dict(zip(("year", "value", "low", "high"), row, strict=False)) for row in layer.rows]
        for index, layer in enumerate(layers)
    }
    datasets["none"] = []
    if not bars:
        return vega_lite(alt.layer(*marks, width=width), datasets, height)
    lower = round(CATCH_SHARE * height)
    panels = alt.layer(*marks, width=width, height=height - lower), alt.layer(*bars, width=width, height=lower)
    specification = vega_lite(alt.vconcat(*panels, spacing=14), datasets, height)
    del specification["height"]
    return specification


def _marks(base: Any, layer: Layer, y: dict[str, Any]) -> list[Any]:
    value, interval = {"y": alt.Y("value:Q", **y)}, {"y": alt.Y("low:Q", **y), "y2": "high:Q"}
    look = {"color": layer.colour, "clip": True, "opacity": layer.opacity}
    if layer.kind == "band":
        return [base.mark_area(**look).encode(**interval)]
    if layer.kind == "points":
        return [
            base.mark_rule(strokeWidth=1.3, **look).encode(**interval),
            base.mark_point(shape=layer.symbol, filled=layer.is_filled, size=60, **look).encode(**value),
        ]
    thickness = 2.6 if layer.kind == "line" else 1.2
    return [base.mark_line(strokeWidth=thickness, strokeDash=DASHES[layer.style], **look).encode(**value)]


def _legend(layers: Sequence[Layer]) -> Any:
    """Return one legend for every kind of layer, with its dashes, so that a grey photocopy can still be read."""
    order = ["line", "points", "level", "band", "bars"]
    named = sorted((layer for layer in layers if layer.name), key=lambda layer: order.index(layer.kind))
    names = distinct([layer.name for layer in named])

    def scale(values: list[Any]) -> dict[str, Any]:
        return {"field": "name", "type": "nominal", "scale": alt.Scale(domain=names, range=values)}

    fills, clear = [], 1.0
    for each in named:
        # An inner band is seen on top of the outer one.
        clear *= 1 - each.opacity if each.kind == "band" else 1
        fills.append(theme.translucent(each.colour, 1 - clear if each.kind == "band" else float(each.is_filled)))
    strokes = [theme.translucent(each.colour, float(each.kind != "band")) for each in named]
    legend = alt.Legend(symbolOpacity=1, symbolSize=130, labelOffset=22, symbolOffset=14)
    return (
        alt.Chart(alt.NamedData("none"))
        .mark_point()
        .encode(
            fill=alt.Fill(**scale(fills), legend=legend),
            stroke=alt.Stroke(**scale(strokes)),
            strokeWidth=alt.StrokeWidth(**scale([1.2 if each.kind == "level" else 2.4 for each in named])),
            shape=alt.Shape(**scale([each.symbol for each in named])),
            strokeDash=alt.StrokeDash(**scale([DASHES.get(each.style, DASHES["solid"]) for each in named])),
        )
    )
