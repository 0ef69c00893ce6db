"""Bars with their names above them, which leaves room on a phone."""

from typing import Any

import altair as alt

from marmam_ui.charts import theme
from marmam_ui.charts.vega import distinct, vega_lite
from marmam_ui.i18n import cached_by_language

ROW_HEIGHT = 38
# Axis labels take the theme's text colour, where text marks would not.
NAMES_ABOVE = alt.Axis(
    labelAlign="left",
    labelPadding=-2,
    labelBaseline="bottom",
    labelOffset=-8,
    labelLimit=320,
    ticks=False,
    domain=False,
    maxExtent=0,
    minExtent=0,
)


def marked_bars(rows: list[dict[str, Any]], title: str) -> dict[str, Any]:
    """Return a bar for each row, with an upright mark. A row has a `label`, a `value`, a `mark` and a `colour`."""
    names = distinct([row["label"] for row in rows])
    placed = [row | {"label": names[at], "position": at} for at, row in enumerate(rows)]
    return _layers(title) | {"datasets": {"bars": placed}, "height": 70 + ROW_HEIGHT * len(rows)}


@cached_by_language
def _layers(title: str) -> dict[str, Any]:
    y = alt.Y("label:N", sort=alt.EncodingSortField("position", op="min"), title=None, axis=NAMES_ABOVE)
    base = alt.Chart(alt.NamedData("bars")).encode(y=y)
    x = alt.X("value:Q", title=title, axis=alt.Axis(format=",~f", tickCount=5, tickMinStep=1, grid=False))
    bars = base.mark_bar(size=11, aria=False).encode(x=x, fill=alt.Fill("colour:N", scale=None))
    marks = base.mark_tick(size=17, thickness=3, color=theme.GREY, opacity=1, aria=False).encode(x="mark:Q")
    return vega_lite(bars + marks, {}, 0)
