"""The viewer's answers about one file: kept in the page's form, and remembered from earlier files of its shape."""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial

import streamlit as st

from marmam_core.messages import InputError
from marmam_core.records.store import file_id
from marmam_core.tables.questions import AUTOMATIC, MOST_CHOICES, Question, ReadOptions
from marmam_core.tables.source import Source
from marmam_ui.dashboard import elements, widgets
from marmam_ui.dashboard.drafts import Draft
from marmam_ui.i18n import _, say


class Answers:
    def __init__(self, draft: Draft, source: Source, shape: str = "", accepted: Mapping[str, str] = {}) -> None:
        """`accepted` are the record's readings."""
        self.draft, self.source, self.shape = draft, source, shape
        self._file = file_id(source.content)
        file, earlier_shape, text = (*draft.get("answers", tuple[str, ...]()), "", "", "")[:3]
        self.options = ReadOptions.from_json(text)
        self.are_remembered = file != self._file
        if self.are_remembered:
            self.options = ReadOptions.from_json(
                text if shape and shape == earlier_shape else accepted.get(shape, "")
            ).lasting

    def keep(self, options: ReadOptions) -> None:
        self.draft.put({"answers": (self._file, self.shape, options.to_json())})

    def key(self, name: object) -> str:
        return f"answer-{self.draft.prefix}{name}"

    def ask(self, problem: InputError) -> None:
        if not (isinstance(problem, Question) and problem.choices):
            elements.error(say(problem.message))
            return
        with st.container(key=f"question-{self.draft.prefix}"):
            elements.question(say(problem.message))
            with st.container(horizontal=True):
                for at, (label, answer) in enumerate(problem.choices[:MOST_CHOICES]):
                    words = label if isinstance(label, str) else say(label)
                    # The key names the answer, so that a second click cannot land on the next question's.
                    key = self.key(f"{at}-{file_id(answer.to_json().encode())[:8]}")
                    widgets.button(words, key, partial(self.keep, self.options.answered(answer)))

    def offer_undo(self) -> None:
        if self.options == AUTOMATIC:
            return
        with st.container(horizontal=True, vertical_alignment="center", key=f"strip-answers-{self.draft.prefix}"):
            elements.note(
                _("Your choices for an earlier file of the same shape are in use. Check that they still hold.")
                if self.are_remembered
                else _("Your choices are in use.")
            )
            widgets.button(_("Undo my choices"), self.key("undo"), partial(self.keep, AUTOMATIC), type="tertiary")

    def choose_sheet_and_mark(self) -> None:
        def optional(name: str, label: str, value: str | None, labels: dict[str, str], store: widgets.Store) -> None:
            shown = value if value in labels else ""
            widgets.choice(self.key(name), label, shown or "", store, {"": _("Automatic"), **labels}, width=200)

        def change_mark(mark: str) -> None:
            self.keep(replace(self.options, decimal_mark="." if mark == "." else "," if mark else None))

        def change_sheet(sheet: str) -> None:
            self.keep(ReadOptions(sheet or None, decimal_mark=self.options.decimal_mark))

        if len(sheets := {grid.sheet: grid.sheet for grid in self.source.grids() if grid.sheet}) > 1:
            optional("sheet", _("Sheet"), self.options.sheet, sheets, change_sheet)
        marks = {".": _("Point (1,234.5)"), ",": _("Comma (1 234,5)")}
        optional("mark", _("Decimal mark"), self.options.decimal_mark, marks, change_mark)
