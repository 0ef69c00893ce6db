"""Boxes whose entries are kept as typed: in a stock's record on the refit page, and in the page's form elsewhere.

An entry may come from someone's file, so one of the wrong kind counts as absent.
"""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from typing import Any, TypeVar

from marmam_core.messages import InputError, Message
from marmam_core.records.record import Attachment, Entry, Record
from marmam_core.records.store import file_id
from marmam_core.stocks.definition import Stock
from marmam_core.tables.source import Source
from marmam_ui.dashboard import forms, tab, widgets, work

T = TypeVar("T", bound=Entry)
MAX_WHOLE = 2**32


class Draft(ABC):
    """`problems` collects what is wrong, so that every box is still drawn."""

    def __init__(self, prefix: str = "") -> None:
        self.prefix = prefix
        self.problems: list[Message] = []

    @abstractmethod
    def entries(self) -> Mapping[str, Entry]:
        """Every entry, under its full name."""

    @abstractmethod
    def replace_entries(self, entries: Mapping[str, Entry]) -> None: ...

    @property
    def is_empty(self) -> bool:
        return not any(name.startswith(self.prefix) for name in self.entries())

    def get(self, name: str, default: T) -> T:
        found = self.entries().get(self.prefix + name, default)
        is_usable = type(found) is type(default) and not (isinstance(found, int) and abs(found) > MAX_WHOLE)
        return found if is_usable else default  # type: ignore[return-value]

    def get_number(self, name: str, default: float | None) -> float | None:
        """None while the box is empty."""
        found = self.entries().get(self.prefix + name, default)
        return float(found) if isinstance(found, float) or (found is default and found is not None) else None

    def get_choice(self, name: str, options: Mapping[T, str], default: T) -> T:
        return found if (found := self.get(name, default)) in options else default

    def put(self, name: str, value: Entry, default: object = ...) -> None:
        """An entry that is back at its default is no edit."""
        entries = {each: entry for each, entry in self.entries().items() if each != self.prefix + name}
        self.replace_entries(entries if value == default else {**entries, self.prefix + name: value})

    def discard(self) -> None:
        self.replace_entries(
            {name: entry for name, entry in self.entries().items() if not name.startswith(self.prefix)}
        )

    def raise_problems(self) -> None:
        if self.problems:
            raise InputError.of(self.problems[0])

    def number(self, name: str, label: str, default: float | None, width: int = 150) -> float | None:
        value = self.get_number(name, default)
        widgets.number(*self._box(name, label, value, default), can_be_empty=True, width=width)
        return value

    def whole(self, name: str, label: str, default: int, low: int = 0, high: int = 9999, **extras: Any) -> int:
        value = self.get(name, default)
        widgets.number(*self._box(name, label, value, default), low, high, step=1, **extras)
        return value

    def text(self, name: str, label: str, default: str, **extras: Any) -> str:
        value = self.get(name, default)
        widgets.text(*self._box(name, label, value, default), **extras)
        return value

    def toggle(self, name: str, label: str, default: bool, **extras: Any) -> bool:
        value = self.get(name, default)
        widgets.toggle(*self._box(name, label, value, default), **extras)
        return value

    def choice(self, name: str, label: str, options: Mapping[T, str], default: T, **extras: Any) -> T:
        value = self.get_choice(name, options, default)
        widgets.choice(*self._box(name, label, value, default), options, **extras)
        return value

    def _box(self, name: str, label: str, value: Any, default: object) -> tuple[str, str, Any, widgets.Store]:
        return f"draft-{self.prefix}{name}", label, value, lambda entered: self.put(name, entered, default)


class RecordDraft(Draft):
    """The edits to one variant's surveys and priors."""

    def __init__(self, stock: Stock, prefix: str = "") -> None:
        super().__init__(prefix)
        self.stock = stock

    def entries(self) -> Mapping[str, Entry]:
        return work.shown().record.fitting(self.stock).edits

    def replace_entries(self, entries: Mapping[str, Entry]) -> None:
        def change(record: Record) -> Record:
            return record.with_fitting(self.stock, record.fitting(self.stock).replace(edits=entries))

        work.edit(change, self.stock)


class FormDraft(Draft):
    def entries(self) -> Mapping[str, Entry]:
        return forms.shown()[0].entries

    def replace_entries(self, entries: Mapping[str, Entry]) -> None:
        forms.keep(forms.shown()[0].replace(entries=entries))

    def file(self, name: str) -> Source | None:
        attached = forms.shown()[0].attachments.get(self.prefix + name)
        return Source(attached.name, tab.library().file(attached.id)) if attached else None

    def attach(self, name: str, source: Source | None) -> None:
        form = forms.shown()[0]
        attached = {each: file for each, file in form.attachments.items() if each != self.prefix + name}
        if source:
            attached[self.prefix + name] = Attachment(name=source.name, id=file_id(source.content))
        forms.keep(form.replace(attachments=attached), [source.content] if source else [])
