"""Advice for a season in words: whose figure it is, and what could change the decision."""

from marmam_core import catalogue
from marmam_core.advice.season import NOTABLE_FALL
from marmam_core.allocation.assessment import AllocationAssessment
from marmam_core.messages import year_list
from marmam_core.production.outlook import Outlook
from marmam_core.production.trust import Finding
from marmam_core.records.library import is_shipped
from marmam_core.seasons import coming_season, today
from marmam_ui.i18n import _, numbers
from marmam_ui.production.wording import trust
from marmam_ui.production.wording.harvest import paper, published_limit
from marmam_ui.wording import limits
from marmam_ui.wording.assessment import old_survey_warning, status_figure, survey_age
from marmam_ui.wording.blocks import Figure, Table

MOST_WARNINGS = 3
YEARS_ACROSS = 12
OWN_STOCKS_YEARS = 10


def published_sentence(outlook: Outlook) -> str:
    talc, pbr = published_limit(outlook, "talc"), published_limit(outlook, "pbr")
    if talc is not None:
        return _(
            "The published total allowable landed catch (TALC) is {talc} a year, for {year} ({source}).",
            talc=talc,
            **paper(outlook),
        )
    if pbr is not None:
        return _(
            "The published potential biological removal (PBR) is {pbr} a year, for {year} ({source}).",
            pbr=pbr,
            **paper(outlook),
        )
    return ""


def estimate_sentence(year: int, sentence: str) -> str:
    return _("Our estimate for {year}: {sentence}", year=year, sentence=sentence[:1].lower() + sentence[1:])


def headline(outlook: Outlook) -> list[Figure]:
    """An officer will quote the first figure, so it is the published one wherever there is one."""
    limit, year = outlook.limit, outlook.season
    talc, pbr = published_limit(outlook, "talc"), published_limit(outlook, "pbr")
    landed = _("Landed a year, whole stock.") if outlook.stock.other_parts else _("Landed a year.")
    removed = _("Removed a year, losses included, with a recovery factor of {factor}.", factor=limit.recovery_factor)
    lead = []
    if talc is not None:
        detail = _("Landed a year, for {year}. {source}.", **paper(outlook))
        lead = [Figure(_("Published total allowable landed catch (TALC)"), numbers.animals(talc), detail)]
    elif pbr is not None:
        detail = _("Removed a year, losses included, for {year}. {source}.", **paper(outlook))
        lead = [Figure(_("Published potential biological removal (PBR)"), numbers.animals(pbr), detail)]
        landed += " " + _("The paper gives none.")
    if talc is not None and pbr is not None:
        removed += " " + _("Published: {value}.", value=numbers.animals(pbr))
    return [
        *lead,
        Figure(
            _("{name}: our estimate for {year}", name=limits.talc_label(), year=year),
            numbers.limit(limit.talc or 0),
            landed,
        ),
        Figure(
            _("{name}: our estimate for {year}", name=limits.pbr_label(), year=year),
            numbers.animals(limit.pbr),
            removed,
        ),
        *(limits.abundance_figure(part) for part in limit.parts),
        status_figure(outlook.status(), partial=bool(outlook.stock.other_parts)),
    ]


def cautions(outlook: Outlook, findings: list[Finding]) -> list[str]:
    """One short line for each thing that could change the decision. They go wherever the advice does."""
    found = [
        past_warning(outlook),
        assumed_warning(outlook),
        old_survey_warning(outlook, age_year(outlook)),
        fall_warning(outlook),
        _(outlook.stock.advice.note),
    ]
    if warnings := trust.warnings(findings):
        found.append(
            " ".join(
                [_("Use this fit with care."), *warnings[:MOST_WARNINGS], *["…"] * (len(warnings) > MOST_WARNINGS)]
            )
        )
    return list(filter(None, found))


def age_note(outlook: Outlook) -> str:
    """For a survey that is too young to be among the cautions."""
    return "" if old_survey_warning(outlook, age_year(outlook)) else survey_age(outlook, age_year(outlook))


def age_year(outlook: Outlook | AllocationAssessment) -> int:
    """Figures for a year gone by would be used now, so their survey is as old as it is now."""
    return coming_season() if is_past(outlook) else outlook.year


def is_past(outlook: Outlook | AllocationAssessment) -> bool:
    return outlook.year < today().year


def past_warning(outlook: Outlook | AllocationAssessment) -> str:
    if not is_past(outlook):
        return ""
    return _(
        "These figures start in {year}, which is over. They are not advice for the coming season.", year=outlook.year
    )


def assumed_warning(outlook: Outlook) -> str:
    if not (years := outlook.assumed_years):
        return ""
    low, high = (numbers.decimal(pick(outlook.landed_by_year[year] for year in years)) for pick in (min, max))
    return _(
        "Catches are assumed, not reported, for: {years} ({landed} a year).",
        years=year_list(years),
        landed=low if low == high else numbers.span(low, high),
    )


def fall_warning(outlook: Outlook) -> str:
    if outlook.fall_since_assessed <= NOTABLE_FALL:
        return ""
    year, abundance = outlook.last_assessed
    return _(
        "By {season}, the stock is {share} below the {abundance} last assessed, in {year}. A decline is measured from the start, so that loss is not counted.",
        season=outlook.season,
        share=numbers.probability(outlook.fall_since_assessed),
        abundance=numbers.abundance(abundance),
        year=year,
    )


def entered_sentence(outlook: Outlook) -> str:
    years = [year for year, catch in outlook.entered.items() if outlook.reported_catches.get(year) == catch]
    amounts = "; ".join(numbers.exact(outlook.reported_catches[year]) for year in years)
    return _("Entered catches used for {years}: {catches}.", years=year_list(years), catches=amounts) if years else ""


def catch_tables(outlook: Outlook) -> list[Table]:
    """The catches since the published assessment, or an own stock's last ten, with the years across."""
    stock = outlook.stock
    first = max(stock.first_year, min(stock.final_year, outlook.season - OWN_STOCKS_YEARS))
    if is_shipped(stock.info.id):
        first = max(catalogue.load_stock(stock.info.id).final_year, stock.first_year)
    years, tables = range(first, outlook.season), []
    for at in range(0, len(years), YEARS_ACROSS):
        some = years[at : at + YEARS_ACROSS]
        landed = [numbers.exact(round(outlook.landed_by_year[year], 1)) for year in some]
        sources = [_("Reported") if year in outlook.reported_catches else _("Assumed") for year in some]
        tables.append(Table([_("Year"), *map(str, some)], [[_("Landed catch"), *landed], [_("Source"), *sources]]))
    return tables
