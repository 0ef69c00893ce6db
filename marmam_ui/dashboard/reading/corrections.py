"""A choice on each column of a table, and the ways to leave out rows."""

from dataclasses import replace
from functools import partial

import streamlit as st

from marmam_core.tables import selection
from marmam_core.tables.catches import CATCH_ROLES
from marmam_core.tables.layout import HEADING, Layout
from marmam_core.tables.questions import MOST_CHOICES, row_labels
from marmam_core.tables.review import with_role
from marmam_core.tables.surveys import SURVEY_ROLES
from marmam_ui.dashboard import elements, widgets
from marmam_ui.dashboard.reading.answers import Answers
from marmam_ui.i18n import _
from marmam_ui.wording.sheet import role_names

COLUMNS_AT_ONCE = 30
WIDTH = 230
LONGEST_TITLE = 28
NAMING_ROLES = ("community", "selects", "series", "part", "kind", "undecided", "note")


def choose_columns(answers: Answers, layout: Layout) -> None:
    names, columns = role_names(), [column for column in layout.header if column != HEADING]
    offered = {role: names[role] for role in (CATCH_ROLES if layout.kind == "catches" else SURVEY_ROLES)}
    start = 0
    if len(columns) > COLUMNS_AT_ONCE:
        groups = {at: _title(layout, columns[at]) + " …" for at in range(0, len(columns), COLUMNS_AT_ONCE)}
        start = given if (given := answers.draft.get("columns-from", 0)) in groups else 0

        def turn(first: int) -> None:
            answers.draft.put({"columns-from": first})

        widgets.choice(answers.key("from"), _("Show the choices from"), start, turn, groups, width=WIDTH)

    def store(column: int, role: str) -> None:
        answers.keep(replace(with_role(layout, column, role or None), fill=None))

    elements.note(_("If something was taken for the wrong thing, correct it here."))
    with st.container(horizontal=True):
        for column in columns[start : start + COLUMNS_AT_ONCE]:
            chosen = next((role for role in offered if column in layout.chosen.get(role, ())), "")
            role = layout.column_roles.get(column)
            found = _("{role} (as read)", role=names[role]) if role else names["undecided"]
            labels = {"": _("Automatic") if chosen else found, **offered}
            widgets.choice(
                answers.key(column), _title(layout, column), chosen, partial(store, column), labels, width=WIDTH
            )


def choose_rows(answers: Answers, layout: Layout) -> None:
    for column in list(layout.header)[:COLUMNS_AT_ONCE] if not layout.turned else ():
        if layout.column_roles.get(column) in NAMING_ROLES:
            _keep_only(answers, layout, column)


def leave_out_rows(answers: Answers, is_turned: bool) -> None:
    def store(text: str) -> None:
        answers.keep(replace(answers.options, skip=row_labels(text)))

    label, example = (_("Columns to leave out"), "D, F") if is_turned else (_("Rows to leave out"), "7, 12-14")
    shown, hint = ", ".join(answers.options.skip), _("Such as {example}", example=example)
    widgets.text(answers.key("skip"), label, shown, store, placeholder=hint, width=WIDTH)


def _keep_only(answers: Answers, layout: Layout, column: int) -> None:
    dated = [row for row in layout.rows if layout.row_roles.get(row) not in ("note", "summary", "header")]
    values, name = selection.values_of(layout, column, dated), layout.name(column)
    is_remark = layout.column_roles[column] == "note" and len(values) > len(dated) / 2
    if not 1 < len(values) <= MOST_CHOICES or is_remark:
        return

    def store(kept: list[str]) -> None:
        where = {**answers.options.where, name: kept}
        answers.keep(replace(answers.options, where={each: own for each, own in where.items() if own}))

    kept = list(answers.options.where.get(name, ()))
    label, labels = (
        _("Keep only these rows: {column}", column=layout.title(column)),
        {each: each for each in (*values, *kept)},
    )
    widgets.several(answers.key(f"where-{column}"), label, kept, store, labels, placeholder=_("All"), width=WIDTH)


def _title(layout: Layout, column: int) -> str:
    heading = layout.heading(column)
    short = heading[:LONGEST_TITLE] + "…" * (len(heading) > LONGEST_TITLE)
    return " · ".join(filter(None, (layout.letter(column), short)))
