"""Shared stocks in a season, in words: which catches were entered or assumed, and how old the data are."""

from marmam_core.allocation.assessment import AllocationAssessment
from marmam_core.allocation.stock import AllocationStock, HuntCatches
from marmam_core.messages import year_list
from marmam_core.results.cautions import age_year
from marmam_ui.allocation.wording.quotas import quota
from marmam_ui.i18n import _, numbers, say
from marmam_ui.wording.blocks import Table

YEARS_ACROSS = 12


def carried_sentence(assessment: AllocationAssessment) -> str:
    """Say which year the fit was carried forward to, and which years' catches were entered.

    The text is empty if neither applies.
    """
    found = [_("Carried forward to {year}.", year=assessment.year)] if assessment.is_carried else []
    if years := assessment.hunting.entered_years:
        found.append(_("Entered catches are used for {years}.", years=year_list(years)))
    return " ".join(found)


def catch_tables(group: AllocationStock) -> list[Table]:
    """Return each hunt's landed animals in the years after the source's, with a star on those that are assumed.

    The years run across, `YEARS_ACROSS` to a table.
    """
    landed, entered, tables = group.hunted / group.loss_factors, group.entered, []
    for at in range(0, len(group.later_years), YEARS_ACROSS):
        years = group.later_years[at : at + YEARS_ACROSS]
        rows = [
            [say(hunt.name)]
            + [
                quota(entered[hunt.id][year])
                if year in entered.get(hunt.id, {})
                else numbers.decimal(landed[year - group.first_year, index]) + "*"
                for year in years
            ]
            for index, hunt in enumerate(group.hunts)
        ]
        tables.append(Table([_("Landed (* assumed)"), *map(str, years)], rows))
    return tables


def entered_lines(group: AllocationStock, entered: HuntCatches) -> Table:
    """Return a row for each hunt that has entered catches, with their years and the animals landed."""
    rows = [
        [say(hunt.name), year_list(own), "; ".join(map(quota, own.values()))]
        for hunt in group.hunts
        if (own := entered.get(hunt.id))
    ]
    return Table([_("Hunt"), _("Years"), _("Landed animals")], rows, text_columns=(1, 2))


def catch_template(group: AllocationStock, years: range, entered: HuntCatches) -> Table:
    """Return the table that `read_hunt_catches` reads, with any catches already entered for these years."""
    rows = [
        [hunt.id, say(hunt.name), *(entered.get(hunt.id, {}).get(year, "") for year in years)] for hunt in group.hunts
    ]
    return Table(["hunt_id", _("Hunt"), *map(str, years)], rows)


def survey_table(assessment: AllocationAssessment) -> Table:
    """Return each summer stock's modelled abundance, its latest survey, and that survey's age in years."""
    season = age_year(assessment)
    header = [
        _("Summer stock"),
        _("Modelled abundance in {year} (95% interval)", year=assessment.year),
        _("Latest survey"),
        _("Its age in {year} (years)", year=season),
    ]
    rows = [
        [
            _(stock.name),
            numbers.with_interval(*assessment.history(index).at(assessment.year), numbers.abundance),
            f"{numbers.abundance(stock.latest_count.estimate)} ({stock.latest_count.year})",
            numbers.decimal(max(season - stock.latest_count.year, 0)),
        ]
        for index, stock in enumerate(assessment.stock.stocks)
    ]
    return Table(header, rows)
