"""A reading as far as it got, for someone to look at: the table, what each part was taken for, and the result or problem."""

import hashlib
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from typing import Literal

from marmam_core.messages import InputError
from marmam_core.tables import roles
from marmam_core.tables.account import Account, account_of
from marmam_core.tables.catches import Catches, catch_layout, catches_in
from marmam_core.tables.finding import tables_of
from marmam_core.tables.layout import TableLayout
from marmam_core.tables.questions import ReadOptions
from marmam_core.tables.source import KEPT_FILES, Source
from marmam_core.tables.surveys import Surveys, survey_layout, surveys_in

Fill = Literal["zero", "mean"] | None
YearlyKind = Literal["catches", "surveys"]
_FIGURES = ("catch", "estimate", "part_estimate", "index", "minimum")


@dataclass(frozen=True)
class Review:
    """A reading, which has a result or a problem. It has no layout if the problem is to find the table."""

    layout: TableLayout | None
    result: Catches | Surveys | None
    problem: InputError | None

    @cached_property
    def account(self) -> Account | None:
        """Return what each row and column was taken for, if the table was found."""
        return account_of(self.layout) if self.layout else None


def with_roles(layout: TableLayout, changes: Mapping[int, str | None]) -> ReadOptions:
    """Return the options after the user has given some columns these roles. None leaves one to the reader again."""
    given = {column: role for role, columns in layout.chosen.items() for column in columns} | dict(changes)
    # Choosing one column of catches or surveys stops the reader from finding others, so those that it found are kept.
    # A new estimate is the exception: it takes the place of the old.
    if set(changes.values()) & set(_FIGURES):
        replaced = {"estimate"} if {"estimate", "part_estimate"} & set(changes.values()) else set()
        given = {c: role for c, role in layout.column_roles.items() if role in set(_FIGURES) - replaced} | given
    columns = defaultdict[str, list[str]](list)
    for column, role in sorted(given.items()):
        if role in roles.UNCERTAINTIES and column in layout.chosen.get("estimate", ()) and layout.is_compound(column):
            columns["estimate"].append(layout.name(column))  # its cells hold both
        if role:
            columns[role].append(layout.name(column))
    return replace(layout.options, columns=dict(columns))


def review(kind: YearlyKind, source: Source, options: ReadOptions) -> Review:
    """Read a file as far as it can be read. The outcome is cached, because a page asks again at every click."""
    return _review(kind, source, options.to_json())


@lru_cache(maxsize=KEPT_FILES)
def shape_of(kind: YearlyKind, source: Source) -> str:
    """Return a key that is the same for files that differ only in their years and numbers."""
    try:
        grids = source.grids()
        shape = [
            (grid.sheet if len(grids) > 1 else None, [_headings(table) for table in tables_of(grid, kind)])
            for grid in grids
        ]
    except InputError:
        shape = []
    return hashlib.sha256(ascii((kind, shape)).encode()).hexdigest()[:16]


def _headings(table: TableLayout) -> list[tuple[str, str]]:
    return [(table.letter(column), roles.simplified(table.heading(column))) for column in table.header]


@lru_cache(maxsize=KEPT_FILES)
def _review(kind: YearlyKind, source: Source, answers: str) -> Review:
    layout, options = None, ReadOptions.from_json(answers)
    try:
        layout = catch_layout(source, options) if kind == "catches" else survey_layout(source, options)
        return Review(layout, catches_in(layout) if kind == "catches" else surveys_in(layout), None)
    except InputError as problem:
        return Review(layout, None, problem.with_traceback(None))
