"""The stock's card on the home page."""

from marmam_core.results.production.result import Result
from marmam_ui.i18n import _
from marmam_ui.production.wording import season
from marmam_ui.wording.assessment import status_figure
from marmam_ui.wording.glance import Glance, Standing, abundance_trend, brief_warnings, sign_of


def glance(result: Result) -> Glance:
    outlook, status = result.outlook, result.status
    lead, ours, *_others = season.headline(result)
    beside = _("{name}: {value}", name=ours.label, value=ours.value)
    values = {"zone": status_figure(status).value, "year": outlook.season}
    when = (
        _("{zone} (modelled part, {year})", **values)
        if outlook.stock.other_parts
        else _("{zone} (our estimate, {year})", **values)
    )
    trend = abundance_trend(outlook.stock.first_year, outlook.history.median)
    return Glance(lead, beside, [Standing(sign_of(status), when)], trend, brief_warnings(result))
