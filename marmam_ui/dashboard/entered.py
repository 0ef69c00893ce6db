"""What a viewer has sent with a form: its values, read and checked, and their answers to any questions."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from typing import Any

from marmam_core.inference.store import fingerprint
from marmam_core.messages import InputError, Message, about
from marmam_core.records.record import Value
from marmam_ui.dashboard.fields import NUMERIC, Cells, Field, FormTable, Part, flattened
from marmam_ui.i18n import _, numbers, say

LONGEST_TEXT = 1_000_000


class Unanswered(Exception):
    """A question that the viewer must answer before anything is saved."""

    def __init__(self, name: str, lines: Sequence[str], choices: Mapping[str, str]) -> None:
        self.question = {"id": name, "lines": list(lines), "choices": list(choices.items())}


class Refused(InputError):
    """A value that cannot be read. `path` names its box."""

    path = ""


@dataclass(frozen=True)
class EnteredRow:
    """One row of a form's table: its cells as they are now, and as they were saved."""

    id: str
    cells: dict[str, Value]
    # None for a row that was added.
    was: Cells | None

    @property
    def changed(self) -> dict[str, Value]:
        """The cells that differ from the saved row's, by column. Of an added row, that is all of them."""
        return {name: value for name, value in self.cells.items() if self.was is None or self.was.get(name) != value}


class Entered:
    """A form as the viewer sent it, which its `save` is given.

    It holds the saved values, with the viewer's changes laid over them.

    Attributes:
        action: The name of the button that was pressed.
        values: Every field's value, by its name.
        changed: The values of only those fields that the viewer changed.
        rows: Each table's rows as they now stand, by the table's name.
        removed: The cells of the rows that were taken out of each table.
    """

    def __init__(self, parts: Sequence[Part], message: Mapping[str, Any]) -> None:
        self.action: str = message["action"]
        self._answers: Mapping[str, str] = message["answers"]
        self.values: dict[str, Any] = {}
        self.changed: dict[str, Any] = {}
        self.rows: dict[str, list[EnteredRow]] = {}
        self.removed: dict[str, list[Cells]] = {}
        for part in flattened(parts):
            if isinstance(part, FormTable):
                self._read_table(part, message["rows"].get(part.name, []))
            elif part.name in message["values"]:
                value = _read(part, message["values"][part.name], part.name, part.label)
                self.values[part.name] = self.changed[part.name] = value
            else:
                self.values[part.name] = part.value

    def ask(self, question: Sequence[Message], choices: Mapping[str, str]) -> str:
        """Return the key of `choices` that the viewer chose, or raise `Unanswered` so that the form asks.

        A question about other figures is another question, and is asked afresh.
        """
        name = fingerprint(list(map(str, question)))[:12]
        if self._answers.get(name) not in choices:
            raise Unanswered(name, list(map(say, question)), choices)
        return self._answers[name]

    def confirm(self, doubts: Iterable[Message]) -> None:
        """Go on only if there are no doubts, or the viewer has said that the figures are right."""
        if found := list(doubts):
            self.ask(found, {"yes": _("That is right: save")})

    def _read_table(self, table: FormTable, sent: Sequence[Mapping[str, Any]]) -> None:
        saved = dict(zip(table.ids([row.cells for row in table.rows]), table.rows, strict=True))
        rows = {name: EnteredRow(name, dict(row.cells), row.cells) for name, row in saved.items()}
        self.removed[table.name] = []
        for change in sent:
            name = change["id"]
            if change["is_new"] and table.adding:
                rows[name] = EnteredRow(name, {}, None)
            elif name not in saved:
                raise InputError("This table has changed since you typed in it. Look it over, and save again.")
            if change["is_removed"]:
                self.removed[table.name].append(rows.pop(name).cells)
                continue
            typed, first = change["start"] | change["values"], table.columns[0]
            title = (name in saved and saved[name].title) or first.written(rows[name].cells.get(first.name))
            for column in (each for each in table.columns if each.name in typed):
                label = ", ".join(filter(None, [str(title), column.label]))
                value = _read(column, typed[column.name], f"{table.name}/{name}/{column.name}", label)
                rows[name].cells[column.name] = value
                title = title or (column is first and first.written(value)) or ""
        self.rows[table.name] = list(rows.values())


def _read(field: Field, typed: Mapping[str, Any], path: str, label: str) -> Value:
    try:
        return _value(field, typed["value"], typed["language"])
    except InputError as problem:
        refusal = Refused.of(about(label, problem.message))
        refusal.path = path
        raise refusal from None


def _value(field: Field, typed: Any, language: str) -> Value:
    """Return what was typed in a box as a value of its field's kind.

    An empty box gives None if it is for a number or a date. `language` is the page's when the value was typed.
    """
    if field.kind == "tick":
        return bool(typed)
    if field.options:
        options: dict[str, Value] = {str(field.written(each)): each for each in field.options}
        if typed not in options:
            raise InputError("That choice is no longer offered.")
        return options[typed]
    text = str(typed).strip() if field.kind == "area" else " ".join(str(typed).split())
    if field.kind in NUMERIC:
        return read_number(text, field, language) if text else None
    if field.kind == "date":
        try:
            return date.fromisoformat(text).isoformat() if text else None
        except ValueError:
            raise InputError("“{value}” is not a date, such as 2027-08-14.", value=text[:40]) from None
    if len(text) > (longest := min(field.high, LONGEST_TEXT)):
        raise InputError("It can have at most {limit} characters.", limit=float(longest))
    return text.encode(errors="replace").decode()


def read_number(text: str, field: Field, language: str) -> float:
    """Return the number or year that was typed on a page in `language`. It must be within the field's range."""
    if field.kind == "year":
        if not (text.isascii() and text.isdigit() and len(text) == 4):
            raise InputError("“{value}” is not a year.", value=text[:40])
        value: float = int(text)
    else:
        value = numbers.read(text, language, is_count=field.kind == "count")
    if not field.low <= value <= field.high:
        low, high = (field.written(int(each) if field.kind == "year" else each) for each in (field.low, field.high))
        raise InputError("It must be from {low} to {high}, not {value}.", low=low, high=high, value=text)
    return value


def whole(value: Any) -> int:
    """Return a typed number of animals or tags as an int, refusing a fraction or an empty box."""
    if value is None or value != int(value):
        raise InputError(
            "Animals and tags are counted in whole numbers, not “{value}”.", value="" if value is None else value
        )
    return int(value)
