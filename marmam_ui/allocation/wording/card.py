"""The stock's card on the home page."""

from collections import Counter

from marmam_core.messages import year_list
from marmam_core.results.allocation import Result
from marmam_ui.i18n import _
from marmam_ui.wording.assessment import status_figure
from marmam_ui.wording.blocks import Figure
from marmam_ui.wording.glance import WORST_FIRST, Glance, Standing, Trend, brief_warnings, sign_of


def glance(result: Result) -> Glance:
    assessment, group = result.outlook, result.outlook.stock
    every = range(len(group.stocks))
    advised = result.published_advice
    quoted = [
        _("{stock}: {talc} (survey of {year})", stock=_(each.name), talc=row.talc, year=row.survey_year)
        for each in group.stocks
        if (row := advised.get(each.id))
    ]
    figure = Figure(
        _("Total allowable landed catch (TALC)"),
        _("One for each stock"),
        _("Published by DFO. {limits}.", limits="; ".join(quoted)) if quoted else "",
    )
    found = result.statuses
    statuses, counts = {sign_of(each): each for each in found}, Counter(map(sign_of, found))
    standings = [
        Standing(
            sign,
            _(
                "{zone}: {count} of {all} stocks, {year}",
                zone=status_figure(statuses[sign]).value,
                count=counts[sign],
                all=len(every),
                year=assessment.year,
            ),
        )
        for sign in WORST_FIRST
        if sign in counts
    ]
    title = _("Each stock, {years}", years=year_list(range(group.first_year, assessment.year + 1)))
    trend = Trend(title, [assessment.history(index).median for index in every])
    return Glance(
        figure,
        "",
        standings,
        trend,
        [
            *brief_warnings(result),
            _("Our model of it is not quota advice."),
        ],
    )
