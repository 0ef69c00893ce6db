"""The stock's card on the home page."""

from marmam_core import catalogue
from marmam_core.results.viability import Result
from marmam_core.viability.scenario import cell_of
from marmam_ui.i18n import _, numbers
from marmam_ui.wording.blocks import Figure
from marmam_ui.wording.glance import Glance, Standing, abundance_trend


def glance(result: Result) -> Glance:
    """Return the card: the chance of extinction across the readings, any official listing, and the past trend."""
    stock, outcome = result.fit.stock, result.outcome
    risks = sorted(risk.probability_of_extinction for risk in outcome.risks)
    ours = (
        numbers.span(*map(numbers.probability, (risks[0], risks[-1]))) if risks[1:] else numbers.probability(risks[0])
    )
    figure = Figure(_("Landed catch"), _("Not hunted"), "")
    beside = _("marmam's chance of extinction from bycatch by {year}: {chances}.", year=stock.end_year, chances=ours)
    if (printed := result.published_risks.get(cell_of(stock.base))) is not None:
        beside += " " + _(
            "Published: {chance} ({source}).", chance=numbers.probability(printed), source=_(stock.info.source)
        )
    listing = catalogue.stock_place(stock.info.id).listing
    standing = Standing("unknown", _(listing) if listing else _("No zones are set"))
    trend = abundance_trend(outcome.history.first_year, outcome.history.percentiles[1])
    assumed = numbers.span(*map(numbers.abundance, stock.ranges.abundance[::2]))
    return Glance(figure, beside, [standing], trend, [_("Abundance is assumed: {range}.", range=assumed)])
