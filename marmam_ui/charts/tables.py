"""Charts of a user's tables, as they were read."""

from collections.abc import Sequence

from marmam_core.advice.uncertainty import interval_from_cv
from marmam_core.tables.catches import Catches
from marmam_core.tables.surveys import SurveyEntry
from marmam_ui.charts import theme
from marmam_ui.charts.curves import Axis, Series, series_chart
from marmam_ui.charts.theme import Chart
from marmam_ui.charts.trajectory import Trajectory
from marmam_ui.i18n import _

SMALL = 340


def read_catches_chart(catches: Catches) -> Chart:
    """Return a chart of the landed catches by year, with the years that were filled in and any low and high."""
    points = list(catches.landed.items())
    series = [
        Series(_("Landed catch"), points, theme.BLUE),
        Series(
            _("Filled in"), [point for point in points if point[0] in catches.filled_years], theme.ORANGE, "diamond", 90
        ),
    ]
    for end, name in enumerate((_("Low"), _("High")) if catches.ranges else ()):
        ends = [(year, catches.ranges.get(year, (catch, catch))[end]) for year, catch in points]
        series.insert(0, Series(name, ends, (theme.GREEN, theme.PURPLE)[end], "dashed"))
    return series_chart(
        series, year_axis(list(catches.landed)), Axis(_("Animals")), _("The catches as they were read"), SMALL
    )


def read_surveys_chart(entries: Sequence[SurveyEntry], unit: str) -> Chart:
    """Return a chart of surveys with their 95% intervals. `unit` is the title of the vertical axis.

    Each index has its own unit, and so its own chart.
    """
    drawing = Trajectory()
    points = [(each.year, each.estimate, *interval_from_cv(each.estimate, each.cv)) for each in entries]
    drawing.surveys(points, _("Survey, 95% interval"), whole_bars=True)
    return drawing.chart(_("The surveys as they were read"), unit, height=SMALL)


def year_axis(years: list[int]) -> Axis:
    """Return an axis that runs from a year before the first of these to a year after the last."""
    return Axis(_("Year"), "d", (min(years) - 1, max(years) + 1))
