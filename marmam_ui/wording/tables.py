"""Users' tables: as they were read, as they can be edited, and as templates."""

from marmam_core.tables.catches import Catches
from marmam_core.tables.pbr_table import PbrRow
from marmam_core.tables.surveys import Surveys
from marmam_ui.i18n import _, numbers, say
from marmam_ui.wording.blocks import Table


def catch_table(catches: Catches) -> Table:
    """Return the catches as they were read, with ranges and filled years marked."""

    def note(year: int) -> str:
        if year in catches.filled_years:
            return _("Filled in")
        ends = [numbers.exact(round(each, 2)) for each in catches.ranges.get(year, ())]
        return numbers.span(*ends) if len(set(ends)) > 1 else ""

    rows = [[year, numbers.exact(round(catch, 2)), note(year)] for year, catch in catches.landed.items()]
    return Table([_("Year"), _("Landed catch"), _("Note")], rows, text_columns=(2,))


def survey_table(surveys: Surveys) -> Table:
    """Return the surveys and minimum counts as they were read."""
    rows = [
        [
            entry.year,
            numbers.exact(entry.estimate),
            numbers.significant(entry.cv) if entry.cv else "",
            index_name(entry.series) if entry.is_index else _("Animals"),
        ]
        for entry in surveys.entries
    ]
    rows += [[year, numbers.exact(count), "", _("Minimum count")] for year, count in surveys.minimum_counts]
    return Table([_("Year"), _("Estimate"), _("CV"), _("Kind")], rows, text_columns=(3,))


def index_name(series: str | None) -> str:
    """Return the name of an index series."""
    return _("Index: {series}", series=series) if series else _("Index")


def catch_template() -> Table:
    """Return a template for catches. It has headers only, so that no made-up number can slip into a fit."""
    return Table([_("Year"), _("Community"), _("Landed catch")], [])


def survey_template() -> Table:
    """Return a template for surveys."""
    return Table(
        [_("Year"), _("Estimate"), _("Index"), _("CV"), _("Standard error"), _("Lower end"), _("Upper end")], []
    )


def pbr_template() -> Table:
    """Return a template for a table of stocks."""
    factors = [_("Maximum growth rate"), _("Recovery factor"), _("Loss factor")]
    return Table([_("Stock"), _("Estimate"), _("CV"), *factors], [])


def pbr_rows_sentence(rows: list[PbrRow]) -> str:
    """Return a sentence on how many stocks have a limit."""
    computed = sum(row.limit is not None for row in rows)
    return _(
        "Rows computed: {computed} of {count}. Any others are listed with the reason.",
        computed=computed,
        count=len(rows),
    )


def pbr_rows_table(rows: list[PbrRow], rounded: bool = True) -> Table:
    """Return each stock's limit, or the reason why it has none. A download is not `rounded`."""
    lines = []
    for row in rows:
        values = (row.limit.nmin, row.limit.pbr, row.limit.talc) if row.limit else (None, None, None)
        shown: list[str | float] = []
        for value, rounding in zip(values, (numbers.animals, numbers.animals, numbers.limit), strict=True):
            if value is None:
                shown.append("")
            else:
                shown.append(rounding(value) if rounded else value)
        notes = " ".join(say(note) for note in (row.reason, *row.notes) if note)
        lines.append([row.name, row.row, *shown, notes])
    return Table(
        [_("Stock"), _("Row"), _("Minimum abundance (Nmin)"), _("PBR"), _("TALC"), _("Note")], lines, text_columns=(5,)
    )
