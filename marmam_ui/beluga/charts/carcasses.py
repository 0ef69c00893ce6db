"""The ages of stranded belugas, found and fitted: in all years, and by period (the paper's Figure 11)."""

from typing import Literal

import altair as alt
import numpy as np

from marmam_core.beluga import stages
from marmam_core.beluga.assessment import BelugaAssessment
from marmam_core.messages import year_list
from marmam_ui.beluga.charts.curves import HEIGHT
from marmam_ui.charts import theme
from marmam_ui.charts.theme import Chart
from marmam_ui.charts.vega import vega_lite
from marmam_ui.i18n import _, numbers
from marmam_ui.wording.blocks import Table

Sex = Literal["both", "female", "male"]


def carcass_chart(assessment: BelugaAssessment, sex: Sex, period: range | None = None) -> Chart:
    """Draw the carcasses found at each age against the number fitted.

    `period` is a key of the history's `carcasses_by_period`. None takes all years together.
    """
    halves, labels = {"both": [0, 1], "female": [0], "male": [1]}[sex], list(stages.AGE_LABELS)
    counted = [row for row in assessment.stock.carcasses if period is None or row.year in period]
    counts = np.array([row.counts for row in counted], dtype=int).reshape(-1, 2, len(labels))
    found = counts[:, halves].sum(axis=(0, 1)).tolist()
    fitted = assessment.history.carcasses_by_period[period] if period else assessment.history.carcasses
    expected = fitted.reshape(2, len(labels), -1)[halves].sum(axis=0)
    columns = (labels, found, *np.quantile(expected, [0.5, 0.025, 0.975], axis=1).round(1).tolist())
    rows = list(zip(*columns, strict=True))
    names, age, count = [_("Observed"), _("Fitted, with its 95% interval")], _("Age (years)"), _("Carcasses")
    colours = alt.Scale(domain=names, range=[theme.ORANGE, theme.BLUE])
    base = alt.Chart(alt.NamedData("ages")).encode(
        x=alt.X("age:N", sort=labels, title=age, axis=alt.Axis(labelOverlap=False))
    )
    layers = (
        base.mark_bar(opacity=0.6, aria=False).encode(
            y=alt.Y("found:Q", title=count), color=alt.ColorDatum(names[0], scale=colours)
        )
        + base.mark_rule(color=theme.BLUE, strokeWidth=2, aria=False).encode(y="low:Q", y2="high:Q")
        + base.mark_point(filled=True, size=70, opacity=1, aria=False).encode(
            y="median:Q", color=alt.ColorDatum(names[1], scale=colours)
        )
    )
    data = [dict(zip(("age", "found", "median", "low", "high"), row, strict=True)) for row in rows]
    titles = {"both": _("Ages of the dead"), "female": _("Ages of dead females"), "male": _("Ages of dead males")}
    years = year_list(period or range(counted[0].year, counted[-1].year + 1))
    header = [age, names[0], _("Median"), *(numbers.percent(share, 1) for share in (0.025, 0.975))]
    return Chart(vega_lite(layers, {"ages": data}, HEIGHT + 40), f"{titles[sex]}, {years}", Table(header, rows))
