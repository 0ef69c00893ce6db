"""Reading the hunts' shares, from a table of their own or from columns beside the catches, and reading a plan."""

import re
from collections.abc import Sequence
from difflib import get_close_matches
from pathlib import Path
from typing import NamedTuple

from marmam_core.advice.fair_quotas import require_quota
from marmam_core.messages import InputError
from marmam_core.production.hunts import Hunt, hunt_index, require_hunts
from marmam_core.tables import cells
from marmam_core.tables.named_columns import HEADER_SEARCH_ROWS, Line, read_lines
from marmam_core.tables.questions import AUTOMATIC, ReadOptions
from marmam_core.tables.roles import simplified
from marmam_core.tables.source import Source

HUNT = ("hunt", "chasse", "community", "collectivité", "area", "zone", "place", "lieu")
YEAR = tuple(map(simplified, ("year", "année", "an", "season", "saison")))
_SHARE = r"stock[ _]share|share(?:[ _]of(?:[ _]the|[ _]this)?[ _]stock)?|proportion|fraction|part(?:[ _]du[ _]stock)?"
_ERROR = rf"(?:(?:{_SHARE})[ _])?(?:se|s\.e\.|std[ _]error|standard[ _]error|erreur[ _-]type)"
_PERCENT = re.compile(r"[\s_]*(?:\(\s*%\s*\)|%)\s*$")


class ShareColumns(NamedTuple):
    """The headings of a table's shares and errors, by hunt. In a long table the hunt is "", and `names` heads their column."""

    shares: dict[str, str]
    errors: dict[str, str]
    names: str | None


def share_columns(source: Source) -> ShareColumns | None:
    """Return the columns that are headed as shares: `share` and `se`, or `Strait share` and `Strait se`."""
    for grid in source.grids():
        for row in list(grid.cells.values())[:HEADER_SEARCH_ROWS]:
            headings = [cell for cell in row.values() if isinstance(cell, str)]
            errors = _headed(_ERROR, headings)
            shares = _headed(_SHARE, [each for each in headings if each not in errors.values()])
            names = [each for word in HUNT for each in headings if simplified(each) == simplified(word)]
            if "" in shares and names:
                return ShareColumns({"": shares[""]}, {"": errors[""]} if "" in errors else {}, names[0])
            # In a wide table, each share stands beside a column of that hunt's catches.
            spelled = {simplified(each): each for each in headings}
            shares, errors = (
                {spelled[simplified(name)]: each for name, each in own.items() if name and simplified(name) in spelled}
                for own in (shares, errors)
            )
            if shares:
                return ShareColumns(shares, errors, None)
    return None


def read_hunts(source: Source | Path | str, in_percent: bool = False) -> tuple[Hunt, ...]:
    """Return each hunt with its share of this stock.

    Args:
        source: A table with the columns hunt, share and se, which may be a long table of catches. Or a wide table of
            catches, with columns such as `Strait share` and `Strait se` beside `Strait`.
        in_percent: Whether plain numbers are percentages. A cell with a percent sign always is.
    """
    source = Source.of(source)
    if (columns := share_columns(source)) is None:
        raise InputError("{file} needs the columns hunt, share and se.", file=source.name)
    if columns.shares.keys() - columns.errors.keys():
        raise InputError(
            "{file} lacks a standard error (se) for a share. Write 0 for a share that is known exactly.",
            file=source.name,
        )
    found = dict[str, Hunt]()

    def read(line: Line) -> Line:
        for name, heading in columns.shares.items():
            if heading in line.cells:
                share, se = (_fraction(line, each, in_percent) for each in (heading, columns.errors[name]))
                hunt = Hunt(name=name or line.text(columns.names or ""), share=share, se=se)
                if found.setdefault(hunt.name, hunt) != hunt:
                    raise InputError("{hunt} has two different shares. A hunt has one, for all years.", hunt=hunt.name)
        if columns.names in line.cells:
            named.append(line.text(columns.names or ""))
        return line

    named, headings = list[str](), [*filter(None, [columns.names]), *columns.shares.values(), *columns.errors.values()]
    read_lines(source, dict.fromkeys(headings, ()), headings, read)
    if not found:
        raise InputError("{file} gives no share.", file=source.name)
    require_hunts(hunts := tuple(found.values()), named)
    return hunts


def hunt_columns(source: Source | Path | str, hunts: Sequence[Hunt], answers: ReadOptions = AUTOMATIC) -> ReadOptions:
    """Return the options with which `read_catches` reads a table hunt by hunt, and passes over any shares in it.

    Args:
        source: The catches, with a column for each hunt, or with a column that names the hunt.
        hunts: From `read_hunts`.
        answers: The user's own options, which outrank these.
    """
    if not hunts:
        return answers
    source, names = Source.of(source), {simplified(hunt.name) for hunt in hunts}
    beside = share_columns(source)
    roles = {"ignore": [*beside.shares.values(), *beside.errors.values()] if beside else []}
    for grid in source.grids():
        rows = [{at: cell for at, cell in row.items() if isinstance(cell, str)} for row in grid.cells.values()]
        for number, row in enumerate(rows[:HEADER_SEARCH_ROWS]):
            below = rows[number + 1] if number + 1 < len(rows) else {}
            is_header = any(simplified(cell) in YEAR for cell in row.values())
            if is_header and (own := [cell for cell in row.values() if simplified(cell) in names]):
                _require_same_spelling(hunts, list(row.values()))
                roles.setdefault("catch", own)
            elif is_header and (own := [cell for at, cell in row.items() if simplified(below.get(at, "")) in names]):
                roles.setdefault("community", own)
    found = ReadOptions(
        columns={role: tuple(own) for role, own in roles.items() if own}, hunts=tuple(roles.get("catch", ()))
    )
    return found.answered(answers)


def _require_same_spelling(hunts: Sequence[Hunt], headings: Sequence[str]) -> None:
    """Refuse a hunt with no column beside a column with no hunt that is spelled nearly alike. It would be left out."""
    names, columns = ({simplified(each): each for each in own} for own in ([hunt.name for hunt in hunts], headings))
    for name in sorted(names.keys() - columns.keys()):
        if near := get_close_matches(name, columns.keys() - names.keys(), 1, 0.85):
            raise InputError(
                "The shares name “{hunt}”, and the catches “{column}”. Spell them alike, or give each its share.",
                hunt=names[name],
                column=columns[near[0]],
            )


def read_plan(source: Source | Path | str, hunts: Sequence[Hunt]) -> dict[str, float]:
    """Return each hunt's landings, from a table with the columns hunt and landed."""
    spelled, plan = {simplified(hunt.name): hunt.name for hunt in hunts}, dict[str, float]()

    def read(line: Line) -> str:
        name = hunts[hunt_index(hunts, spelled.get(simplified(line.text("hunt")), line.text("hunt")))].name
        if name in plan:
            raise InputError("{name} has two rows. Keep one of them.", name=name)
        plan[name] = require_quota(name, line.number("landed"))
        return name

    read_lines(Source.of(source), {"hunt": HUNT, "landed": ("débarqués", "prises")}, ("hunt", "landed"), read)
    return plan


def _headed(word: str, headings: Sequence[str]) -> dict[str, str]:
    """Return the headings that begin or end with a word, by what else they say."""
    pattern = re.compile(
        rf"(?:{word})|(?P<first>.+?)[\s_:(,-]+(?:{word})\)?|(?:{word})[\s_:(,-]+(?P<last>.+?)\)?", re.I
    )
    matches = ((pattern.fullmatch(_PERCENT.sub("", each.strip())), each) for each in headings)
    return {found["first"] or found["last"] or "": each for found, each in matches if found}


def _fraction(line: Line, column: str, in_percent: bool) -> float:
    if column in line.cells and cells.is_percentage(cell := line.cells[column]):
        return round(cells.parse_number(cell, "ratio", line.mark) / 100, 12)
    return round(line.number(column, "ratio") / (100 if in_percent else 1), 12)
