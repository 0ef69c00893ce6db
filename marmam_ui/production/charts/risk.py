"""The chance of decline, or of meeting the objective, against the landed catch."""

from functools import partial
from typing import Any

import numpy as np

from marmam_core.results.production.result import Result
from marmam_ui.charts import labels, theme
from marmam_ui.charts.curves import Axis, Series, series_chart
from marmam_ui.charts.labels import Label
from marmam_ui.charts.theme import Chart
from marmam_ui.i18n import _, numbers, say
from marmam_ui.production.wording.objective import curve_label, curve_value
from marmam_ui.production.wording.plans import catch_axis


def risk_chart(result: Result, has_choice: bool = False) -> Chart:
    """Draw the chance of decline, or of meeting any other objective, against the landed catch.

    The recent catch and the TALC are marked on the curve. With `has_choice`, so is the largest catch that meets the
    objective.
    """
    objective, curve, printed = result.objective, result.curve, result.published_points
    marks, chosen = (
        {say(name): catch for name, catch in result.landmarks.items()},
        result.largest.whole if has_choice else None,
    )
    end = theme.round_up(1.04 * max(curve.catch_at(0.95) or 0, *marks.values(), *printed.values(), chosen or 0))
    catches, is_rising = np.linspace(0, end, 161), objective.aim == "no-decline"
    name, told = curve_label(objective), partial(curve_value, objective)
    series = [Series(name, list(zip(catches, map(told, curve.probabilities(catches)), strict=True)), theme.BLUE)]
    series.append(
        Series(_("Published points"), [(catch, risk) for risk, catch in printed.items()], theme.GREY, "circle", 70)
    )
    # Neither is green or red, which would read as a verdict.
    looks: list[Any] = [(theme.GREY, "square"), (theme.PURPLE, "triangle-up")]
    for (mark, catch), (colour, shape) in zip(marks.items(), looks, strict=False):
        risk = told(curve.probability(catch))
        label = _("{name}: {catch} ({risk})", name=mark, catch=numbers.decimal(catch), risk=numbers.probability(risk))
        series.append(Series(label, [(catch, risk)], colour, shape))
    if chosen is not None:
        label = _("{name}: {value}", name=_("At this chance"), value=numbers.decimal(chosen))
        series.append(Series(label, [(chosen, told(curve.probability(chosen)))], theme.ORANGE, "diamond"))
    # On the side away from the curve. The published points are named near their top, where there is room.
    places = [(each, *each.points[-2:][0]) for each in series[1:] if each.points]
    named = [Label(each.name, x, y, each.colour, labels.is_leftward(x, (0, end)) == is_rising) for each, x, y in places]
    title = _("Chance of decline from {year}", year=objective.baseline_year) if is_rising else name
    return series_chart(
        series,
        Axis(catch_axis(result.fit.stock), domain=(0, end)),
        Axis(title, ".0%", (0, 1)),
        _("The chance of decline rises with the catch")
        if is_rising
        else _("The chance of meeting the objective falls with the catch"),
        height=380,
        named=named,
    )
