"""The viewer's answers about one file, and the controls that take them.

They are kept in the page's draft, and remembered from earlier files of the same shape.
"""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from typing import Literal

import streamlit as st

from marmam_core.messages import InputError
from marmam_core.records.store import file_id
from marmam_core.tables import selection
from marmam_core.tables.layout import HEADING, TableLayout
from marmam_core.tables.questions import AUTOMATIC, MOST_CHOICES, Question, ReadOptions, row_labels
from marmam_core.tables.review import with_roles
from marmam_core.tables.roles import CHOOSABLE
from marmam_core.tables.source import Source
from marmam_ui.dashboard import elements, form, widgets
from marmam_ui.dashboard.drafts import Draft
from marmam_ui.dashboard.entered import Entered
from marmam_ui.dashboard.fields import Field, FormNote, Group
from marmam_ui.i18n import _, say
from marmam_ui.wording.sheet import role_names

MOST_COLUMNS = 300
WIDTH = 230
LONGEST_TITLE = 40
# Roles of the columns by whose words rows can be kept.
NAMING_ROLES = ("community", "selects", "series", "part", "kind", "undecided", "note")


class Answers:
    """One file's `ReadOptions`, with the controls that change them."""

    def __init__(self, draft: Draft, source: Source, shape: str = "", accepted: Mapping[str, str] = {}) -> None:
        """Take up the answers given so far. `accepted` are those that the record keeps, by shape of file."""
        self.draft, self.source, self.shape = draft, source, shape
        self._file = file_id(source.content)
        file, earlier_shape, text = (*draft.get("answers", tuple[str, ...]()), "", "", "")[:3]
        self.options = ReadOptions.from_json(text)
        self.are_remembered = file != self._file
        if self.are_remembered:
            earlier = text if shape and shape == earlier_shape else accepted.get(shape, "")
            self.options = ReadOptions.from_json(earlier).lasting

    def keep(self, options: ReadOptions) -> None:
        """Read the file with these options from now on, and close the form of roles."""
        self.draft.put({"answers": (self._file, self.shape, options.to_json())}, dropped=["choosing"])

    def ask(self, problem: InputError | None, layout: TableLayout | None) -> None:
        """Draw any problem with a button for each answer. Once the table is found, the last is "Let me choose"."""
        choices = problem.choices[:MOST_CHOICES] if isinstance(problem, Question) else ()
        with st.container(key=f"question-{self.draft.prefix}"):
            if problem:
                (elements.question if choices else elements.error)(say(problem.message))
            with st.container(horizontal=True, vertical_alignment="center"):
                for at, (label, answer) in enumerate(choices):
                    words = label if isinstance(label, str) else say(label)
                    # The key names the answer, so that a second click cannot land on the next question's.
                    key = self._key(f"{at}-{file_id(answer.to_json().encode())[:8]}")
                    widgets.button(words, key, partial(self.keep, self.options.answered(answer)))
                if layout and not problem:
                    elements.note(_("If something was taken for the wrong thing, correct it here."))
                if layout:
                    opening = partial(self.draft.put, {"choosing": self._file})
                    widgets.button(_("Let me choose"), self._key("choose"), opening, icon=":material/tune:")
            if layout and self.draft.get("choosing", "") == self._file:
                form.show(partial(self._roles_form, layout))

    def offer_undo(self) -> None:
        """Say that the viewer's choices are in use, if any are, with a button that drops them."""
        if self.options == AUTOMATIC:
            return
        with st.container(horizontal=True, vertical_alignment="center", key=f"strip-answers-{self.draft.prefix}"):
            elements.note(
                _("Your choices for an earlier file of the same shape are in use. Check that they still hold.")
                if self.are_remembered
                else _("Your choices are in use.")
            )
            widgets.button(_("Undo my choices"), self._key("undo"), partial(self.keep, AUTOMATIC), type="tertiary")

    def choose_rows(self, layout: TableLayout) -> None:
        """Draw the ways to keep rows by what a column says of them, and to leave rows out by number."""
        for column in () if layout.turned else list(layout.header)[:MOST_CHOICES]:
            if layout.column_roles.get(column) in NAMING_ROLES:
                self._keep_only(layout, column)

        def store(text: str) -> None:
            self.keep(replace(self.options, skip=row_labels(text)))

        label, example = (_("Columns to leave out"), "D, F") if layout.turned else (_("Rows to leave out"), "7, 12-14")
        shown, hint = ", ".join(self.options.skip), _("Such as {example}", example=example)
        widgets.text(self._key("skip"), label, shown, store, placeholder=hint, width=WIDTH)

    def choose_sheet_and_mark(self) -> None:
        """Draw the choice of decimal mark, and of sheet if the file has several."""

        def optional(name: str, label: str, value: str | None, labels: dict[str, str], store: widgets.Store) -> None:
            shown = value if value in labels else ""
            widgets.choice(self._key(name), label, shown or "", store, {"": _("Automatic"), **labels}, width=200)

        def change_mark(mark: Literal[".", ",", ""]) -> None:
            self.keep(replace(self.options, decimal_mark=mark or None))

        def change_sheet(sheet: str) -> None:
            self.keep(ReadOptions(sheet or None, decimal_mark=self.options.decimal_mark))

        if len(sheets := {grid.sheet: grid.sheet for grid in self.source.grids() if grid.sheet}) > 1:
            optional("sheet", _("Sheet"), self.options.sheet, sheets, change_sheet)
        marks = {".": _("Point (1,234.5)"), ",": _("Comma (1 234,5)")}
        optional("mark", _("Decimal mark"), self.options.decimal_mark, marks, change_mark)

    def _key(self, name: str) -> str:
        return f"answer-{self.draft.prefix}{name}"

    def _roles_form(self, layout: TableLayout) -> form.Form:
        def save(entered: Entered) -> None:
            changes = {int(column): role or None for column, role in entered.changed.items()}
            self.keep(replace(self.options, columns=with_roles(layout, changes).columns))

        columns = [column for column in layout.header if column != HEADING]
        hint = [_("Say what each column holds.")]
        if layout.kind == "catches":
            hint.append(_("Columns of landed catch are added up."))
        fields = Group([_role_field(layout, column) for column in columns[:MOST_COLUMNS]])
        # Unsaved choices are kept under the key, and must not pass to another table.
        table = file_id(f"{self._file}{self.options.to_json()}".encode())[:12]
        key, actions = self._key(f"roles-{table}"), {"read": _("Read it this way")}
        return form.Form(key, _("Let me choose"), [FormNote(" ".join(hint)), fields], save, actions)

    def _keep_only(self, layout: TableLayout, column: int) -> None:
        dated = [row for row in layout.rows if layout.row_roles.get(row) not in ("note", "summary", "header")]
        values, name = selection.values_of(layout, column, dated), layout.name(column)
        is_remark = layout.column_roles[column] == "note" and len(values) > len(dated) / 2
        is_numbers = len(layout.numbers(column, dated)) == len(dated) and layout.column_roles[column] == "undecided"
        if not 1 < len(values) <= MOST_CHOICES or is_remark or is_numbers:
            return

        def store(kept: list[str]) -> None:
            where = {**self.options.where, name: kept}
            self.keep(replace(self.options, where={each: own for each, own in where.items() if own}))

        kept = list(self.options.where.get(name, ()))
        label = _("Keep only these rows: {column}", column=layout.title(column))
        labels = {each: each for each in (*values, *kept)}
        widgets.several(self._key(f"where-{column}"), label, kept, store, labels, placeholder=_("All"), width=WIDTH)


def _role_field(layout: TableLayout, column: int) -> Field:
    """Return the list of roles for one column. Its first entry leaves the column to the reader."""
    names, offered = role_names(), CHOOSABLE[layout.kind]
    chosen = next((role for role in offered if column in layout.chosen.get(role, ())), "")
    role = layout.column_roles.get(column, "undecided")
    as_read = names[role] if role == "undecided" else _("{role} (as read)", role=names[role])
    options = {"": _("Automatic") if chosen else as_read} | {each: names[each] for each in offered}
    heading = layout.heading(column)
    short = heading[:LONGEST_TITLE] + "…" * (len(heading) > LONGEST_TITLE)
    return Field(str(column), " · ".join(filter(None, (layout.letter(column), short))), "choice", chosen, options)
