"""The beluga's vital rates and stage structure, and what was observed against what was fitted."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any, Literal

import altair as alt
import numpy as np

from marmam_core.arrays import Floats
from marmam_core.beluga import stages
from marmam_core.beluga.assessment import BelugaAssessment
from marmam_ui.charts import theme
from marmam_ui.charts.curves import Axis, Series, series_chart
from marmam_ui.charts.theme import Chart
from marmam_ui.charts.vega import vega_lite
from marmam_ui.i18n import _, numbers
from marmam_ui.wording.blocks import Table

HEIGHT = 380


def survival_by_age_chart(assessment: BelugaAssessment) -> Chart:
    survival, adults = assessment.history.survival_by_stage, stages.CLASS_AGES[stages.JUVENILES.stop :]
    others = [
        Series(name, list(zip(adults, np.median(survival[block], axis=1), strict=True)), colour, mark, 60)
        for name, block, colour, mark in _adult_kinds()
    ]
    name, females = _("Young, and females not pregnant (95% band)"), survival[: stages.AVAILABLE.stop]
    x, y = Axis(_("Age (years)"), domain=(0, 60)), Axis(_("Yearly survival"), ".0%", (0, 1))
    return _banded(name, stages.CLASS_AGES.tolist(), females, others, x, y, _("Survival by age, in recent years"))


def survival_over_time_chart(assessment: BelugaAssessment) -> Chart:
    past, years = assessment.history, assessment.stock.step_years
    adults = Series(
        _("Adult females"),
        list(zip(years, np.median(past.adult_survival, axis=1), strict=True)),
        theme.ORANGE,
        "dashed",
    )
    y = Axis(_("Yearly survival"), ".0%", (0, 1))
    return _banded(
        _("Calves (95% band)"), years, past.calf_survival, [adults], _year_axis(assessment), y, _("Survival over time")
    )


def grey_chart(assessment: BelugaAssessment) -> Chart:
    points = [(row.year, row.proportion_grey) for row in assessment.stock.grey]
    return _share_chart(assessment, assessment.history.grey_share, _("Observed"), points, _("Share of grey animals"))


def young_chart(assessment: BelugaAssessment) -> Chart:
    stock = assessment.stock
    if stock.young:
        name, points = _("Observed"), [(row.year, row.young / row.total) for row in stock.young]
    else:
        name = _("Middle of the published range")
        points = [(year, row.share) for row in stock.young_summaries for year in row.years]
    return _share_chart(assessment, assessment.history.young_share, name, points, _("Share of calves and yearlings"))


def structure_chart(assessment: BelugaAssessment) -> Chart:
    groups: dict[str, tuple[str, str, Any]] = {
        "adult_females": (_("Adult females"), theme.ORANGE, "line"),
        "adult_males": (_("Adult males"), theme.GREEN, "dashed"),
        "juveniles": (_("Aged 2 to 7"), theme.PURPLE, "dashed"),
        "young": (_("Calves and yearlings"), theme.BLUE, "line"),
    }
    years, shares = assessment.abundance.years, assessment.history.structure
    series = [
        Series(name, list(zip(years, shares[group].mean(axis=1), strict=True)), colour, mark)
        for group, (name, colour, mark) in groups.items()
    ]
    y = Axis(_("Share of the population"), ".0%")
    return series_chart(series, _year_axis(assessment), y, _("Make-up of the population"), HEIGHT)


def carcass_chart(assessment: BelugaAssessment, sex: Literal["female", "male"]) -> Chart:
    """All years together."""
    half, labels = ["female", "male"].index(sex), list(stages.AGE_LABELS)
    found = np.sum([row.counts for row in assessment.stock.carcasses], axis=0).reshape(2, -1)[half].tolist()
    expected = assessment.history.carcasses.reshape(2, len(labels), -1)[half]
    columns = (labels, found, *np.quantile(expected, [0.5, 0.025, 0.975], axis=1).round(1).tolist())
    rows = list(zip(*columns, strict=True))
    names, age, count = [_("Observed"), _("Fitted, with its 95% interval")], _("Age (years)"), _("Carcasses")
    colours = alt.Scale(domain=names, range=[theme.PURPLE, theme.BLUE])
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
    title = _("Ages of dead females") if sex == "female" else _("Ages of dead males")
    return Chart(vega_lite(layers, {"ages": data}, HEIGHT), title, Table([age, names[0], _("Median"), *_ends()], rows))


def fit_charts(assessment: BelugaAssessment) -> dict[str, Chart]:
    """By the name of each one's download. A chart's description serves as its title."""
    return {
        "survival-by-age": survival_by_age_chart(assessment),
        "survival-over-time": survival_over_time_chart(assessment),
        "female-carcasses": carcass_chart(assessment, "female"),
        "male-carcasses": carcass_chart(assessment, "male"),
        "grey-share": grey_chart(assessment),
        "young-share": young_chart(assessment),
        "stage-structure": structure_chart(assessment),
    }


def _share_chart(
    assessment: BelugaAssessment, fitted: Floats, name: str, points: Sequence[tuple[int, float]], description: str
) -> Chart:
    observed, y = Series(name, points, theme.PURPLE, "circle", 60), Axis(_("Share of the population"), ".0%")
    years = assessment.abundance.years
    return _banded(_("Fitted (95% band)"), years, fitted, [observed], _year_axis(assessment), y, description)


def _banded(
    name: str, positions: Sequence[float], draws: Floats, others: list[Series], x: Axis, y: Axis, description: str
) -> Chart:
    """The median of `draws` [position, draw] over its 95% band, with other series."""
    median, low, high = np.quantile(draws, [0.5, 0.025, 0.975], axis=1).tolist()
    chart = series_chart(
        [Series(name, list(zip(positions, median, strict=True)), theme.BLUE), *others], x, y, description, HEIGHT
    )
    area = alt.Chart(alt.NamedData("band")).mark_area(color=theme.BLUE, opacity=0.22, aria=False)
    layer = area.encode(x=alt.X("x:Q", title=x.title), y=alt.Y("low:Q", title=y.title), y2="high:Q").to_dict(
        validate=False
    )
    band = [{"x": at, "low": bottom, "high": top} for at, bottom, top in zip(positions, low, high, strict=True)]
    drawing = chart.drawing | {
        "layer": [*chart.drawing["layer"], {key: layer[key] for key in ("data", "mark", "encoding")}],
        "datasets": chart.drawing["datasets"] | {"band": band},
    }
    ends = [*zip(low, high, strict=True), *[("", "")] * (len(chart.data.rows) - len(low))]
    rows = [[*row, *pair] for row, pair in zip(chart.data.rows, ends, strict=True)]
    return replace(chart, drawing=drawing, data=Table([*chart.data.header, *_ends()], rows))


def _adult_kinds() -> list[tuple[str, slice, str, Any]]:
    return [
        (_("Adult males"), stages.MALES, theme.GREEN, "square"),
        (_("Pregnant females"), stages.PREGNANT, theme.RED, "diamond"),
    ]


def _year_axis(assessment: BelugaAssessment) -> Axis:
    return Axis(_("Year"), "d", (assessment.stock.first_year, assessment.stock.final_year))


def _ends() -> list[str]:
    return [numbers.percent(share, 1) for share in (0.025, 0.975)]
