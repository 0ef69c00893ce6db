"""The beluga's abundance, past and projected."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from marmam_core.beluga.assessment import BelugaAssessment
from marmam_core.beluga.projection import Comparison
from marmam_core.beluga.published import PublishedScenario
from marmam_ui.beluga.wording.fit import fit_name
from marmam_ui.charts import theme
from marmam_ui.charts.curves import Axis, Series, series_chart
from marmam_ui.charts.theme import Chart
from marmam_ui.charts.trajectory import Trajectory, reference_lines
from marmam_ui.i18n import _
from marmam_ui.wording.assessment import earlier_fit_name

# With the answer above it and a control below, this fills a phone's screen.
OUTLOOK_HEIGHT = 300
LABEL_SHARE = 16 / 260  # of that plot's height
Span = tuple[float, float]


def history_chart(assessment: BelugaAssessment) -> Chart:
    """Draw the fitted abundance, with the surveys, the published estimate and this fit's reference levels."""
    drawing, printed = Trajectory(), assessment.stock.published
    drawing.fan(assessment.abundance, fit_name(assessment))
    _surveys(drawing, assessment)
    drawing.surveys([(printed.year, *printed.abundance)], _("Published estimate"), theme.ORANGE, "diamond")
    drawing.reference_levels(assessment.refitted_levels)
    return drawing.chart(_("Fitted abundance, with the surveys and this fit's levels"))


def hunt_chart(assessment: BelugaAssessment) -> Chart:
    """Draw the abundance during and since the hunt, with the removals. The fit must have a series of catches."""
    drawing = Trajectory()
    drawing.fan(assessment.hunt_abundance, _("During the hunt"))
    drawing.fan(assessment.abundance, _("Since the hunt"), theme.ORANGE)
    drawing.catches(assessment.stock.removals, _("Removals, losses included"))
    return drawing.chart(_("Fitted abundance since before the hunt, with the catches"), catch_title=_("Killed"))


def scenario_chart(assessment: BelugaAssessment, comparison: Comparison) -> Chart:
    """Draw the projected abundance under the scenario and with no change, against this fit's reference levels."""
    drawing = Trajectory()
    if comparison.chosen.scenario.is_baseline:
        drawing.fan(comparison.baseline.fan, _("No change (median)"))
    else:
        drawing.fan(comparison.chosen.fan, _("This scenario (median)"))
        drawing.fan(comparison.baseline.fan, _("No change (median)"), theme.ORANGE, bands=False)
    drawing.fan(assessment.abundance, _("Fitted past"), theme.GREY, inner_band=False)
    drawing.level(*_productive_line(assessment))
    drawing.reference_levels(assessment.refitted_levels)
    chart = drawing.chart(_("Projected abundance against the baseline and this fit's levels"), height=OUTLOOK_HEIGHT)
    layout = chart.drawing["layout"]
    # Room for two labels above the highest level: its own, and that of the shading.
    top = max(layout["yaxis"]["range"][1], assessment.productive_level / (1 - 2 * LABEL_SHARE))
    labels = _outlook_labels(assessment, comparison, top * LABEL_SHARE)
    look = {"showlegend": False, "annotations": labels, "xaxis": layout["xaxis"] | {"title": None}}
    look["yaxis"] = layout["yaxis"] | {"range": [0, top]}
    return replace(chart, drawing=chart.drawing | {"layout": layout | look})


def _outlook_labels(assessment: BelugaAssessment, comparison: Comparison, height: float) -> list[dict[str, Any]]:
    """Name the levels over the past, and the futures at their ends. `height` is a label's, in animals."""

    def label(text: str, y: float, side: str, **font: Any) -> dict[str, Any]:
        place = {"xref": "paper", "x": int(side == "right"), "xanchor": side, "y": float(y), "yanchor": "middle"}
        return place | {"text": text, "showarrow": False, "borderpad": 0, "font": {"size": 12} | font}

    levels = [_productive_line(assessment), *reference_lines(assessment.refitted_levels)]
    futures = [(_("No change"), comparison.baseline.fan.median, theme.BLUE)]
    if not comparison.chosen.scenario.is_baseline:
        futures = [(_("This scenario"), comparison.chosen.fan.median, theme.BLUE), (*futures[0][:2], theme.ORANGE)]
    lines, past = [(value, value) for _name, value, *_look in levels], assessment.abundance.median
    labels, taken = [], [*lines, (past.min(), past.max())]
    # On a tall axis the levels lie too close for a label each, so their names stand above them all, in their order.
    is_stacked = levels[1][1] - levels[2][1] < 1.4 * height
    for order, (name, value, colour, _dash) in enumerate(levels):
        y = (
            levels[0][1] + (len(levels) - order - 0.4) * height
            if is_stacked
            else _beside((value, value), taken, height)
        )
        labels.append(label(f'<span style="color:{colour}">■</span> {name}', y, "left"))
    ends = [(end.min(), end.max()) for end in (median[-len(median) // 3 :] for _name, median, _colour in futures)]
    taken = lines + ends
    for (name, _median, colour), end in zip(futures, ends, strict=True):
        labels.append(label(f"━ {name}", _beside(end, taken, height), "right", color=colour, weight=700))
    return [*labels, label(_("Shaded: 50 and 95 in 100 futures"), 1, "left") | {"yref": "paper"}]


def _productive_line(assessment: BelugaAssessment) -> tuple[str, float, str, str]:
    return _("Most productive level"), assessment.productive_level, theme.PURPLE, "dashdot"


def _beside(line: Span, taken: list[Span], height: float) -> float:
    """Return the height next to a line at which a label crosses least of what is `taken`, and add it to `taken`.

    The label stays close even if it must cross something: far from its line, it would seem to name another.
    """
    half = height / 2

    def cost(y: float) -> tuple[int, int]:
        crossed = sum(low - 0.999 * half < y < high + 0.999 * half for low, high in taken)
        return crossed, round(abs(y - sum(line) / 2))

    edges = [y for low, high in (line, *taken) for y in (high + half, low - half) if y >= half]
    best = min((y for y in edges if line[0] - 1.5 * height <= y <= line[1] + 1.5 * height), key=cost)
    taken.append((best - half, best + half))
    return best


def presets_chart(ours: Sequence[Comparison], printed: Sequence[PublishedScenario]) -> Chart:
    """Draw the mean abundance after 100 years in each of the paper's scenarios, ours beside the published one."""
    series = [
        Series(
            _("This fit"),
            [(n, each.chosen.outcome.mean_final_abundance) for n, each in enumerate(ours)],
            theme.BLUE,
            "circle",
        ),
        Series(_("Published"), [(row.scenario, row.mean_final_n) for row in printed], theme.ORANGE, "diamond"),
    ]
    return series_chart(
        series,
        Axis(_("Scenario, numbered as in the table"), "d", (-0.4, len(ours) - 0.6)),
        Axis(_("Mean after 100 years (animals)")),
        _("Mean final abundance in each scenario, refitted and published"),
        height=OUTLOOK_HEIGHT - 10,
    )


def refit_chart(earlier: BelugaAssessment, own: BelugaAssessment) -> Chart:
    """Draw the abundance in the viewer's own fit and in the earlier one, with the surveys."""
    drawing = Trajectory()
    drawing.fan(own.abundance, _("Your own fit"), theme.ORANGE, inner_band=False)
    drawing.fan(earlier.abundance, earlier_fit_name(earlier), bands=False)
    _surveys(drawing, own)
    return drawing.chart(_("Estimated abundance over time, in your fit and in the earlier one"))


def _surveys(drawing: Trajectory, assessment: BelugaAssessment) -> None:
    kinds = ((False, _("Survey"), "circle"), (True, _("Older survey, rescaled (approximate)"), "circle-open"))
    for approximate, name, symbol in kinds:
        surveys = [survey for survey in assessment.stock.surveys if survey.approximate == approximate]
        drawing.surveys([(survey.year, survey.estimate, *survey.interval) for survey in surveys], name, symbol=symbol)
