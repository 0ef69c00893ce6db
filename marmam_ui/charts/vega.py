"""From Altair to Vega-Lite."""

from collections.abc import Sequence
from typing import Any

import altair as alt

# Altair uses pandas if it finds it in sys.modules, even while another viewer's thread is still importing it.
# Importing it before any chart is built closes that race.
import pandas  # noqa: F401
from babel.numbers import get_decimal_symbol, get_group_symbol

from marmam_ui.charts.theme import FONT_SIZE
from marmam_ui.i18n import _, cached_by_language
from marmam_ui.i18n.translation import locale


def vega_lite(chart: Any, datasets: dict[str, list[dict[str, Any]]], height: int) -> dict[str, Any]:
    """Return an Altair chart as Vega-Lite, with its named data, the shared look and the language's number formats.

    Altair's schema check and its walk over every row would take longer than the rest of a page. A browser updates a
    chart in place if only its data change, and otherwise builds it anew: let legends come from the data, and round the
    ends of axes.
    """
    specification: dict[str, Any] = chart.to_dict(validate=False)
    return specification | {"datasets": datasets, "height": height, "config": _altair_config()}


def distinct(names: Sequence[str]) -> list[str]:
    """Return the names with trailing spaces added to any repeats, so that no two are equal.

    A legend would merge two series of one name, and shift the colours of the rest.
    """
    return [name + " " * names[:position].count(name) for position, name in enumerate(names)]


@cached_by_language
def _altair_config() -> dict[str, Any]:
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
