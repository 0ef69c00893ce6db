"""Users' tables: as they were read, as they can be edited, and as templates."""

from marmam_core.tables.catches import Catches
from marmam_core.tables.pbr_table import PbrRow
from marmam_core.tables.surveys import Surveys
from marmam_ui.i18n import _, numbers, say
from marmam_ui.wording.blocks import Table


def catch_table(catches: Catches) -> Table:
    def note(year: int) -> str:
        ends = [numbers.exact(round(each, 2)) for each in catches.ranges.get(year, ())]
        return _("Filled in") if year in catches.filled_years else numbers.span(*ends) if len(set(ends)) > 1 else ""

    rows = [[year, numbers.exact(round(catch, 2)), note(year)] for year, catch in catches.landed.items()]
    return Table([_("Year"), _("Landed catch"), _("Note")], rows, text_columns=(2,))


def survey_table(surveys: Surveys) -> Table:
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
    return _("Index: {series}", series=series) if series else _("Index")


def catch_template() -> Table:
    """Headers only, so that no made-up number can slip into a fit."""
    return Table([_("Year"), _("Community"), _("Landed catch")], [])


def survey_template() -> Table:
    return Table(
        [_("Year"), _("Estimate"), _("Index"), _("CV"), _("Standard error"), _("Lower end"), _("Upper end")], []
    )


def pbr_template() -> Table:
    factors = [_("Maximum growth rate"), _("Recovery factor"), _("Loss factor")]
    return Table([_("Stock"), _("Estimate"), _("CV"), *factors], [])


def pbr_rows_sentence(rows: list[PbrRow]) -> str:
    computed = sum(row.limit is not None for row in rows)
    return _(
        "Rows computed: {computed} of {count}. Any others are listed with the reason.",
        computed=computed,
        count=len(rows),
    )


def pbr_rows_table(rows: list[PbrRow], rounded: bool = True) -> Table:
    lines = []
    for row in rows:
        values = (row.limit.nmin, row.limit.pbr, row.limit.talc) if row.limit else (None, None, None)
        formats = [*[numbers.animals] * (len(values) - 1), numbers.limit]
        shown = [
            "" if value is None else show(value) if rounded else value
            for value, show in zip(values, formats, strict=True)
        ]
        lines.append(
            [row.name, row.row, *shown, " ".join(say(note) for note in filter(None, (row.reason, *row.notes)))]
        )
    return Table(
        [_("Stock"), _("Row"), _("Minimum abundance (Nmin)"), _("PBR"), _("TALC"), _("Note")], lines, text_columns=(5,)
    )
