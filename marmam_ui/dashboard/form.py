"""A form for entering data: nothing is sent while one types, and Save makes one revision.

`st.form` cannot show what is unsaved, and forgets it when the viewer leaves the page, so `form.js` draws ours.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

import streamlit as st

from marmam_core import read_only
from marmam_core.messages import InputError
from marmam_ui.dashboard import frame, menu, tab
from marmam_ui.dashboard.entered import Entered, Refused, Unanswered
from marmam_ui.dashboard.fields import NUMERIC, Field, FormNote, FormTable, Group, Part, flattened
from marmam_ui.i18n import _, language, numbers, say

SCRIPT = frame.script(Path(__file__).with_suffix(".js"))


@dataclass(frozen=True)
class Form:
    """A form's parts, and what saving it does.

    `save` returns a sentence on what changed. If it raises an InputError, all that was typed stays in the form.
    """

    # Whose values these are, such as a stock and its variant. What is unsaved is kept under it.
    key: str
    title: str
    parts: Sequence[Part]
    save: Callable[[Entered], str | None]
    # The buttons by name, if they are not Save alone.
    actions: Mapping[str, str] | None = None
    # For trying something: each value is sent as its box is left.
    is_live: bool = False
    subject: str = ""
    # It only chooses what is compared, so a read-only server takes it, and holds it in the tab's memory.
    is_exploring: bool = False

    @property
    def is_locked(self) -> bool:
        """Return whether the form enters data on a read-only server, and so cannot be saved."""
        return read_only.is_on() and not (self.is_live or self.is_exploring)


def show(describe: Callable[[], Form]) -> None:
    """Draw a form. `describe` is called again when it is saved, so that changes are laid over the latest values."""
    form, here = describe(), tab.current()
    here.listeners[form.key] = partial(_take, describe)
    actions = form.actions
    if actions is None:
        actions = {} if form.is_live else {"save": _("Save")}
    data = {
        "key": form.key,
        "title": form.title,
        "place": " · ".join(filter(None, [form.subject, menu.title(here.page_name), form.title])),
        "parts": list(map(_described, form.parts)),
        "actions": list(actions.items()),
        "is_live": form.is_live,
        "why_locked": say(read_only.REFUSAL) if form.is_locked else "",
        "language": language(),
        "decimal_mark": numbers.decimal_mark(language()),
        "answers": here.answers_to(form.key),
        "words": {
            "unsaved": _("Changes not saved: {count}", count="{count}"),
            "saving": _("Saving…"),
            "undo": _("Undo my edits"),
            "remove": _("Remove"),
            "keep": _("Keep"),
            "correct": _("Let me correct it"),
            "not_saved": _("The page changed before this could be saved. Look it over, and save again."),
        },
    }
    mount = st.components.v2.component("marmam_form", js=SCRIPT, isolate_styles=False)
    mount(key=f"form-{form.key}".replace("__", "_"), data=data)


def _take(describe: Callable[[], Form], message: dict[str, Any]) -> dict[str, Any]:
    try:
        if (form := describe()).key != message["to"]:  # the viewer has since chosen another stock
            return {}
        if form.is_locked:
            raise InputError.of(read_only.REFUSAL)
        entered = Entered(form.parts, message)
        return {"saved": form.save(entered) or "", "ids": _new_ids(form, entered)}
    except Unanswered as unanswered:
        return {"question": unanswered.question}
    except InputError as problem:
        return {"problem": say(problem.message), "path": problem.path if isinstance(problem, Refused) else ""}


def _new_ids(form: Form, entered: Entered) -> dict[str, dict[str, str]]:
    """Return, by table, the new id of each row whose id changed on saving.

    The viewer may have gone on typing in a row that was added or renamed, and its id follows what it holds.
    """
    found = {}
    for table in (each for each in flattened(form.parts) if isinstance(each, FormTable)):
        rows = entered.rows[table.name]
        pairs = zip(rows, table.ids([row.cells for row in rows]), strict=True)
        found[table.name] = {row.id: name for row, name in pairs if row.id != name}
    return found


def _described(part: Part) -> dict[str, Any]:
    """Return a part as `form.js` takes it."""
    when = part.when and [part.when[0], [each if isinstance(each, bool) else str(each) for each in part.when[1]]]
    match part:
        case FormNote():
            return {"kind": "note", "text": part.text, "is_warning": part.is_warning, "when": when}
        case Group():
            parts = list(map(_described, part.parts))
            return {"kind": "group", "label": part.label, "is_folded": part.is_folded, "parts": parts, "when": when}
        case FormTable():
            named = {name: getattr(part, name) for name in ("name", "label", "adding", "has_total")}
            columns = list(map(_described, part.columns))
            return named | {"kind": "table", "columns": columns, "rows": _rows(part), "when": when}
        case Field():
            named = {name: getattr(part, name) for name in ("name", "label", "kind", "placeholder", "width")}
            options = [[part.written(value), words] for value, words in part.options.items()]
            value = part.written(part.value)
            return named | {"value": value, "options": options, "is_number": part.kind in NUMERIC, "when": when}


def _rows(table: FormTable) -> list[dict[str, Any]]:
    return [
        {
            "id": name,
            "cells": {
                each.name: each.written(row.cells[each.name]) for each in table.columns if each.name in row.cells
            },
            "title": row.title,
            "hints": row.hints,
            "note": row.note,
        }
        for name, row in zip(table.ids([row.cells for row in table.rows]), table.rows, strict=True)
    ]
