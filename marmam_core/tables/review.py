"""A reading as far as it got, for someone to look at: the table, what each part was taken for, and the result or problem."""

import hashlib
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from typing import Literal

from marmam_core.messages import InputError
from marmam_core.tables import roles
from marmam_core.tables.account import Account, account_of
from marmam_core.tables.catches import Catches, catch_layout, catches_in
from marmam_core.tables.finding import tables_of
from marmam_core.tables.layout import Layout
from marmam_core.tables.questions import ReadOptions
from marmam_core.tables.source import KEPT_FILES, Source
from marmam_core.tables.surveys import Surveys, survey_layout, surveys_in

Fill = Literal["zero", "mean"] | None
YearlyKind = Literal["catches", "surveys"]


@dataclass(frozen=True)
class Review:
    """It has a result or a problem. It has no layout if the problem is to find the table."""

    layout: Layout | None
    result: Catches | Surveys | None
    problem: InputError | None

    @cached_property
    def account(self) -> Account | None:
        return account_of(self.layout) if self.layout else None


def with_role(layout: Layout, column: int, role: str | None) -> ReadOptions:
    """The options after the user has set one column's role. None leaves it to the reader again."""
    options = layout.options
    if role is None:
        kept = {each: [layout.name(c) for c in columns if c != column] for each, columns in layout.chosen.items()}
        return replace(options, columns={each: names for each, names in kept.items() if names})
    added = [c for c, each in layout.column_roles.items() if each == role == "catch" and c != column]
    if role in ("year", "estimate"):  # there is only one
        options = replace(options, columns={each: names for each, names in options.columns.items() if each != role})
    # One more community joins those that were being added up. Another catch column takes the place of a lone one.
    return options.answered(layout.choice(role, column, *(added if len(added) > 1 else ())).answer)


def review(kind: YearlyKind, source: Source, options: ReadOptions) -> Review:
    """Kept, because a page asks again at every click."""
    return _review(kind, source, options.to_json())


@lru_cache(maxsize=KEPT_FILES)
def shape_of(kind: YearlyKind, source: Source) -> str:
    """The same for a file that differs only in its years and numbers."""
    try:
        grids = source.grids()
        shape = [
            (grid.sheet if len(grids) > 1 else None, [_headings(table) for table in tables_of(grid, kind)])
            for grid in grids
        ]
    except InputError:
        shape = []
    return hashlib.sha256(ascii((kind, shape)).encode()).hexdigest()[:16]


def _headings(table: Layout) -> list[tuple[str, str]]:
    return [(table.letter(column), roles.simplified(table.heading(column))) for column in table.header]


@lru_cache(maxsize=KEPT_FILES)
def _review(kind: YearlyKind, source: Source, answers: str) -> Review:
    layout, options = None, ReadOptions.from_json(answers)
    try:
        layout = catch_layout(source, options) if kind == "catches" else survey_layout(source, options)
        return Review(layout, catches_in(layout) if kind == "catches" else surveys_in(layout), None)
    except InputError as problem:
        return Review(layout, None, problem.with_traceback(None))
