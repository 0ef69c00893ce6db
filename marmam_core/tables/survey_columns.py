"""Which columns hold a survey's estimate, and which uncertainty belongs to each."""

import re
from collections.abc import Mapping, Sequence

from marmam_core.messages import InputError, Message
from marmam_core.tables import cells, evidence, leftovers, names, roles
from marmam_core.tables.layout import TableLayout
from marmam_core.tables.questions import Choice, ReadOptions
from marmam_core.tables.rows import Years, text_columns, year_column

VALUE_ROLES = ("estimate", "part_estimate", "index", "minimum")
LARGEST_SERIES_ID = 20
_CORRECTED = re.compile(r"(?<!non )(?<!not )\b(corrected|adjusted|corrige|ajuste)")
_UNCORRECTED = re.compile(r"\b(surface|uncorrected|unadjusted|non corrig\w+|raw|brute?s?|haul(ed)? ?out|visible)\b")
_REVISED = re.compile(r"\b(revised|revise\w*|updated|new|final)\b")
_SERIES_ID = re.compile(r"((no|n|numero|code) (d|de l) )?(index|indice)( (id|no|number|code))?")
# What a heading may say and still mean the number of animals in the whole stock. Any other word is asked about.
_OF_WHOLE = names.word_list("""estimate estimated estimates estimation estime estimee estimes est abundance abondance
    population pop size stock taille effectif effectifs denombrement best point median mean average mediane moyenne
    corrected corrige corrigee corriges corrigees adjusted absolute absolue revised final hat nhat nbest nest obs survey
    releve aerial aerien aerienne visual photographic model all overall totale millions thousand
    cv se sd ci cl cri ic et standard error erreur ecart type confidence interval intervalle confiance""")
# Headings that show a column of numbers to be something else than the estimate.
_OTHER_QUANTITIES = (
    *("not_catch", "catch", "index", "nmin", "pbr", "rmax", "recovery_factor", "loss_factor", "replicate", "name"),
    *roles.UNCERTAINTIES,
)
_OF_SOME = re.compile(
    r"\b(n?pups?|calf|calves|chiots?|veaux|blanchons?|whitecoats?|newborns?|neonates?|nouveau nes?|yearlings?|"
    r"juveniles?|adulte?s?|females?|femelles?|males?|mature|breeding|births?|naissances?)\b"
)


def counts_only_some(text: str) -> bool:
    """Return whether a text names only some of a stock's animals, such as its pups."""
    return bool(_OF_SOME.search(roles.simplified(text)))


def mixes_corrections(texts: Sequence[str]) -> bool:
    """Return whether some texts say that they were corrected for animals missed, and others that they were not."""
    plain = list(map(roles.simplified, texts))
    return any(map(_CORRECTED.search, plain)) and any(
        _UNCORRECTED.search(t) and not _CORRECTED.search(t) for t in plain
    )


def find_series_ids(layout: TableLayout, years: Years) -> None:
    """Change the role of a column headed Index that numbers the series or the rows, and holds no index."""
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


def value_columns(layout: TableLayout, years: Years) -> dict[int, str]:
    """Return the columns that hold surveys, each with one of the `VALUE_ROLES`, or ask which they are."""
    numeric = _numeric(layout, years)
    found = {c: str(layout.roles[c]) for c in layout.columns(*VALUE_ROLES) if c in numeric or layout.is_chosen(c)}
    if not found and len(empty := [c for c in layout.columns("estimate") if not layout.filled[c]]) == 1:
        found = {empty[0]: "estimate"} if not any(layout.roles[c] in (None, "count") for c in numeric) else {}
    if any(map(layout.is_chosen, found)):
        # An index beside the chosen estimate is still read, but a chosen index is the only one.
        is_open = "index" not in layout.chosen
        found = {c: role for c, role in found.items() if layout.is_chosen(c) or (is_open and role != "estimate")}
    elif estimates := [column for column, role in found.items() if role == "estimate"]:
        chosen = _among_estimates(layout, years, estimates)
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
    return found


def possible_owners(layout: TableLayout, years: Years) -> list[int]:
    """Return the columns, used or not, that an uncertainty could belong to."""
    wanted = (*VALUE_ROLES, "count", "total", "ignore", "struck", None)
    return [c for c in _numeric(layout, years) if layout.roles[c] in wanted or layout.detected[c] in VALUE_ROLES]


def errors_of(layout: TableLayout, value: int, others: Sequence[int]) -> dict[str, int]:
    """Return the columns of uncertainty that belong to `value`, by role: those that name it, or that follow it."""
    others = [column for column in others if column != value]
    errors = [column for column in layout.columns(*roles.UNCERTAINTIES) if column != value]
    owners = {column: _owner(layout, column, [value, *others]) for column in errors}
    free = [column for column in errors if owners[column] in (None, value) or layout.is_chosen(column)]
    later_values = [
        c
        for c in others
        if c > value and (layout.detected[c] in (*VALUE_ROLES, "count") or layout.roles[c] in VALUE_ROLES)
    ]
    next_value = min(later_values, default=max(layout.header) + 1)
    own = [c for c in free if owners[c] == value or value < c < next_value or layout.is_chosen(c)] or free
    found = {}
    for role in roles.UNCERTAINTIES:
        alike = [column for column in own if layout.roles[column] == role]
        alike = [column for column in alike if owners[column] == value] or alike
        # Among several, the one that follows the value wins, unless another stands right beside it.
        follows = [c for c in alike if c > value and not any(value < other < c for other in others)]
        if follows and follows[0] + 1 not in alike and (len(follows) == 1 or follows[0] == value + 1):
            alike = follows[:1]
        if len({layout.heading(c) for c in alike}) < len(alike):
            raise layout.ambiguous(alike, role)
        if (column := layout.one_of(alike, role)) is not None:
            found[role] = column
    return found


def account_for_rest(layout: TableLayout, years: Years, errors: Mapping[int, Mapping[str, int]]) -> None:
    """Give a role to each unused column of numbers, or ask. `errors` has each used column's uncertainties."""
    values, numeric = list(errors), _numeric(layout, years)
    left = [c for c in numeric if c not in layout.column_roles]
    is_chosen = any(map(layout.is_chosen, values))

    def is_explained(column: int) -> bool:
        return is_chosen or layout.roles[column] in _OTHER_QUANTITIES or _is_raw_count(layout, years, column, values[0])

    def meanings(doubted: list[int]) -> list[Choice]:
        lacks_error = not all(errors[c] or layout.is_compound(c) or layout.roles[c] == "minimum" for c in values)
        choices = [choice for column in doubted if lacks_error for choice in error_meanings(layout, column)]
        counts = [column for column in doubted if not layout.holds_shares(column)]
        choices += [_as_estimate(layout, column) for column in counts]
        # An index is read beside what is read already.
        kept = ReadOptions(
            columns={r: [layout.name(c) for c in values if layout.column_roles[c] == r] for r in VALUE_ROLES}
        )
        choices += [Choice(label, kept.answered(index)) for label, index in (_as_index(layout, c) for c in counts)]
        return choices + _as_parts(layout, [*(c for c in values if layout.column_roles[c] == "estimate"), *counts])

    leftovers.account_for(layout, years, values, left, is_explained, meanings)
    for column in left:
        role = layout.roles[column]
        layout.column_roles.setdefault(column, str(role) if role in leftovers.LEFT_OUT else "unused")


def error_meanings(layout: TableLayout, column: int) -> list[Choice]:
    """Return the answers that take a column for the uncertainty."""
    title = layout.title(column)
    return [
        layout.choice("cv", column, label=Message("{column} is the CV", column=title)),
        layout.choice("se", column, label=Message("{column} is the standard error", column=title)),
    ]


def _is_raw_count(layout: TableLayout, years: Years, column: int, value: int) -> bool:
    """Return whether a column is called what was seen, or some of the animals, and stays below the estimate."""
    heading = roles.simplified(layout.heading(column))
    is_named = (
        heading == "n" or layout.roles[column] == "count" or _UNCORRECTED.search(heading) or "reported" in heading
    )
    estimates = _estimates(layout, years, value)
    is_below = all(count <= estimates.get(row, 0) for row, count in _estimates(layout, years, column).items())
    return bool(is_named or counts_only_some(heading)) and is_below


def _estimates(layout: TableLayout, years: Years, column: int) -> dict[int, float]:
    found = {row: cells.likely_estimate(cell) for row, cell in layout.filled[column].items() if row in years}
    return {row: number for row, number in found.items() if number is not None}


def _owner(layout: TableLayout, error: int, values: Sequence[int]) -> int | None:
    """Return the one column whose own words the error's heading repeats, as in "Index CV"."""
    words = {c: set(roles.simplified(layout.heading(c)).split()) for c in values}
    said = set(roles.simplified(layout.heading(error)).split())
    shares = {c: (len(own & said), own <= said) for c, own in words.items() if own & said}
    best = [c for c, share in shares.items() if share == max(shares.values())]
    return best[0] if len(best) == 1 else None


def _numeric(layout: TableLayout, years: Years) -> list[int]:
    words = {*text_columns(layout, years), year_column(layout)}
    return [
        column
        for column, filled in layout.filled.items()
        if column not in words and any(row in years and not cells.is_blank(cell) for row, cell in filled.items())
    ]


def _unclaimed(layout: TableLayout, numeric: list[int]) -> list[int]:
    """Return the columns whose heading leaves it open that they hold the estimate."""
    return [column for column in numeric if layout.roles[column] in (None, "count", "total")]


def _among_estimates(layout: TableLayout, years: Years, named: list[int]) -> int:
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
    exact = [column for column in found if plain[column] == "estimate"]
    if len(found) > 1 and (len(exact) != 1 or any(_REVISED.search(plain[column]) for column in found)):
        raise layout.ambiguous(found, "estimate", [*_as_parts(layout, found), *(_as_index(layout, c) for c in found)])
    column = (exact or found)[0]
    if len(named) > 1:
        layout.note(Message("Column {column} was read as the number of animals.", column=layout.title(column)))
    return column


def _unnamed(layout: TableLayout, years: Years, numeric: list[int], has_minimum: bool) -> dict[int, str]:
    """Return the column of surveys where no heading says estimate or index, or ask which it is."""
    found = [
        c for c in _unclaimed(layout, numeric) if not evidence.counts_rows(list(layout.numbers(c, years).values()))
    ]
    if len(found) == 1 and re.match(r"(log|ln)\b", roles.simplified(layout.heading(found[0]))):
        return {found[0]: "estimate"}  # to be refused as such
    if len(found) == 1 and any(roles.says("index", layout.heading(c)) for c in layout.columns("series")):
        return {found[0]: "index"}
    counted = [c for c in found if layout.roles[c] or names.species_in(layout.heading(c)) or layout.heading(c) == "est"]
    if len(counted) == 1:
        layout.note(Message("Column {column} was read as the number of animals.", column=layout.title(counted[0])))
        return {counted[0]: "estimate"}
    if has_minimum and not found:
        return {}
    found = found or [c for c in numeric if layout.roles[c] not in (*roles.UNCERTAINTIES, *leftovers.LEFT_OUT)]
    if not found:
        raise InputError("{file} has no column of estimates beside its years.", file=layout.grid.name)
    text = Message(
        "{file}: choose the column that holds the estimates: {columns}.",
        file=layout.grid.name,
        columns=layout.titles(found),
    )
    meanings = [meaning(layout, column) for column in found for meaning in (_as_estimate, _as_index)]
    raise layout.ask(text, [*meanings, *_as_parts(layout, found)])


def _as_estimate(layout: TableLayout, column: int) -> Choice:
    label = Message("{column} is the number of animals in the whole stock", column=layout.title(column))
    return layout.choice("estimate", column, label=label)


def _as_index(layout: TableLayout, column: int) -> Choice:
    label = Message("{column} is an index of the trend", column=layout.title(column))
    return layout.choice("index", column, label=label)


def _as_parts(layout: TableLayout, columns: list[int]) -> list[Choice]:
    error_count = len(layout.columns(*roles.UNCERTAINTIES)) + sum(map(layout.is_compound, columns))
    if not 2 <= len(columns) <= error_count:  # each part needs its own
        return []
    label = Message("Add up {columns}", columns=layout.titles(sorted(columns)))
    return [layout.choice("part_estimate", *columns, label=label)]


def _require_whole_stock(layout: TableLayout, column: int, numeric: list[int]) -> None:
    heading = layout.heading(column)
    others = [c for c in _unclaimed(layout, numeric) if c != column]
    if re.search(r"\b(log|ln)\b", roles.simplified(heading)):
        text = Message(
            "{file}: the column {column} holds logarithms. The estimates themselves are needed.",
            file=layout.grid.name,
            column=heading,
        )
        raise layout.ask(text, [_as_estimate(layout, c) for c in others])
    words = names.qualifiers(_UNCORRECTED.sub("", roles.simplified(heading)))
    is_unknown = any(word not in _OF_WHOLE and not word.isdigit() for word in words)
    if is_unknown or roles.says("catch", heading) or counts_only_some(f"{layout.caption} {layout.sheet.sheet or ''}"):
        text = Message(
            "{file}: the column {column} may not count the whole stock. Choose what it holds.",
            file=layout.grid.name,
            column=heading,
        )
        raise layout.ask(text, [_as_index(layout, column), *(_as_estimate(layout, c) for c in (column, *others))])
    if _UNCORRECTED.search(roles.simplified(heading)):
        layout.note(
            Message(
                "Column {column} seems not to be corrected for animals that were missed. If so, it is an index.",
                column=heading,
            )
        )
