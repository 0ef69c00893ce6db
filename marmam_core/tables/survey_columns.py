"""Which columns hold a survey's estimate, and which uncertainty belongs to each."""

import re
from collections.abc import Sequence

from marmam_core.messages import InputError, Message
from marmam_core.tables import cells, evidence, names, roles
from marmam_core.tables.layout import Layout
from marmam_core.tables.questions import Choice
from marmam_core.tables.rows import Years, text_columns, year_column

VALUE_ROLES = ("estimate", "index", "minimum")
LARGEST_SERIES_ID = 20
_CORRECTED = re.compile(r"(?<!non )(?<!not )\b(corrected|adjusted|corrige|ajuste)")
_UNCORRECTED = re.compile(r"\b(surface|uncorrected|unadjusted|non corrig\w+|raw|brute?s?|haul(ed)? ?out|visible)\b")
_REVISED = re.compile(r"\b(revised|revise\w*|updated|new|final)\b")
_SERIES_ID = re.compile(r"((no|n|numero|code) (d|de l) )?(index|indice)( (id|no|number|code))?")
_OF_WHOLE = frozenset(
    [
        "estimate",
        "estimated",
        "estimates",
        "estimation",
        "estime",
        "estimee",
        "abundance",
        "abondance",
        "population",
        "size",
        "stock",
        "taille",
        "best",
        "point",
        "median",
        "mean",
        "corrected",
        "corrige",
        "corrigee",
        "adjusted",
        "survey",
        "absolute",
        "cv",
        "se",
        "ci",
        "hat",
        "nhat",
        "nbest",
        "effectif",
    ]
)
_OF_SOME = re.compile(
    r"\b(pups?|calf|calves|chiots?|veaux|blanchons?|whitecoats?|newborns?|neonates?|nouveau nes?|yearlings?|"
    r"juveniles?|adulte?s?|females?|femelles?|males?|mature|breeding|births?|naissances?)\b"
)


def counts_only_some(text: str) -> bool:
    return bool(_OF_SOME.search(roles.simplified(text)))


def mixes_corrections(texts: Sequence[str]) -> bool:
    """Some say that they were corrected for animals missed, and others that they were not."""
    plain = list(map(roles.simplified, texts))
    return any(map(_CORRECTED.search, plain)) and any(
        _UNCORRECTED.search(t) and not _CORRECTED.search(t) for t in plain
    )


def likely_estimate(cell: cells.Cell) -> float | None:
    """Also from a cell that holds its uncertainty too."""
    return cells.likely_number(split[0] if (split := cells.split_estimate(cell)) else cell)


def find_series_ids(layout: Layout, years: Years) -> None:
    """A column headed Index may number the series, or the rows, and hold no index at all."""
    for column in layout.columns("index"):
        if layout.is_chosen(column) or not _SERIES_ID.fullmatch(roles.simplified(layout.heading(column))):
            continue
        values = list(layout.numbers(column, years).values())
        others = [
            c
            for c in _numeric(layout, years)
            if layout.roles[c] in (None, "count", "estimate", "index") and c != column
        ]
        is_code = all(each % 1 == 0 and each <= LARGEST_SERIES_ID for each in values)
        if not others:
            continue
        if evidence.counts_rows(values, 2) and len(values) == len(years):
            layout.roles[column] = layout.column_roles[column] = "row_number"
        elif is_code and len(set(values)) < len(years) and (not values or len(values) == len(years)):
            is_flag = roles.are_flags(text for row in years if (text := layout.text(row, column)))
            layout.roles[column] = "kind" if is_flag and not values else "series"


def value_columns(layout: Layout, years: Years) -> dict[int, str]:
    """Each with its role: animals, an index or a minimum count."""
    numeric = _numeric(layout, years)
    found = {c: str(layout.roles[c]) for c in layout.columns(*VALUE_ROLES) if c in numeric or layout.is_chosen(c)}
    if not found and len(empty := [c for c in layout.columns("estimate") if not layout.filled[c]]) == 1:
        found = {empty[0]: "estimate"} if not any(layout.roles[c] in (None, "count") for c in numeric) else {}
    if any(map(layout.is_chosen, found)):
        # An index beside the chosen estimate is still read, but a chosen index is the only one.
        is_open = "index" not in layout.chosen
        found = {c: role for c, role in found.items() if layout.is_chosen(c) or (is_open and role != "estimate")}
    elif estimates := [column for column, role in found.items() if role == "estimate"]:
        chosen = _among_estimates(layout, years, estimates, numeric)
        found = {c: role for c, role in found.items() if role != "estimate" or c == chosen}
    elif "index" not in found.values():
        found |= _unnamed(layout, years, numeric, bool(found))
    for column in [c for c, role in found.items() if role == "index" and not layout.is_chosen(c)]:
        is_density = bool(re.search(r"\bdensit", roles.simplified(layout.heading(column))))
        counted = {row for c, role in found.items() if role == "estimate" for row in layout.filled[c]}
        if is_density and layout.numbers(column, years).keys() <= counted:  # the estimate was made from it
            del found[column]
    for column in [c for c, role in found.items() if role == "estimate" and not layout.is_chosen(c)]:
        _require_whole_stock(layout, column, numeric)
    for column in [c for c, role in found.items() if role != "minimum" and not layout.is_chosen(c)]:
        _require_varying(layout, years, column, numeric)
    return found


def rivals(layout: Layout, years: Years) -> list[int]:
    """Columns, used or not, that an uncertainty could belong to."""
    wanted = (*VALUE_ROLES, "count", "total", "ignore", "struck", None)
    return [c for c in _numeric(layout, years) if layout.roles[c] in wanted or layout.detected[c] in VALUE_ROLES]


def errors_of(layout: Layout, value: int, others: Sequence[int]) -> dict[str, int]:
    """By role, the columns of uncertainty that belong to `value`: by their names, or because they follow it."""
    others = [c for c in others if c != value]
    every = [c for c in layout.columns(*roles.UNCERTAINTIES) if c != value]
    owners = {c: _owner(layout, c, [value, *others]) for c in every}
    chosen = [c for c in every if layout.is_chosen(c)]
    free = [c for c in every if owners[c] in (None, value) or c in chosen]
    end = min(
        (c for c in others if c > value and layout.detected[c] in (*VALUE_ROLES, "count")),
        default=max(layout.header) + 1,
    )
    own = [c for c in free if owners[c] == value or value < c < end or c in chosen] or free
    found = {}
    for role in roles.UNCERTAINTIES:
        alike = [c for c in own if layout.roles[c] == role]
        alike = [c for c in alike if owners[c] == value] or alike
        follows = [c for c in alike if c > value and not any(value < other < c for other in others)]
        if (
            len(alike) > 1
            and follows
            and follows[0] + 1 not in alike
            and (len(follows) == 1 or follows[0] == value + 1)
        ):
            alike = follows[:1]
        if len({layout.heading(c) for c in alike}) < len(alike):
            raise layout.ambiguous(alike, role)
        if (column := layout.one_of(alike, role)) is not None:
            found[role] = column
    return found


def _owner(layout: Layout, error: int, values: Sequence[int]) -> int | None:
    """The one column whose own words the error's heading repeats, as in "Index CV"."""
    words = {c: set(roles.simplified(layout.heading(c)).split()) for c in values}
    said = set(roles.simplified(layout.heading(error)).split())
    shares = {c: (len(own & said), own <= said) for c, own in words.items() if own & said}
    best = [c for c, share in shares.items() if share == max(shares.values())]
    return best[0] if len(best) == 1 else None


def _numeric(layout: Layout, years: Years) -> list[int]:
    words = {*text_columns(layout, years), year_column(layout)}
    return [
        column
        for column, filled in layout.filled.items()
        if column not in words and any(row in years and not cells.is_blank(cell) for row, cell in filled.items())
    ]


def _unclaimed(layout: Layout, numeric: list[int]) -> list[int]:
    """Those whose heading leaves it open that they hold the estimate."""
    return [column for column in numeric if layout.roles[column] in (None, "count", "total")]


def _among_estimates(layout: Layout, years: Years, named: list[int], numeric: list[int]) -> int:
    plain = {column: roles.simplified(layout.heading(column)) for column in named}
    # A lone n is often the number of sightings.
    found = [c for c in named if plain[c] != "n" and not roles.says("catch", plain[c])] or named
    if sorted(map(layout.heading, found)) == ["N", "n"]:
        found = [c for c in found if layout.heading(c) == "N"]
    for is_better in (
        _CORRECTED.search,
        lambda words: not _UNCORRECTED.search(words),
        lambda words: not counts_only_some(words),
    ):
        found = [column for column in found if is_better(plain[column])] or found
    if len(found) > 1:
        related = evidence.relations({column: layout.numbers(column, years) for column in found})
        sums = [c for c, each in related.items() if each.kind == "sum" and len(each.of) == len(found) - 1]
        found = sums or found
    if len(found) > 1 and any(_REVISED.search(plain[column]) for column in found):
        raise layout.ambiguous(found, "estimate")
    column = layout.one_of(found, "estimate")
    assert column is not None
    is_weak = (
        plain[column] == "n"
        or _UNCORRECTED.search(plain[column])
        or names.is_surely_part(plain[column].replace("estimate", ""))
    )
    if is_weak and (larger := _larger_than(layout, years, column, numeric)):
        raise layout.ambiguous([column, *larger], "estimate")
    if len(named) > 1:
        layout.note(Message("Column {column} was read as the number of animals.", column=layout.title(column)))
    return column


def _larger_than(layout: Layout, years: Years, column: int, numeric: list[int]) -> list[int]:
    def estimates(c: int) -> dict[int, float]:
        found = {row: likely_estimate(cell) for row, cell in layout.filled[c].items() if row in years}
        return {row: number for row, number in found.items() if number is not None}

    own = estimates(column)
    others = {c: estimates(c) for c in _unclaimed(layout, numeric) if c != column}
    return [
        c for c, values in others.items() if values and all(value > own.get(row, 0) for row, value in values.items())
    ]


def _unnamed(layout: Layout, years: Years, numeric: list[int], has_minimum: bool) -> dict[int, str]:
    """No heading says estimate or index."""
    found = [
        c for c in _unclaimed(layout, numeric) if not evidence.counts_rows(list(layout.numbers(c, years).values()))
    ]
    if len(found) == 1 and re.match(r"(log|ln)\b", roles.simplified(layout.heading(found[0]))):
        return {found[0]: "estimate"}  # to be refused as such
    if len(found) == 1 and any(roles.says("index", layout.heading(c)) for c in layout.columns("series")):
        return {found[0]: "index"}
    counted = [c for c in found if layout.roles[c] or names.species_in(layout.heading(c)) or layout.heading(c) == "est"]
    if len(counted) == 1 and not _larger_than(layout, years, counted[0], numeric):
        layout.note(Message("Column {column} was read as the number of animals.", column=layout.title(counted[0])))
        return {counted[0]: "estimate"}
    if has_minimum and not found:
        return {}
    found = found or [c for c in numeric if layout.roles[c] not in (*roles.UNCERTAINTIES, "ignore", "struck")]
    if not found:
        raise InputError("{file} has no column of estimates beside its years.", file=layout.grid.name)
    text = Message(
        "{file}: choose the column that holds the estimates: {columns}.",
        file=layout.grid.name,
        columns=layout.titles(found),
    )
    raise layout.ask(text, [choice for column in found for choice in _meanings(layout, column)])


def _meanings(layout: Layout, column: int) -> list[Choice]:
    title = layout.title(column)
    return [
        layout.choice(
            "estimate", column, label=Message("{column} is the number of animals in the whole stock", column=title)
        ),
        layout.choice("index", column, label=Message("{column} is an index of the trend", column=title)),
    ]


def _require_varying(layout: Layout, years: Years, column: int, numeric: list[int]) -> None:
    """No survey finds the same number every year: that is a code, or a target."""
    if not evidence.is_constant(layout.numbers(column, years).values()):
        return
    if varying := [c for c in _unclaimed(layout, numeric) if len(set(layout.numbers(c, years).values())) > 1]:
        raise layout.ambiguous([*varying, column], str(layout.roles[column] or "estimate"))


def _require_whole_stock(layout: Layout, column: int, numeric: list[int]) -> None:
    heading = layout.heading(column)
    others = [c for c in _unclaimed(layout, numeric) if c != column]
    if re.search(r"\b(log|ln)\b", roles.simplified(heading)):
        text = Message(
            "{file}: the column {column} holds logarithms. The estimates themselves are needed.",
            file=layout.grid.name,
            column=heading,
        )
        raise layout.ask(text, [_meanings(layout, c)[0] for c in others])
    if counts_only_some(heading) or roles.says("catch", heading):
        text = Message(
            "{file}: the column {column} may not count the whole stock. Choose what it holds.",
            file=layout.grid.name,
            column=heading,
        )
        raise layout.ask(text, [*_meanings(layout, column)[::-1], *(_meanings(layout, c)[0] for c in others)])
    if {word for word in names.qualifiers(heading) if not word.isdigit()} - _OF_WHOLE:
        layout.note(Message("Column {column} was read as the number of animals.", column=heading))
    if _UNCORRECTED.search(roles.simplified(heading)):
        layout.note(
            Message(
                "Column {column} seems not to be corrected for animals that were missed. If so, it is an index.",
                column=heading,
            )
        )
