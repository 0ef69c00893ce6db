"""Which columns hold the landed catch. Columns are added up only if they are shown to be parts of one catch."""

from collections import defaultdict
from collections.abc import Container, Sequence
from dataclasses import dataclass, field

from marmam_core.messages import InputError, Message
from marmam_core.tables import cells, evidence, names, roles
from marmam_core.tables.layout import Layout
from marmam_core.tables.questions import Choice, ReadOptions
from marmam_core.tables.rows import Years, text_columns, year_column

# What a heading may say and still leave the catch possible.
OPEN_ROLES = (None, "count", "catch", "total", "name", "recovery_factor", "replicate")
# Beside a word for the catch, these leave no doubt that it is the catch.
HARMLESS = frozenset(
    [
        "historical",
        "historic",
        "estimated",
        "all",
        "known",
        "final",
        "only",
        "retained",
        "confirmed",
        "hunting",
        "chasse",
    ]
)


@dataclass
class CatchColumns:
    """With neither values nor a range, each row is one animal."""

    values: list[int] = field(default_factory=list)
    total: int | None = None
    range: tuple[int, int] | None = None
    # Catches that are known, on top of those in the range.
    besides: list[int] = field(default_factory=list)

    @property
    def used(self) -> list[int]:
        return [*self.values, *(self.range or ()), *self.besides]


def catch_columns(layout: Layout, years: Years, is_register: bool) -> CatchColumns:
    """`is_register` says that the rows look like single animals or single hunts."""
    words, decided = text_columns(layout, years), layout.column_roles
    numeric = [c for c in layout.header if c not in (*words, year_column(layout)) and _has_numbers(layout, c, years)]
    # A column of catches that holds only words must be refused, and not passed over.
    numeric += [c for c in layout.columns("catch") if c not in numeric and (layout.is_chosen(c) or not numeric)]
    found = _choose(layout, years, [c for c in numeric if layout.roles[c] not in LEFT_OUT], is_register)
    decided |= dict.fromkeys(found.values, "catch") | dict(zip(found.range or (), ("low", "high"), strict=False))
    decided |= dict.fromkeys(found.besides, "besides")
    decided |= {} if found.total is None else {found.total: "total"}
    for column in layout.header:
        role = layout.roles[column]
        is_known = role in ("not_catch", "total", *LEFT_OUT)
        decided.setdefault(column, str(role) if is_known else "unused" if column in numeric else "note")
    if left := [c for c in numeric if c not in (*found.used, found.total) and decided[c] not in ("ignore", "selects")]:
        layout.note(Message("These columns were left out: {columns}.", columns=layout.titles(left)))
    return found


LEFT_OUT = ("ignore", "struck", "unselected")


def could_hold_catches(layout: Layout) -> bool:
    return any(
        _is_open(layout, c) or layout.roles[c] == "low" for c in layout.header if _has_numbers(layout, c, layout.rows)
    )


def _has_numbers(layout: Layout, column: int, rows: Container[int]) -> bool:
    return any(
        row in rows and (cells.looks_numeric(cell) or str(cell)[0].isdigit())
        for row, cell in layout.filled[column].items()
    )


def _is_open(layout: Layout, column: int) -> bool:
    heading, role = layout.heading(column), layout.roles[column]
    # One letter may be a sex or a direction, and "Estimated catch" is no survey.
    is_catch_anyway = len(heading) == 1 or (role == "estimate" and roles.says("catch", heading))
    is_catch_anyway |= (
        role in ("low", "high") and roles.says("catch", heading) and len(layout.columns("low", "high")) == 1
    )
    return (role in OPEN_ROLES or is_catch_anyway) and "%" not in heading and "$" not in heading


def _choose(layout: Layout, years: Years, numeric: list[int], is_register: bool) -> CatchColumns:
    if layout.options.repeats == "count":
        return CatchColumns()
    ends = [layout.columns(end) for end in ("low", "high")]
    both = (ends[0][0], ends[1][0]) if all(len(each) == 1 for each in ends) else None
    if besides := layout.chosen.get("besides"):
        if not both or layout.chosen.get("catch"):
            raise InputError("A catch can be added only to a low and a high column, with no other catch column chosen.")
        return CatchColumns(range=both, besides=besides)
    if chosen := layout.chosen.get("catch"):
        _say(layout, chosen)
        return CatchColumns(chosen, range=both if len(chosen) == 1 else None)
    if both and any(map(layout.is_chosen, both)):
        return CatchColumns(range=both)
    series = {column: layout.numbers(column, years) for column in numeric}
    candidates = _plausible(layout, [c for c in numeric if _is_open(layout, c)], series, years, is_register)
    named = [c for c in candidates if roles.says("catch", layout.heading(c))]
    if is_register and not named and not any(layout.roles[c] in ("count", "total") for c in candidates):
        if not candidates:
            return CatchColumns()
        if not all(names.is_part(layout.heading(c)) or _is_plain(layout, c) for c in candidates):
            raise _which(layout, candidates, both, is_register)
    if both and not named:
        if candidates and not any(roles.says("catch", layout.heading(c)) for c in both):
            raise _which(layout, candidates, both, is_register)
        return CatchColumns(range=both)
    if not candidates:
        raise _which(layout, numeric, both, is_register)
    found = _among(layout, candidates, named, series)
    if found is None:
        raise _which(layout, candidates, both, is_register)
    _say(layout, found.values)
    return CatchColumns(found.values, found.total, both if len(found.values) == 1 else None)


def _plausible(
    layout: Layout, columns: list[int], series: dict[int, dict[int, float]], years: Years, is_register: bool
) -> list[int]:
    """Less those whose cells show that they are something else."""
    kept, dated = [], [row for row in layout.rows if row in years or row in layout.row_roles]
    for column in columns:
        heading, own = layout.heading(column), list(layout.numbers(column, dated).values())
        is_named = roles.says("catch", heading) or names.is_surely_part(heading) or names.species_in(heading)
        filled = [cell for row, cell in layout.filled[column].items() if row in years]
        is_row_name = not heading and column < year_column(layout) and len(own) > 1 and own == sorted(set(own))
        if not is_named and (is_row_name or evidence.counts_rows(own, 3 if heading else 2)):
            reason = "row_number"
        elif roles.is_weight(heading) or all(map(cells.is_percentage, filled)):
            reason = "not_catch"
        elif not heading and 2 * len(filled) <= len(years):
            reason = "stray"
        elif all(isinstance(cell, cells.Unsaved) for cell in filled) and layout.roles[column] == "total":
            reason = "total"
        else:
            kept.append(column)
            continue
        layout.column_roles[column] = reason
    if not kept and len(columns) == 1 and not is_register:  # then it is the catch, or reading it will say what is wrong
        return columns
    return kept


def _among(
    layout: Layout, candidates: list[int], named: list[int], series: dict[int, dict[int, float]]
) -> CatchColumns | None:
    """None where there is more than one sensible reading."""
    if len({frozenset(found) for c in candidates if (found := _species(layout, c))}) > 1:
        return None
    totals = [c for c in candidates if layout.roles[c] == "total"]
    rest = [c for c in candidates if c not in totals]
    whole = [c for c in named if c in rest and not names.is_part(layout.heading(c))]
    if whole:
        return _named_whole(layout, whole, candidates, series)
    if any(c in named for c in rest):  # "Arviat catch" beside "Boats"
        rest = [c for c in rest if c in named or names.is_part(layout.heading(c))]
    if len(totals) > 1:
        largest = max(totals, key=lambda c: sum(series[c].values()))
        if not rest or not _adds_up(series, rest, largest):
            plain = [c for c in totals if c in named and _is_plain(layout, c)]
            landed = [c for c in plain if _is_landed(layout, c)] or plain
            if len(landed) == 1 and not any(c in named and c not in plain for c in totals):
                return CatchColumns(landed)
            return None
        totals = [largest]
    if totals and not rest:
        return CatchColumns(totals)
    if totals and _adds_up(series, rest, totals[0]):
        return CatchColumns(rest, totals[0])
    if (parts := _without_derived(layout, rest, series)) is None:
        return None
    if totals:
        if _are_parts(layout, parts.values):
            return CatchColumns(parts.values, totals[0])
        return CatchColumns(totals) if totals[0] in named and _is_plain(layout, totals[0]) else None
    is_whole = len(parts.values) == 1 or _are_parts(layout, parts.values)
    return parts if is_whole or (parts.total is not None and _may_be_whole(layout, parts.total)) else None


def _named_whole(
    layout: Layout, whole: list[int], candidates: list[int], series: dict[int, dict[int, float]]
) -> CatchColumns | None:
    plain = [c for c in whole if _is_plain(layout, c)]
    if len(whole) > 1:
        landed = [c for c in plain if _is_landed(layout, c)]
        if len(landed) == 1 and sum(_is_landed(layout, c) for c in whole) == 1:
            return CatchColumns(landed)
        if _are_parts(layout, whole):  # under one title, such as "Catch", with letters for names
            totals = [c for c in candidates if layout.roles[c] == "total"]
            return CatchColumns(whole, totals[0] if len(totals) == 1 else None)
        return None
    if not plain:  # "Catch ceiling" is not the catch, nor may "Harvest plan" be
        return CatchColumns(whole) if len(candidates) == 1 else None
    others = [c for c in candidates if c != whole[0] and roles.says("catch", layout.heading(c))]
    if not _is_landed(layout, whole[0]) and any(_is_landed(layout, c) and layout.roles[c] == "total" for c in others):
        return None
    return CatchColumns(whole)


def _without_derived(layout: Layout, columns: list[int], series: dict[int, dict[int, float]]) -> CatchColumns | None:
    suspects = [c for c in columns if roles.simplified(layout.heading(c)) in names.REGIONS]
    found, total = evidence.relations({c: series[c] for c in columns}, suspects), None
    if not all(each.is_sure for each in found.values()):
        return None
    kept = [c for c in columns if c not in found]
    for column, relation in found.items():
        layout.column_roles[column] = "total" if relation.kind == "sum" else "running"
        total = column if relation.kind == "sum" and set(relation.of) == set(kept) else total
    varying = [c for c in kept if not evidence.is_constant(series[c].values())]
    for column in [c for c in kept if c not in varying and varying and total is None]:
        level = next(iter(series[column].values()))
        sums = defaultdict[int, float](float)
        for row, value in (each for c in varying for each in series[c].items()):
            sums[row] += value
        if not names.is_surely_part(layout.heading(column)) and level > 0:
            is_ceiling = 2 * sum(level >= each for each in sums.values()) > len(sums)
            if is_ceiling and (
                names.is_part(layout.heading(column)) or len(layout.heading(column)) < 2 or _is_plain(layout, column)
            ):
                return None
            if is_ceiling:
                layout.column_roles[column] = "constant"
                kept.remove(column)
    return CatchColumns(kept, total)


def _adds_up(series: dict[int, dict[int, float]], parts: Sequence[int], total: int) -> bool:
    sums = defaultdict[int, float](float)
    for row, value in (each for column in parts for each in series[column].items()):
        sums[row] += value
    gaps = [
        abs(value - sums[row]) <= evidence.TOTAL_TOLERANCE * value
        for row, value in series[total].items()
        if row in sums
    ]
    return 2 * sum(gaps) > len(gaps)


def _are_parts(layout: Layout, columns: Sequence[int]) -> bool:
    """A line that all their headings share, such as the stock's name, says nothing of how they differ."""
    shared = set.intersection(*(set(layout.header[c]) for c in columns)) if len(columns) > 1 else set()
    own = [" / ".join(line for line in layout.header[c] if line not in shared) for c in columns]
    return names.are_parts(own)


def _may_be_whole(layout: Layout, column: int) -> bool:
    return not layout.heading(column) or names.is_part(layout.heading(column))


def _species(layout: Layout, column: int) -> set[str]:
    return {
        each
        for line in layout.header[column]
        if not names.is_place_phrase(line.split())
        for each in names.species_in(line)
    }


def _is_plain(layout: Layout, column: int) -> bool:
    outside = layout.heading(column).split("(")[0]
    return bool(outside) and not {word for word in names.qualifiers(outside) if not word.isdigit()} - HARMLESS


def _is_landed(layout: Layout, column: int) -> bool:
    return any(
        word in roles.simplified(layout.heading(column)) for word in ("landed", "landing", "debarqu", "retrieved")
    )


def _say(layout: Layout, values: list[int]) -> None:
    heading, shown = layout.heading(values[0]), layout.titles(values)
    if len(values) > 1:
        layout.note(Message("These columns were added up: {columns}.", columns=shown).of_kind("columns-added"))
    elif any(word in roles.simplified(heading) for word in ("removal", "prelevement", "kill")):
        text = Message(
            "Column {column} was read as landed catch. If it already includes losses, fix the struck-and-lost prior at 0.",
            column=shown,
        )
        layout.note(text)
    elif not (layout.is_chosen(values[0]) or (roles.says("catch", heading) and _is_plain(layout, values[0]))):
        layout.note(Message("Column {column} was read as the landed catch.", column=shown))


def _which(layout: Layout, columns: Sequence[int], both: tuple[int, int] | None, is_register: bool) -> InputError:
    groups = defaultdict[object, list[int]](list)
    for column in columns:
        for key in (
            *layout.header[column],
            *sorted(_species(layout, column)),
            names.kind_of_part(layout.heading(column)) or None,
            0,
        ):
            groups[key].append(column)
    distinct = dict.fromkeys(tuple(dict.fromkeys(each)) for key, each in groups.items() if key is not None)
    more = [
        layout.choice("catch", *each, label=Message("Add up {columns}", columns=layout.titles(each)))
        for each in distinct
        if len(each) > 1
    ]
    if both:
        answer = ReadOptions(columns={"low": (layout.name(both[0]),), "high": (layout.name(both[1]),)})
        more.append(Choice(Message("Between {columns}", columns=layout.titles(both)), answer))
        if columns:
            label = Message("Between {ends}, plus {columns}", ends=layout.titles(both), columns=layout.titles(columns))
            more.append(Choice(label, answer.answered(layout.choice("besides", *columns).answer)))
    if is_register:
        more.append(Choice(Message("Each row is one animal"), ReadOptions(repeats="count")))
    for column in columns:
        layout.column_roles.pop(column, None)
    if not columns:
        return InputError("{file} has no column of numbers beside its years.", file=layout.grid.name)
    text = Message(
        "{file}: the landed catch could be in these columns: {columns}. Choose the one to use, or those to add up.",
        file=layout.grid.name,
        columns=layout.titles(dict.fromkeys([*columns, *(both or ())])),
    )
    return layout.ask(text, [*(layout.choice("catch", column) for column in columns), *more])
