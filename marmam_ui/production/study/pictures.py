"""A study's charts. Those of one fit are the dashboard's own."""

from itertools import cycle
from typing import Any

import altair as alt
import numpy as np

from marmam_core.production.trust import prior_overlaps
from marmam_core.studies.study import Study
from marmam_ui.charts import theme
from marmam_ui.charts.curves import Axis, Series, series_chart
from marmam_ui.charts.tables import year_axis
from marmam_ui.charts.theme import Chart
from marmam_ui.i18n import _, say
from marmam_ui.production.charts.history import history_chart
from marmam_ui.production.charts.trust import kobe_chart, prior_posterior_chart, residual_chart
from marmam_ui.production.wording.plans import catch_axis

WIDTH, HEIGHT = 560, 300
COLOURS = (theme.BLUE, *theme.SERIES[:-1], theme.GREY)
CURVE_POINTS = 60


def charts(study: Study) -> dict[str, Any]:
    """Return the study's charts by name, as Altair objects that can be changed, shown or saved.

    Args:
        study: From `marmam_core.study`.
    """
    return {name: alt.Chart.from_dict(each.for_print(WIDTH, HEIGHT)) for name, each in drawn(study).items()}


def drawn(study: Study) -> dict[str, Chart]:
    """Return the study's charts by name. Those of one fit are of the leading run, the first that did not fail."""
    leading = next(iter(study.results.values()))
    found = {"fit": history_chart(leading.outlook, leading.levels), "residuals": residual_chart(leading.fit)}
    priors = [name for name in prior_overlaps(leading.fit) if name not in leading.fit.stock.uncertain_hunts]
    found |= {f"prior-{name}": prior_posterior_chart(leading.fit, name) for name in priors}
    found |= {"kobe": kobe_chart(leading.fit), "runs": runs_chart(study), "risk": risk_chart(study)}
    return found | ({"retrospective": retrospective_chart(study)} if study.peels else {})


def runs_chart(study: Study) -> Chart:
    """Draw each run's median, and the leading run's 95% interval."""
    table, series = study.table("abundance"), list[Series]()
    for (name, own), (colour, mark) in zip(table.groupby("run", sort=False), _looks(), strict=False):
        series.append(Series(str(name), list(zip(own["year"], own["q50"], strict=True)), colour, mark))
    first = table[table["run"] == series[0].name]
    for end, label in (
        ("q97.5", _("{name}: top of the 95% interval", name=series[0].name)),
        ("q2.5", _("{name}: bottom of the 95% interval", name=series[0].name)),
    ):
        series.append(
            Series(
                label, list(zip(first["year"], first[end], strict=True)), theme.translucent(theme.BLUE, 0.35), "dashed"
            )
        )
    return series_chart(
        series, year_axis(table["year"].tolist()), Axis(_("Abundance")), _("The median abundance in each run")
    )


def retrospective_chart(study: Study) -> Chart:
    """Draw the leading run's median abundance, and that of each reliable refit without its last years of data."""
    full = next(iter(study.results.values())).fit.history
    fans = {_("All the data"): full} | {say(refit.label): fit.history for refit, fit in study.peels if refit.reliable}
    series = [
        Series(name, list(zip(fan.years, fan.median, strict=True)), colour, mark)
        for (name, fan), (colour, mark) in zip(fans.items(), _looks(), strict=False)
    ]
    description = _("The median abundance when the last years of data are left out")
    return series_chart(series, year_axis(full.years), Axis(_("Abundance")), description)


def risk_chart(study: Study) -> Chart:
    """Draw each run's chance of decline against the catch."""
    asked = {name: study.asked(result) for name, result in study.results.items()}
    leading = next(iter(asked.values()))
    top = theme.round_up(max(*study.catches_of(leading), leading.curve.catch_at(0.95) or 0, 10))
    catches = np.linspace(0, top, CURVE_POINTS)
    series = [
        Series(name, list(zip(catches, each.curve.probabilities(catches), strict=True)), colour, mark)
        for (name, each), (colour, mark) in zip(asked.items(), _looks(), strict=False)
    ]
    x, y = Axis(catch_axis(leading.fit.stock), domain=(0, top)), Axis(_("Chance of decline"), ".0%", (0, 1))
    return series_chart(
        series, x, y, _("The chance of decline by {year} in each run", year=leading.objective.target_year)
    )


def _looks() -> Any:
    return cycle((colour, mark) for mark in ("line", "dashed") for colour in COLOURS)
