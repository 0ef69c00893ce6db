"""Advice for a season in words: whose figure it is, and which catches it rests on."""

from marmam_core import catalogue
from marmam_core.messages import year_list
from marmam_core.production.outlook import Outlook
from marmam_core.records.library import is_shipped
from marmam_core.results.production.result import Result
from marmam_ui.i18n import _, numbers
from marmam_ui.wording import limits
from marmam_ui.wording.assessment import status_figure
from marmam_ui.wording.blocks import Figure, Table
from marmam_ui.wording.change import change_sentence

YEARS_ACROSS = 12
OWN_STOCKS_YEARS = 10


def headline(result: Result) -> list[Figure]:
    """Return the limits, ours and the paper's, and the abundance and status behind them."""
    limit, year, stock = result.limit, result.outlook.season, result.fit.stock
    talc, pbr = result.published_limits["talc"], result.published_limits["pbr"]
    landed = _("From this stock, a year") if stock.hunts else _("Landed a year, whole stock.")
    removed = _("Removed a year, losses included, with a recovery factor of {factor}.", factor=limit.recovery_factor)
    for part, own in result.part_limits.items() if stock.scope else ():
        landed += " " + _("{name}: {value}", name=_(part), value=float(own)) + "."
    if talc is not None:
        landed += " " + _("Published for {year}: {value}.", value=numbers.animals(talc), **limits.paper(result))
    if pbr is not None:
        removed += " " + _("Published for {year}: {value}.", value=numbers.animals(pbr), **limits.paper(result))
    return [
        Figure(_("Our TALC for {year}", year=year), numbers.limit(limit.talc or 0), landed),
        Figure(_("Our PBR for {year}", year=year), numbers.animals(limit.pbr), removed),
        *(limits.abundance_figure(part) for part in limit.parts),
        status_figure(result.status, stock.scope),
    ]


def change_sentences(result: Result) -> list[str]:
    """Say why the TALC has changed since the paper, and since last season."""
    found, ours = [], _("Our estimate of the TALC")
    if (published := result.change_since_published) and result.is_beyond_the_paper:
        subject = _("The TALC, from the published figure to our estimate,") if result.published_limits["talc"] else ours
        found.append(change_sentence(published, subject))
    if (last := result.last_season) and last.is_beyond_the_paper:
        found.append(change_sentence(result.changes_from(last)[""], ours))
    return found


def entered_sentence(outlook: Outlook) -> str:
    """Say which years' catches were entered, with the amounts unless there are many. The text is empty with none."""
    years = [year for year, catch in outlook.entered.items() if outlook.reported_catches.get(year) == catch]
    if len(years) > YEARS_ACROSS:
        return _("Entered catches are used for {years}.", years=year_list(years))
    amounts = "; ".join(numbers.exact(outlook.reported_catches[year]) for year in years)
    return _("Entered catches used for {years}: {catches}.", years=year_list(years), catches=amounts) if years else ""


def catch_tables(outlook: Outlook) -> list[Table]:
    """Return the catches since the published assessment, or an own stock's last ten or more, with each one's source.

    The years run across, `YEARS_ACROSS` to a table.
    """
    stock = outlook.stock
    first = max(stock.first_year, min(stock.final_year, outlook.season - OWN_STOCKS_YEARS))
    if is_shipped(stock.info.id):
        first = max(catalogue.load_stock(stock.info.id).final_year, stock.first_year)
    years, tables = range(first, outlook.season), []
    for at in range(0, len(years), YEARS_ACROSS):
        some = years[at : at + YEARS_ACROSS]
        landed = [numbers.exact(round(outlook.landed_by_year[year], 1)) for year in some]
        sources = [_source(outlook, year) for year in some]
        tables.append(
            Table(
                [_("Year"), *map(str, some)],
                [[_("From this stock") if stock.hunts else _("Landed catch"), *landed], [_("Source"), *sources]],
            )
        )
    return tables


def _source(outlook: Outlook, year: int) -> str:
    if year in outlook.entered:
        return _("Entered")
    return _("Reported") if year in outlook.reported_catches else _("Assumed")
