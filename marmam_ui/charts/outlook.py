"""The one picture of a plain answer: the stock's past, and where one or two futures lead, each named on its line."""

from collections.abc import Sequence
from typing import Any

import altair as alt

from marmam_core.advice.fan import Fan
from marmam_ui.charts import labels, theme
from marmam_ui.charts.curves import Axis, axis_options
from marmam_ui.charts.labels import Label
from marmam_ui.charts.theme import Chart
from marmam_ui.charts.vega import vega_lite
from marmam_ui.i18n import _, cached_by_language, numbers
from marmam_ui.wording.blocks import Table

HEIGHT = 320
COLUMNS = ("series", "year", "median", "low", "high")


def outlook_chart(
    past: Fan, futures: Sequence[tuple[str, Fan]], levels: tuple[float, float] | None, title: str
) -> Chart:
    """Return a chart of the past and the named futures, of which the first has a band.

    Args:
        past: Abundance by year, so far.
        futures: One or two, each with its name.
        levels: The precautionary and the critical level, in animals. They are None where the data cannot tell the zone,
            since a middle line would seem to.
        title: That of the vertical axis.
    """
    fans = [(_("So far"), past), *futures]
    table: list[list[Any]] = [
        [name, year, *(round(each) for each in fan.at(year))] for name, fan in fans for year in fan.years
    ]
    looks = dict(zip((name for name, _fan in fans), (theme.GREY, theme.BLUE, theme.ORANGE), strict=False))
    rows: list[dict[str, Any]] = [dict(zip(COLUMNS, row, strict=True)) | {"colour": looks[row[0]]} for row in table]
    banded = [row for row in rows if row["colour"] != theme.ORANGE]
    years = past.first_year, fans[-1][1].years[-1]
    # A long upper tail runs off the top: it would flatten the part that a catch can change.
    highest = max(row["high"] for row in banded)
    tallest = min(highest, 1.7 * max(row["median"] for row in rows))
    top = theme.round_up(1.05 * max(tallest, 1.15 * levels[0] if levels else 0))
    ends = [(name, float(fan.median[-1])) for name, fan in futures]
    named = []
    for name, end in ends:
        is_top = end == max(each for _name, each in ends)
        words = _("{name}: {value}", name=name, value=numbers.abundance(end))
        named.append(Label(words, years[1], end, looks[name], is_top))
    zones = []
    if levels:
        zones = [
            (_("Cautious zone"), levels[1], levels[0], theme.ORANGE),
            (_("Critical zone"), 0, levels[1], theme.RED),
        ]
    datasets = {
        "lines": rows,
        "bands": banded,
        "zones": [dict(zip(("name", "low", "high", "colour"), zone, strict=True)) for zone in zones],
        "cut": [{"text": "↑ " + _("The band goes higher")}] if highest > top else [],
        "labels": labels.rows(named, years, (0, top)),
    }
    return Chart(
        _layers(Axis("", "d", years), Axis(title, domain=(0, top))) | {"datasets": datasets},
        _("The lines are the best estimate. The true number is very likely within the shaded band."),
        Table([_("Series"), _("Year"), _("Animals"), *(numbers.percent(q, 1) for q in (0.025, 0.975))], table),
    )


@cached_by_language
def _layers(across: Axis, up: Axis) -> dict[str, Any]:
    x, y = alt.X("year:Q", **axis_options(across)), axis_options(up)
    span: dict[str, Any] = {"y": alt.Y("low:Q", **y), "y2": "high:Q", "fill": alt.Fill("colour:N", scale=None)}
    zones = alt.Chart(alt.NamedData("zones")).mark_rect(opacity=0.14, aria=False).encode(**span)
    names = (
        alt.Chart(alt.NamedData("zones"))
        .transform_calculate(middle="(datum.low + datum.high) / 2")
        .mark_text(align="left", x=6, fontSize=theme.FONT_SIZE, aria=False)
        .encode(y=alt.Y("middle:Q", **y), text="name:N")
    )
    bands = alt.Chart(alt.NamedData("bands")).mark_area(opacity=0.2, clip=True, aria=False).encode(x=x, **span)
    lines = (
        alt.Chart(alt.NamedData("lines"))
        .mark_line(strokeWidth=3.5, clip=True, aria=False)
        .encode(
            x=x,
            y=alt.Y("median:Q", **y),
            stroke=alt.Stroke("colour:N", scale=None),
            strokeDash=alt.when(alt.datum.colour == theme.ORANGE).then(alt.value([7, 4])).otherwise(alt.value([1, 0])),
        )
    )
    cut = (
        alt.Chart(alt.NamedData("cut"))
        .mark_text(align="right", baseline="top", x="width", dx=-6, y=6, fontSize=theme.FONT_SIZE, aria=False)
        .encode(text="text:N")
    )
    return vega_lite(alt.layer(zones, bands, lines, names, cut, *labels.layers()), {}, HEIGHT)
