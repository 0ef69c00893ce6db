"""The surveys of a surplus-production stock: counts, indices and minimum counts."""

from marmam_core.messages import InputError, Message
from marmam_core.production import own_data
from marmam_core.production.stock import ProductionStock
from marmam_core.tables.surveys import SurveyEntry, Surveys
from marmam_ui.dashboard import elements, form, inputs, open_record, uploads, widgets
from marmam_ui.dashboard.drafts import Draft
from marmam_ui.dashboard.fields import Field
from marmam_ui.dashboard.reading import review
from marmam_ui.dashboard.survey_table import Survey, SurveyTable, allowed_years, require_spread
from marmam_ui.i18n import _
from marmam_ui.production.dashboard import catches
from marmam_ui.wording import tables

MAX_SERIES_NAME = 60


def edit() -> None:
    """Draw the form of the surveys, and the ways to bring them from a file."""
    form.show(lambda: table().form())
    draft = Draft(inputs.key("surveys/"))
    with widgets.expander(_("Bring surveys from a file or a spreadsheet")):
        source = uploads.upload_or_paste(
            draft, _("Survey file"), _("Cells copied from a spreadsheet, with their header")
        )
        elements.download(tables.survey_template(), "template-surveys", None, _("Download a template (CSV)"))
        if source is None:
            return
        read, readings = review.show("surveys", draft, source, open_record.shown().record.readings)
        if isinstance(read, Surveys):
            review.tell_notes(read)

            def done() -> None:
                open_record.edit(lambda record: record.with_readings(readings))
                uploads.forget(draft)

            form.show(lambda: table().file_form(rows_of(read), done))


def table() -> SurveyTable[ProductionStock]:
    """Return the table, which builds the stock with the record's catches and these surveys."""
    history = catches.history()
    note = _("Surveys marked “Shared error” take one estimated error in place of their own CVs.")
    return SurveyTable(
        rows_of(own_data.surveys_of(history.start)),
        allowed_years(history.first_year, history.start.final_year),
        lambda rows: history.stock_with(surveys_in(rows)),
        columns(),
        notes=[note],
    )


def columns() -> list[Field]:
    """Return the columns that this model adds to the table of surveys: kind, index series and shared error."""
    kinds = {"animals": _("Animals"), "index": _("Index"), "minimum": _("Minimum count")}
    return [
        Field("kind", _("Kind"), "choice", "animals", kinds),
        Field("series", _("Index series"), "text", "", high=MAX_SERIES_NAME, width=7),
        Field("shared", _("Shared error"), "tick", False),
    ]


def rows_of(surveys: Surveys) -> list[Survey]:
    """Return the surveys and then the minimum counts as rows of the table. `surveys_in` reads them back."""
    rows: list[Survey] = [
        {"year": each.year, "estimate": float(each.estimate), "cv": each.cv or None, "used": True}
        | {
            "kind": "index" if each.is_index else "animals",
            "series": each.series or "",
            "shared": bool(each.shares_error),
        }
        for each in surveys.entries
    ]
    least = {"cv": None, "used": True, "kind": "minimum", "series": "", "shared": False}
    return rows + [least | {"year": year, "estimate": float(count)} for year, count in surveys.minimum_counts]


def surveys_in(rows: list[Survey]) -> Surveys:
    """Return the surveys and minimum counts in the table's rows, by year. At least one must be a survey."""

    def entry(row: Survey) -> SurveyEntry:
        is_index = row["kind"] == "index"
        return SurveyEntry(
            row["year"],
            row["estimate"],
            (row["cv"] or 0.0) if is_index else require_spread(row),
            is_index,
            series=str(row["series"]) if is_index and row["series"] else None,
            shares_error=bool(row["shared"]),
            place=Message("The stock's surveys"),
        )

    entries = tuple(entry(row) for row in sorted(rows, key=lambda row: row["year"]) if row["kind"] != "minimum")
    if not entries:
        raise InputError("The model needs at least one survey.")
    least = sorted((row["year"], row["estimate"]) for row in rows if row["kind"] == "minimum")
    return Surveys(entries, minimum_counts=tuple(least))
