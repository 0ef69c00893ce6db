"""The stock's card on the home page."""

from marmam_core import catalogue
from marmam_core.results.viability import Result
from marmam_core.viability.scenario import cell_of
from marmam_ui.i18n import _, numbers
from marmam_ui.wording.blocks import Figure
from marmam_ui.wording.glance import Glance, Standing, abundance_trend


def glance(result: Result) -> Glance:
    stock, outcome = result.fit.stock, result.outcome
    risks = sorted(risk.probability_of_extinction for risk in outcome.risks)
    ours = (
        numbers.span(*map(numbers.probability, (risks[0], risks[-1]))) if risks[1:] else numbers.probability(risks[0])
    )
    figure, beside = Figure(_("Chance of extinction by {year}", year=stock.end_year), ours), ""
    if (printed := result.published_risks.get(cell_of(stock.base))) is not None:
        label = _("Published chance of extinction by {year}", year=stock.end_year)
        detail = _("From bycatch, with data to {year}. {source}.", year=stock.final_year, source=_(stock.info.source))
        figure = Figure(label, numbers.probability(printed), detail)
        beside = _("Ours, as the report is read: {chances}", chances=ours)
    listing = catalogue.stock_place(stock.info.id).listing
    standing = Standing("unknown", _(listing) if listing else _("No zones are set"))
    trend = abundance_trend(outcome.history.first_year, outcome.history.percentiles[1])
    assumed = numbers.span(*map(numbers.abundance, stock.ranges.abundance[::2]))
    return Glance(figure, beside, [standing], trend, [_("Abundance is assumed: {range}.", range=assumed)])
