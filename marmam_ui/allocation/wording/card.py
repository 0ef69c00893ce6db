"""The stocks' card on the home page, whose one number also leads the plain answer."""

from collections import Counter

from marmam_core.messages import year_list
from marmam_core.results.allocation import Result
from marmam_ui.i18n import _, numbers
from marmam_ui.wording.assessment import status_figure
from marmam_ui.wording.blocks import Figure
from marmam_ui.wording.glance import WORST_FIRST, Glance, Standing, Trend, brief_warnings, failed, sign_of
from marmam_ui.wording.plain import listed


def glance(result: Result) -> Glance:
    """Return the card: what all hunts could land together, how many stocks are in each zone, and their trends."""
    assessment, group, found = result.outlook, result.outlook.stock, result.statuses
    if result.failure:
        return failed(_published(result))
    statuses, counts = {sign_of(each): each for each in found}, Counter(map(sign_of, found))
    standings = [
        Standing(
            sign,
            _(
                "{zone}: {count} of {all} stocks",
                zone=status_figure(statuses[sign]).value,
                count=counts[sign],
                all=len(found),
            ),
        )
        for sign in WORST_FIRST
        if sign in counts
    ]
    title = _("Each stock, {years}", years=year_list(range(group.first_year, assessment.year + 1)))
    trend = Trend(title, [assessment.history(index).median for index in range(len(found))])
    return Glance(_total(result), _published(result), standings, trend, brief_warnings(result))


def _total(result: Result) -> Figure:
    """Return the landed total of the largest fair quotas.

    The stocks' own limits cannot be added up, since no hunt can choose its stock.
    """
    whose = _("marmam's illustration for {year}, not quota advice", year=result.outlook.year)
    if not (advised := result.advised).feasible:
        return Figure(whose, _("No figure"), _("Even the deepest cuts would leave a stock over its limit."))
    countries = listed(sorted({_(place.country) for place in result.fit.stock.communities}))
    scope = _("landed a year by all hunts together, in {countries}", countries=countries)
    if result.recent.outcome.short:
        scope = _("landed a year by all hunts in {countries}, but only if some land fewer", countries=countries)
    return Figure(whose, numbers.animals(advised.outcome.landed.sum()), scope)


def _published(result: Result) -> str:
    quoted = [
        _("{talc} for {stock} (survey of {year})", stock=_(each.name), talc=row.talc, year=row.survey_year)
        for each in result.fit.stock.stocks
        if (row := result.published_advice.get(each.id))
    ]
    return _("DFO has published landed limits of {limits}.", limits=listed(quoted)) if quoted else ""
