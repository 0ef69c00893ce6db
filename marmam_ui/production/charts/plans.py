"""What an animal costs this stock, hunt by hunt."""

from typing import Any

import altair as alt
import numpy as np

from marmam_core.production.planning import HuntPlan
from marmam_ui.charts import theme
from marmam_ui.charts.bars import NAMES_ABOVE, ROW_HEIGHT
from marmam_ui.charts.theme import Chart
from marmam_ui.charts.vega import vega_lite
from marmam_ui.i18n import _, cached_by_language
from marmam_ui.production.wording.plans import plan_table


def cost_chart(plan: HuntPlan) -> Chart:
    """Return a bar for each hunt's share. Its name says what the plan lands there, and what that costs."""
    ends = 100 * np.quantile(plan.shares, [0.025, 0.975], axis=1).T
    rows = [
        {
            "label": _(
                "{hunt}: {share} in 100, so {counted} of its {landed}",
                hunt=hunt.name,
                share=round(100 * hunt.share),
                counted=float(round(plan.landed[hunt.name] * hunt.share)),
                landed=plan.landed[hunt.name],
            ),
            "share": 100 * hunt.share,
            "position": at,
            "low": low,
            "high": high,
        }
        for at, (hunt, (low, high)) in enumerate(zip(plan.hunts, ends.tolist(), strict=True))
    ]
    description = _(
        "Each bar shows how many of 100 animals landed in a hunt come from this stock, and its line the likely range."
    )
    return Chart(
        _layers() | {"datasets": {"hunts": rows}, "height": 70 + ROW_HEIGHT * len(rows)}, description, plan_table(plan)
    )


@cached_by_language
def _layers() -> dict[str, Any]:
    order = alt.EncodingSortField("position", op="min")
    base = alt.Chart(alt.NamedData("hunts")).encode(y=alt.Y("label:N", sort=order, title=None, axis=NAMES_ABOVE))

    def x(field: str) -> alt.X:
        title = _("From this stock, of 100 landed")
        return alt.X(
            f"{field}:Q", title=title, scale=alt.Scale(domain=[0, 100]), axis=alt.Axis(tickCount=5, grid=False)
        )

    bars = base.mark_bar(size=12, color=theme.BLUE, aria=False).encode(x=x("share"))
    ranges = base.mark_rule(strokeWidth=3, color=theme.ORANGE, aria=False).encode(x=x("low"), x2="high:Q")
    return vega_lite(bars + ranges, {}, 0)
