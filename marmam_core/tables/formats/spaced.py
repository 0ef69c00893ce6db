"""Tables with only spaces between their columns: typed by hand, or copied from a PDF.

A space may also stand inside a heading, a name or a number, so a split counts only if the header and every row agree on it.
"""

import re
from collections import Counter
from itertools import pairwise

from marmam_core.messages import InputError
from marmam_core.tables import names, roles
from marmam_core.tables.cells import is_blank, looks_numeric
from marmam_core.tables.years import parse_year

LONGEST_LINE = 5000
_ROW = re.compile(r"[^\d,;|\t\"]*[12]\d{3}[^ ,;|\t]*(?: +[^ ,;|\t\d]+)* +[\d.][^;|\t\"]*")
# A word or a number, with what belongs to it: a bracket, a ±, the other end of an interval, a percent sign.
_TOKEN = re.compile(r"(?:[(\[][^)\]]*[)\]]|[^ ])+(?: +(?:(?:±|\+/-) *[^ ]+|%))*")
_DASHED = re.compile(r"(?<=\d) (–|to|à) (?=\d)|(?<=\d)(–|-) (?=\d)")
# Words that one heading holds together.
_PHRASE = re.compile(
    r"(?:(?:total|landed|reported|annual|allowable|corrected|uncorrected|surface|abundance|population|survey|standard|"
    r"confidence|lower|upper|relative|\d\d ?%|number of|struck and|coefficient (?:of|de)|nombre de) )+"
    r"(?:catch|landed|harvest|removals|estimate|abundance|index|error|interval|limit|bound|c[il]|lost|variation|\w+s)|"
    r"survey (?:year|date)|prises debarquees|abondance estimee|erreur type|ecart type|ic (?:a )?\d\d ?%|annee du releve"
)


def count_rows(text: str) -> int:
    """Return how many lines look like a year and its numbers, set apart by spaces."""
    return sum(bool(_ROW.fullmatch(line.strip())) for line in text.splitlines() if len(line) < LONGEST_LINE)


def rows(name: str, text: str) -> list[list[str]]:
    """Split each line into cells, or refuse text in which it is unclear which numbers go under which heading."""
    lines = [line.strip() for line in text.splitlines()]
    found = [_cells(line) for line in lines]
    data = [at for at, row in enumerate(found) if _is_data(row)]
    if not data:
        return [line.split() for line in lines]
    header_at = next((at for at in reversed(range(data[0])) if lines[at]), None)
    if sum(bool(parse_year(cell)) for cell in found[data[0]]) == sum(map(looks_numeric, found[data[0]])) > 2:
        header_at, data = None, []  # years across
        _require_same_numbers(name, found)
    header = _headings(lines[header_at]) if header_at is not None else []
    is_header = any(roles.role_of(each) == "year" for each in header) or len(header) == len(found[(data or [0])[0]])
    if header_at is not None and is_header:
        found[header_at] = _aligned(name, header, found, data)
        found = [found[header_at] if line == lines[header_at] else row for line, row in zip(lines, found, strict=True)]
    return found


def _cells(line: str) -> list[str]:
    """Words that follow each other are one name. A bracket belongs to what stands before it."""
    cells: list[str] = []
    for token in _TOKEN.findall(_DASHED.sub("–", line)):
        is_name = bool(cells) and _is_word(token) and _is_word(cells[-1])
        if cells and (is_name or token[0] in "([") and len(cells[-1]) < 200:
            cells[-1] += f" {token}"
        else:
            cells.append(token)
    return cells


def _is_word(token: str) -> bool:
    return not (re.search(r"\d", token) or is_blank(token) or looks_numeric(token))


def _is_data(row: list[str]) -> bool:
    return any(map(parse_year, row)) and sum(not _is_word(cell) for cell in row) > 1 and len(row[0].split()) < 6


def _headings(line: str) -> list[str]:
    if "  " in line:
        return re.split("  +", line)
    words, headings = _TOKEN.findall(line)[:200], list[str]()
    while words:
        longest = next((n for n in range(min(len(words), 5), 1, -1) if _is_one_heading(words[:n])), 1)
        heading, words = " ".join(words[:longest]), words[longest:]
        if headings and heading[0] in "([":
            headings[-1] += f" {heading}"
        else:
            headings.append(heading)
    return headings


def _is_one_heading(words: list[str]) -> bool:
    plain = " ".join(roles.simplified(word) + "%" * ("%" in word) for word in words)
    return bool(_PHRASE.fullmatch(plain)) or names.is_known_place(plain) or names.is_place_phrase(words)


def _aligned(name: str, header: list[str], found: list[list[str]], data: list[int]) -> list[str]:
    """Return the header, once every row has been made to fit it."""
    if all(len(found[at]) == 2 for at in data) and roles.role_of(header[0]) == "year":
        return [header[0], " ".join(header[1:])]
    rest, is_uneven = " ".join(header[1:]), all(len(found[at]) != len(header) for at in data)
    named = [role for each in header[1:] if (role := roles.role_of(each))]
    is_one = named == ["catch"] and roles.role_of(header[-1]) == "catch"
    if is_one and is_uneven and all(len(_with_thousands(found[at])) == 2 for at in data):
        header = [header[0], rest]
    for at in data:
        row = _with_thousands(found[at]) if len(found[at]) > len(header) else found[at]
        if len(row) > len(header) and roles.role_of(header[-1]) == "note" and _is_word(row[len(header) - 1]):
            row = [*row[: len(header) - 1], " ".join(row[len(header) - 1 :])]  # a source, with its own year
        if len(row) > len(header) and _is_word(row[-1]):  # a remark
            row = row[:-1]
        if len(row) != len(header):
            raise _unclear(name, at)
        found[at] = row
    for column, (left, right) in enumerate(pairwise(header)):
        could_join = all(len(_with_thousands(found[at][column : column + 2])) == 1 for at in data)
        are_known = all(roles.role_of(each) or names.is_part(each) for each in (left, right))
        if could_join and not (names.are_parts([left, right]) or are_known):
            raise _unclear(name, data[0])
    return header


def _with_thousands(row: list[str]) -> list[str]:
    joined: list[str] = []
    for cell in row:
        last = joined[-1] if joined else ""
        could_go_on = re.fullmatch(r"(?:.*[-–(± ])?[1-9]\d{0,2}", last)
        has_thousands = re.split("[-–(±]", last)[-1].strip().count(" ") == 1
        if could_go_on and not has_thousands and re.fullmatch(r"\d{3}(?:\D.*)?", cell):
            joined[-1] += f" {cell}"
        else:
            joined.append(cell)
    return joined


def _require_same_numbers(name: str, found: list[list[str]]) -> None:
    """With years across, a blank or a space in a number would move the rest of its row to other years."""
    counts = {at: count for at, row in enumerate(found) if (count := sum(not _is_word(cell) for cell in row)) > 2}
    usual = Counter(counts.values()).most_common(1)[0][0]
    for at, count in counts.items():
        if count != usual:
            raise _unclear(name, at)
        found[at] = found[at] if _is_word(found[at][0]) else ["", *found[at]]


def _unclear(name: str, row: int) -> InputError:
    return InputError(
        "{file}, row {row}: with only spaces between them, it is unclear which numbers go under which heading. Put a tab or a semicolon between the columns.",
        file=name,
        row=row + 1,
    )
