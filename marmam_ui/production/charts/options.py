"""Harvest options side by side: each one's chance as a hundred dots, and its change from the baseline year."""

from html import escape
from typing import Any

import altair as alt

from marmam_core.results.production.result import Result
from marmam_ui.charts import theme
from marmam_ui.charts.theme import Chart
from marmam_ui.charts.vega import vega_lite
from marmam_ui.i18n import _, numbers
from marmam_ui.production.wording import objective as aims
from marmam_ui.production.wording.comparison import change_sentence, full_name
from marmam_ui.wording.blocks import Table
from marmam_ui.wording.plain import size_against

ROW_HEIGHT = 56
QUANTILES = ("low", "lower", "median", "upper", "high")


def cards_html(result: Result) -> str:
    """Return a card for each option, with its likely change and its chance as a hundred dots.

    The cards are styled by slider.css.
    """
    cards, objective = "", result.objective
    for outcome in result.outcomes:
        missed, (misses, meets) = aims.missed_in_100(outcome.risk), aims.dots_key(objective, outcome.risk)
        dots = '<i class="missed"></i>' * missed + "<i></i>" * (100 - missed)
        verdict = (
            "✓ " + _("Meets the objective") if objective.accepts(outcome.risk) else "✗ " + _("Misses the objective")
        )
        change = _("Probably {size}", size=size_against(outcome.change, objective.baseline_year))
        cards += (
            f"<div><p><b>{escape(full_name(outcome))}</b></p><p>{escape(change)}</p>"
            + f"<p>{escape(verdict)}</p>" * result.request.has_objective
            + f'<div class="marmam-chance"><div class="dots" aria-hidden="true">{dots}</div><div class="key">'
            f"<p>{escape(aims.dots_title(outcome.projection.end_year))}</p>"
            f'<p class="missed">{escape(misses)}</p><p class="met">{escape(meets)}</p></div></div></div>'
        )
    return f'<div class="marmam-options">{cards}</div>'


def change_chart(result: Result) -> Chart:
    """Draw the stock's change from the baseline year to the target year, with a row for each option.

    Each future is measured from its own baseline, so doubt about that number does not blur the options.
    """
    outcomes, start, end = result.outcomes, result.objective.baseline_year, result.objective.target_year
    changes = [each.projection.change_since_baseline.tolist() for each in outcomes]
    ends = [min(0, *(each[0] for each in changes)), max(0, *(each[-1] for each in changes))]
    pad = max(0.04 * (ends[1] - ends[0]), 0.005)
    rows = [
        dict(zip(QUANTILES, change, strict=True)) | {"row": at, "words": change_sentence(outcome, change[2])}
        for at, (outcome, change) in enumerate(zip(outcomes, changes, strict=True))
    ]
    axis = alt.Axis(format="+~%", tickCount=5, grid=False, labelExpr="datum.value ? datum.label : '0'")
    scale = alt.Scale(domain=[ends[0] - pad, ends[1] + pad], nice=False)
    title = _("Change from {start} to {end}", start=start, end=end)

    def x(field: str) -> alt.X:
        return alt.X(f"{field}:Q", title=title, axis=axis, scale=scale)

    base = alt.Chart(alt.NamedData("options")).encode(y=alt.Y("row:O", axis=None))
    lowered: dict[str, Any] = {"yOffset": 12, "y2Offset": 12, "color": theme.BLUE, "aria": False}
    layers = alt.layer(
        base.mark_rule(strokeWidth=4, opacity=0.45, **lowered).encode(x=x("low"), x2="high:Q"),
        base.mark_rule(strokeWidth=12, opacity=0.6, **lowered).encode(x=x("lower"), x2="upper:Q"),
        # In pieces, so that it crosses no name.
        base.mark_tick(color=theme.GREY, thickness=2, size=24, yOffset=12, opacity=1, aria=False).encode(
            x=alt.datum(0)
        ),
        base.mark_circle(size=170, opacity=1, yOffset=12, color=theme.ORANGE, aria=False).encode(x=x("median")),
        base.mark_text(align="left", dy=-9, fontSize=theme.FONT_SIZE, fontWeight=600).encode(
            x=alt.value(0), text="words:N"
        ),
    )
    header = [_("Option"), *(numbers.percent(q, 1) for q in (0.025, 0.25, 0.5, 0.75, 0.975))]
    data = [
        [full_name(outcome), *(round(value, 4) for value in change)]
        for outcome, change in zip(outcomes, changes, strict=True)
    ]
    description = _(
        "How the stock changes under each option. The dot is the middle estimate, the bars are the 50% and 95% intervals, and the upright mark is no change."
    )
    return Chart(
        vega_lite(layers, {"options": rows}, ROW_HEIGHT * len(outcomes) + 75), description, Table(header, data)
    )
