"""Heat maps of the chance of extinction over a stock's grid of scenarios."""

from collections.abc import Mapping
from typing import Any

import altair as alt

from marmam_core.results.viability import Result
from marmam_core.viability.criterion import ENDANGERED, THREATENED
from marmam_core.viability.scenario import Cell
from marmam_core.viability.stock import ViabilityStock
from marmam_ui.charts.theme import Chart
from marmam_ui.charts.vega import vega_lite
from marmam_ui.i18n import _, cached_by_language, numbers
from marmam_ui.viability.wording.outcome import reading_name, share
from marmam_ui.wording.blocks import Table

# The lowest chance of each shade, and its fill. All are light, so that dark figures read on either theme.
SHADES = ((0, "#e4f0f8"), (0.01, "#c4dff1"), (0.05, "#92c4e5"), (THREATENED, "#f6cd6f"), (ENDANGERED, "#ee8d4e"))
INK = "#16181d"
ROW_HEIGHT = 44


@cached_by_language
def grid_charts(result: Result) -> list[tuple[str, Chart]]:
    """Return each heat map after its title: the printed one, if there is one, then ours under each reading."""
    assessment, stock = result.fit, result.fit.stock
    maps = [(_("Printed in {source}", source=_(stock.info.source)), result.published_risks)]
    for reading in stock.readings:
        maps.append(
            (_("Recomputed: {reading}", reading=reading_name(stock, reading).lower()), assessment.grid(reading))
        )
    return [(title, _heat_map(title, risks)) for title, risks in maps if risks]


def grid_caption(stock: ViabilityStock) -> str:
    """Explain the heat maps' cells and colours, and that the controls do not change them."""
    return _(
        "Each cell is the chance of extinction by {year}. Yellow cells reach {threatened}, and orange cells {endangered}. The maps use the stock's own ranges and recorded bycatch, so the controls do not change them.",
        year=stock.end_year,
        threatened=numbers.percent(THREATENED),
        endangered=numbers.percent(ENDANGERED),
    )


def grid_table(charts: list[tuple[str, Chart]]) -> Table:
    """Return all the heat maps' data in one table, for one download."""
    return Table(charts[0][1].data.header, [row for _title, chart in charts for row in chart.data.rows])


def _heat_map(title: str, risks: Mapping[Cell, float]) -> Chart:
    cells = [
        {
            "row": _(
                "Bycatch as since {year}|Extinct below {threshold}|Variability {sigma}",
                year=cell.bycatch_from,
                threshold=float(cell.threshold),
                sigma=float(cell.sigma),
            ),
            "column": share(cell.extra_mortality),
            "label": _label(risk),
            "fill": next(fill for lowest, fill in reversed(SHADES) if risk >= lowest),
        }
        for cell, risk in risks.items()
    ]
    on_lines: dict[str, Any] = {
        "labelExpr": "split(datum.label, '|')",
        "labelOffset": -12,
        "labelLineHeight": 12,
        "labelFontSize": 11,
    }
    base = alt.Chart(alt.NamedData("cells")).encode(
        x=alt.X(
            "column:O",
            sort=None,
            title=_("Unobserved mortality"),
            axis=alt.Axis(labelAngle=0, labelFontSize=13, labelFlush=False, labelOverlap=False, orient="top"),
        ),
        y=alt.Y("row:O", sort=None, title=None, axis=alt.Axis(labelOverlap=False, labelFlush=False, **on_lines)),
    )
    tiles = base.mark_rect(stroke="white", aria=False).encode(fill=alt.Fill("fill:N", scale=None))
    labels = base.mark_text(color=INK, fontSize=13, aria=False).encode(text="label:N")
    header = [_("Series"), _("Bycatch from"), _("Extinction threshold (animals)"), _("Yearly variability")]
    table = Table(
        [*header, _("Unobserved mortality"), _("Chance of extinction")],
        [[title, *cell, risk] for cell, risk in risks.items()],
    )
    height = 70 + ROW_HEIGHT * len({cell["row"] for cell in cells})
    return Chart(vega_lite(tiles + labels, {"cells": cells}, height), title, table)


def _label(risk: float) -> str:
    """Write a risk short enough for a cell, and never rounded up across a line of criterion E."""
    if not 0.01 <= risk <= 0.99:
        return "<" + numbers.percent(0.01) if risk < 0.01 else ">" + numbers.percent(0.99)
    for line in (THREATENED, ENDANGERED):
        if line - 0.005 <= risk < line:
            return numbers.percent(min(risk, line - 0.001), 1)
    return numbers.percent(risk)
