"""The options that say how to read a user's tables, and questions put as the options that answer them."""

import inspect
import os
import shlex
import subprocess
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from functools import wraps
from pathlib import Path
from typing import Annotated, Any, Literal

import typer

from marmam_core.messages import InputError
from marmam_core.tables.catches import Catches, read_catches
from marmam_core.tables.questions import MOST_CHOICES, Question, ReadOptions, TableKind, Unmatched, listed, row_labels
from marmam_core.tables.roles import CHOOSABLE
from marmam_core.tables.surveys import Surveys, read_surveys

FORMATS = "CSV, TSV, .xlsx, .xls or .ods"
COLUMN_FLAGS = {"catches": "--catch-column", "surveys": "--survey-column", "stocks": "--column"}


def _reading(help_text: str, **options: Any) -> Any:
    return typer.Option(help=help_text, rich_help_panel="Reading files", **options)


def _columns(roles: Sequence[str]) -> Any:
    return _reading(f"Repeatable. Roles: {', '.join(roles)}.", metavar="ROLE=HEADER")


Sheet = Annotated[str | None, _reading("The sheet of a workbook.")]
TableNumber = Annotated[int | None, _reading("Which of the sheet's tables, from 1.", min=1)]
OwnWhere = Annotated[list[str] | None, _reading("As --where, for this file alone.", metavar="COLUMN=VALUE")]
Skip = Annotated[list[str] | None, _reading("Leave out these rows, such as 7,12-14.", metavar="ROWS")]
Use = Annotated[list[str] | None, _reading("Read these rows, which were asked about.", metavar="ROWS")]
Where = Annotated[
    list[str] | None,
    _reading("Keep only such rows; with != leave them out. Repeatable.", metavar="COLUMN=VALUE"),
]


@dataclass(frozen=True)
class TableFiles:
    """Each field is an option of every command that `reads_tables`."""

    catches: Annotated[Path | None, _reading(f"Landed catches: {FORMATS}.")] = None
    surveys: Annotated[Path | None, _reading(f"Surveys: {FORMATS}.")] = None
    where: Where = None
    area: Annotated[list[str] | None, _reading("Keep only this area's rows. Repeatable.")] = None
    decimal_mark: Annotated[Literal[".", ","] | None, _reading("The files' decimal mark, where it is unclear.")] = None
    fill: Annotated[Literal["zero", "mean"] | None, _reading("Fill gaps in the catches, and record that.")] = None
    catch_column: Annotated[list[str] | None, _columns(CHOOSABLE["catches"])] = None
    catches_sheet: Sheet = None
    catches_table: TableNumber = None
    catches_where: OwnWhere = None
    catches_skip: Skip = None
    catches_use: Use = None
    catches_repeats: Annotated[
        Literal["add", "count"] | None, _reading("Add up a year's rows, or count each as one animal.")
    ] = None
    survey_column: Annotated[list[str] | None, _columns(CHOOSABLE["surveys"])] = None
    surveys_sheet: Sheet = None
    surveys_table: TableNumber = None
    surveys_where: OwnWhere = None
    surveys_skip: Skip = None
    surveys_use: Use = None

    def __post_init__(self) -> None:
        """Refuse an option that has no file to act on, which would pass for one that had acted."""
        given = [name for name, value in vars(self).items() if value and name not in ("fill", "decimal_mark")]
        for name in given:
            needed = [kind for kind in ("catches", "surveys") if name.startswith(kind[:5])] or ["catches", "surveys"]
            if not any(kind in given for kind in needed):
                flags = {"option": name.replace("_", "-"), "file": " or --".join(needed)}
                raise InputError("--{option} needs --{file}.", **flags)

    def options(self, kind: Literal["catches", "surveys"], absent: Sequence[ReadOptions] = ()) -> ReadOptions:
        """Return the options for one of the files. `absent` are shared conditions on columns that it lacks."""

        def own(name: str) -> Any:
            return getattr(self, f"{kind}_{name}", None)

        lacking = {name for each in absent for name in each.where}
        shared = [each for each in map(_condition, self.where or ()) if each[0] not in lacking]
        kept, left = dict[str, list[str]](), dict[str, list[str]]()
        for name, is_kept, value in (*shared, *map(_condition, own("where") or ())):
            (kept if is_kept else left).setdefault(name, []).append(value)
        return ReadOptions(
            sheet=own("sheet"),
            columns=chosen_columns(self.catch_column if kind == "catches" else self.survey_column, CHOOSABLE[kind]),
            decimal_mark=self.decimal_mark,
            areas=() if any(each.areas for each in absent) else self.area or (),
            fill=self.fill,
            where=kept,
            where_not=left,
            skip=row_labels(",".join(own("skip") or ())),
            use=row_labels(",".join(own("use") or ())),
            table=own("table"),
            repeats=own("repeats"),
        )

    def read(
        self, completed: Callable[[Path, ReadOptions], ReadOptions] = lambda path, answers: answers
    ) -> tuple[Catches | None, Surveys | None]:
        """Return both tables. `completed` adds to the options of the catches.

        --where and --area act on each file that has the column. One of them must.
        """
        absent = list[ReadOptions]()

        def read_one(kind: Literal["catches", "surveys"], reader: Callable[..., Any], path: Path | None) -> Any:
            own = list[ReadOptions]()
            while path:
                try:
                    with asking(is_one_file=not (self.catches and self.surveys)):
                        return reader(path, self.options(kind, own))
                except Unmatched as error:
                    if not (self.catches and self.surveys) or error.absent is None or error.absent in absent:
                        raise
                    own.append(error.absent)
                    absent.append(error.absent)
            return None

        catches = read_one("catches", lambda path, own: read_catches(path, completed(path, own)), self.catches)
        return catches, read_one("surveys", read_surveys, self.surveys)


def reads_tables(*kinds: str) -> Callable[[Callable[..., None]], Callable[..., None]]:
    """Return a decorator that gives a command the options for these tables, in place of its parameter `files`."""
    others = tuple(kind[:5] for kind in ("catches", "surveys") if kind not in kinds)
    return takes_options("files", TableFiles, others)


def takes_options(
    parameter: str, group: type, left_out: tuple[str, ...] = ()
) -> Callable[[Callable[..., None]], Callable[..., None]]:
    """Return a decorator that gives a command the fields of a dataclass as options, in place of one parameter."""
    added = [each for each in inspect.signature(group).parameters.values() if not each.name.startswith(left_out)]

    def decorate(command: Callable[..., None]) -> Callable[..., None]:
        @wraps(command)
        def run(**given: Any) -> None:
            options = group(**{each.name: given.pop(each.name) for each in added})
            command(**{parameter: options}, **given)

        own = [each for each in inspect.signature(command).parameters.values() if each.name != parameter]
        run.__signature__ = inspect.Signature([*own, *added])  # type: ignore[attr-defined]
        run.__annotations__ = {each.name: each.annotation for each in (*own, *added)}
        return run

    return decorate


def chosen_columns(choices: Sequence[str] | None, roles: Sequence[str]) -> dict[str, list[str]]:
    """Return the headers for each role, from options written as ROLE=HEADER."""
    columns: dict[str, list[str]] = {}
    for role, _, header in (choice.partition("=") for choice in choices or ()):
        if role not in roles or not header:
            raise InputError("Give a column as ROLE=HEADER, with one of these roles: {roles}.", roles=", ".join(roles))
        columns.setdefault(role, []).append(header)
    return columns


@contextmanager
def asking(is_one_file: bool = True) -> Iterator[None]:
    """Add the options that answer it to any question that is raised inside."""
    try:
        yield
    except Question as question:
        lines = [
            f"  {_typed(flags(question.kind, each.answer, is_one_file))}\n      {each.label}"
            for each in question.choices[:MOST_CHOICES]
        ]
        if question.columns:
            lines += [
                f"  {COLUMN_FLAGS[question.kind]} ROLE=HEADER",
                "      Let me choose: repeat this option to give any column any role.",
                f"      Roles: {', '.join(CHOOSABLE[question.kind])}",
                f"      Headers: {listed(question.columns)}",
            ]
        question.add_note("\n".join(["To answer, add one of these:", *lines] if lines else []))
        raise


def flags(kind: TableKind, answer: ReadOptions, is_one_file: bool = True) -> list[str]:
    """Return an answer as the words of a command line."""
    own = "--" if kind == "stocks" else f"--{kind}-"
    where = "--where" if is_one_file else f"{own}where"

    def pairs(flag: str, sign: str, named: Mapping[str, Sequence[str]]) -> list[tuple[str, object]]:
        return [(flag, f"{name}{sign}{value}") for name, values in named.items() for value in values]

    given = [
        *((own + name, getattr(answer, name)) for name in ("sheet", "table", "repeats")),
        *((own + name, ",".join(getattr(answer, name))) for name in ("skip", "use")),
        ("--decimal-mark", answer.decimal_mark),
        *pairs(COLUMN_FLAGS[kind], "=", answer.columns),
        *pairs(where, "=", answer.where),
        *pairs(where, "!=", answer.where_not),
    ]
    return [word for flag, value in given if value for word in (flag, str(value))]


def _typed(words: list[str]) -> str:
    return subprocess.list2cmdline(words) if os.name == "nt" else shlex.join(words)


def _condition(text: str) -> tuple[str, bool, str]:
    name, sign, value = text.partition("=")
    if not sign or not name.removesuffix("!"):
        raise InputError("Give a condition as COLUMN=VALUE or COLUMN!=VALUE, not {text}.", text=text)
    return name.removesuffix("!"), not name.endswith("!"), value
