"""Which columns hold the landed catch. Columns are added up only if they are shown to be parts of one catch."""

from collections import defaultdict
from collections.abc import Container, Mapping, Sequence
from dataclasses import dataclass, field

from marmam_core.messages import InputError, Message
from marmam_core.tables import cells, evidence, leftovers, names, roles
from marmam_core.tables.layout import TableLayout
from marmam_core.tables.questions import Choice, ReadOptions
from marmam_core.tables.rows import Years, text_columns, year_column

# What a heading may say and still leave the catch possible.
OPEN_ROLES = (None, "count", "catch", "total", "name", "recovery_factor", "replicate")
# What a heading may say that shows its numbers to be no catch.
OTHER_QUANTITIES = ("not_catch", "cv", "se", "log_se", "variance", "index", "nmin", "pbr", "rmax", "loss_factor")
# Beside a word for the catch, these leave no doubt that it is the catch.
HARMLESS = names.word_list("historical historic estimated all known final only retained confirmed hunting chasse grand")
# Beside a word for low or high, these leave no doubt that it is an end of the catch's range.
OF_RANGE = HARMLESS | names.word_list("bound limit end estimate borne limite estimation ci cl ic")

# Each column's number in each row.
ColumnNumbers = Mapping[int, Mapping[int, float]]


@dataclass
class CatchColumns:
    """The columns that give the catch. With neither values nor a range, each row is one animal."""

    values: list[int] = field(default_factory=list)
    # The sum of `values`, against which they are checked.
    total: int | None = None
    # The low and the high catch.
    range: tuple[int, int] | None = None
    # Catches that are known, on top of those in the range.
    besides: list[int] = field(default_factory=list)

    @property
    def used(self) -> list[int]:
        """Return the columns whose numbers reach the result."""
        return [*self.values, *(self.range or ()), *self.besides]


def catch_columns(layout: TableLayout, years: Years, is_tag_log: bool) -> CatchColumns:
    """Return the columns that give the catch, and give every other column its role.

    `is_tag_log` says that the rows look like single animals or single hunts.
    """
    words, decided = text_columns(layout, years), layout.column_roles
    numeric = [c for c in layout.header if c not in (*words, year_column(layout)) and _has_numbers(layout, c, years)]
    # A column of catches that holds only words must be refused, and not passed over.
    numeric += [c for c in layout.columns("catch") if c not in numeric and (layout.is_chosen(c) or not numeric)]
    chosen = _as_chosen(layout)
    found = chosen or _as_detected(layout, years, numeric, is_tag_log)
    decided |= dict.fromkeys(found.values, "catch") | dict.fromkeys(found.besides, "besides")
    if found.range:
        decided |= {found.range[0]: "low", found.range[1]: "high"}
    if found.total is not None:
        decided[found.total] = "total"
    left = [c for c in numeric if c not in (*found.used, found.total) and decided.get(c) != "selects"]

    def is_explained(column: int) -> bool:
        # A user who chose some columns has passed over the others. A list of hunts has not.
        is_passed_over = chosen is not None and not layout.options.hunts
        return is_passed_over or column in decided or _names_other_quantity(layout, column)

    def meanings(doubted: list[int]) -> list[Choice]:
        counts = [column for column in doubted if not layout.holds_shares(column)]
        names_of_counts = set(map(layout.name, counts))
        choices = _choices(layout, sorted([*found.values, *counts]), is_tag_log)
        return [each for each in choices if any(names_of_counts & set(own) for own in each.answer.columns.values())]

    leftovers.account_for(layout, years, found.used, left, is_explained, meanings)
    for column, role in layout.roles.items():
        if role in ("not_catch", "total", *leftovers.LEFT_OUT):
            decided.setdefault(column, str(role))
        decided.setdefault(column, "unused" if column in numeric else "note")
    if found.values:
        _note_reading(layout, found.values)
    return found


def could_hold_catches(layout: TableLayout) -> bool:
    """Return whether any column of numbers has a heading that allows it to be the catch."""
    numeric = [column for column in layout.header if _has_numbers(layout, column, layout.rows)]
    return any(_is_open(layout, column) or layout.roles[column] == "low" for column in numeric)


def _as_chosen(layout: TableLayout) -> CatchColumns | None:
    """Return the columns that the user has chosen, if they have."""
    if layout.options.repeats == "count":
        return CatchColumns()
    ends, values = _ends(layout), layout.chosen.get("catch")
    if besides := layout.chosen.get("besides"):
        if not ends or values:
            raise InputError("A catch can be added only to a low and a high column, with no other catch column chosen.")
        return CatchColumns(range=ends, besides=besides)
    if values:
        total = layout.only("total") if layout.chosen.get("total") else None
        return CatchColumns(values, total, _range_around(layout, values))
    return CatchColumns(range=ends) if ends and any(map(layout.is_chosen, ends)) else None


def _as_detected(layout: TableLayout, years: Years, numeric: list[int], is_tag_log: bool) -> CatchColumns:
    numeric = [column for column in numeric if layout.roles[column] not in leftovers.LEFT_OUT]
    candidates = _candidates(layout, years, numeric, is_tag_log)
    has_named = any(roles.says("catch", layout.heading(column)) for column in candidates)
    if is_tag_log and not has_named and not any(layout.roles[c] in ("count", "total") for c in candidates):
        if not candidates:
            return CatchColumns()
        if not all(names.is_part(layout.heading(c)) or _is_plain(layout, c) for c in candidates):
            raise _which(layout, candidates, is_tag_log)
    if (ends := _ends(layout)) and not has_named:
        if candidates or not _is_range(layout, ends):
            raise _which(layout, candidates, is_tag_log)
        return CatchColumns(range=ends)
    if not candidates:
        raise _which(layout, numeric, is_tag_log)
    if (found := _among(layout, {column: layout.numbers(column, years) for column in candidates})) is None:
        raise _which(layout, candidates, is_tag_log)
    return CatchColumns(found.values, found.total, _range_around(layout, found.values))


def _candidates(layout: TableLayout, years: Years, numeric: list[int], is_tag_log: bool) -> list[int]:
    """Return the columns that neither their heading nor their cells show to be something else."""
    open_columns = [column for column in numeric if _is_open(layout, column)]
    reasons = {column: reason for column in open_columns if (reason := _reason_against(layout, years, column))}
    if len(reasons) == len(open_columns) == 1 and not is_tag_log:  # it is the catch, or reading it will say why not
        return open_columns
    layout.column_roles |= reasons
    return [column for column in open_columns if column not in reasons]


def _reason_against(layout: TableLayout, years: Years, column: int) -> str | None:
    heading = layout.heading(column)
    dated = [row for row in layout.rows if row in years or row in layout.row_roles]
    numbers = list(layout.numbers(column, dated).values())
    filled = [cell for row, cell in layout.filled[column].items() if row in years]
    is_named = roles.says("catch", heading) or names.is_part(heading) or names.species_in(heading)
    is_row_name = not heading and column < year_column(layout) and len(numbers) > 1 and numbers == sorted(set(numbers))
    if not is_named and (is_row_name or evidence.counts_rows(numbers, 3 if heading else 2)):
        return "row_number"
    if roles.is_weight(heading):
        return "not_catch"
    if not heading and len(filled) == 1 < len(years):
        return "stray"
    if layout.roles[column] == "total" and all(isinstance(cell, cells.Unsaved) for cell in filled):
        return "total"
    return None


def _among(layout: TableLayout, numbers: ColumnNumbers) -> CatchColumns | None:
    """Return the catch among these candidates, or None if there is more than one sensible reading."""
    if len({frozenset(found) for column in numbers if (found := _species(layout, column))}) > 1:
        return None
    named = [c for c in numbers if roles.says("catch", layout.heading(c)) and not names.is_part(layout.heading(c))]
    wholes = [column for column in named if layout.roles[column] != "total"]
    are_lettered = len(wholes) > 1 and _are_parts(layout, wholes)  # A and B, under one title such as "Catch"
    if any(_is_plain(layout, column) for column in wholes) and not are_lettered:
        return _plainly_named(layout, wholes)
    return _parts(layout, numbers) or _plainly_named(layout, [column for column in named if column not in wholes])


def _plainly_named(layout: TableLayout, named: list[int]) -> CatchColumns | None:
    """Return the only column that is called the catch, or among several the only one that is called landed."""
    plain = [column for column in named if _is_plain(layout, column)]
    best = plain if len(named) == 1 else [column for column in plain if _is_landed(layout, column)]
    return CatchColumns(best) if len(best) == 1 else None


def _parts(layout: TableLayout, numbers: ColumnNumbers) -> CatchColumns | None:
    """Return the columns to add up, if their total or their names show that they are the parts of one catch."""
    totals = [column for column in numbers if layout.roles[column] == "total"]
    rest = [column for column in numbers if column not in totals]
    largest = max(totals, key=lambda column: sum(numbers[column].values()), default=None)
    if largest is not None and _adds_up(numbers, rest, largest):
        return CatchColumns(rest, largest)

    # A region's column, like a total, may hold the catches of the communities beside it.
    broad = [c for c in numbers if c in totals or roles.simplified(layout.heading(c)) in names.REGIONS]
    derived = evidence.relations(numbers, broad)
    if not all(relation.is_sure for relation in derived.values()):
        return None
    parts = [column for column in numbers if column not in derived]
    for column, relation in derived.items():
        may_be_whole = column in broad or not layout.heading(column) or _are_parts(layout, parts)
        if relation.kind == "sum" and set(relation.of) == set(parts) and may_be_whole:
            return CatchColumns(parts, column)
    if len(parts) == 1:
        return CatchColumns(parts)

    # A plain total that does not add up is kept, so that the years in which it differs are named.
    stated = [column for column in parts if column in totals and _is_plain(layout, column)]
    parts = [column for column in parts if column not in stated]
    mixes_levels = len({column in broad for column in parts}) > 1
    if parts and len(stated) <= 1 and not mixes_levels and _are_parts(layout, parts):
        return CatchColumns(parts, next(iter(stated), None))
    return None


def _adds_up(numbers: ColumnNumbers, parts: Sequence[int], total: int) -> bool:
    """Return whether the parts come close to the total in most rows."""
    sums = evidence.added(numbers[column] for column in parts)
    stated = {row: value for row, value in numbers[total].items() if row in sums}
    agreeing = sum(abs(value - sums[row]) <= evidence.TOTAL_TOLERANCE * value for row, value in stated.items())
    return 2 * agreeing > len(stated)


def _are_parts(layout: TableLayout, columns: Sequence[int]) -> bool:
    # A line that all their headings share, such as the stock's name, says nothing of how they differ.
    shared = set.intersection(*(set(layout.header[c]) for c in columns)) if len(columns) > 1 else set()
    return names.are_parts([" / ".join(line for line in layout.header[c] if line not in shared) for c in columns])


def _ends(layout: TableLayout) -> tuple[int, int] | None:
    low, high = layout.columns("low"), layout.columns("high")
    return (low[0], high[0]) if len(low) == len(high) == 1 else None


def _is_range(layout: TableLayout, ends: tuple[int, int]) -> bool:
    """Return whether a low and a high column are surely a range. Lower and Upper Kalskag are two villages."""
    words = [word for column in ends for word in names.qualifiers(layout.heading(column))]
    is_plain = all(word in OF_RANGE or word.isdigit() or roles.role_of(word) in ("low", "high") for word in words)
    return is_plain or any(map(layout.is_chosen, ends))


def _range_around(layout: TableLayout, values: list[int]) -> tuple[int, int] | None:
    ends = _ends(layout)
    return ends if ends and len(values) == 1 and _is_range(layout, ends) else None


def _has_numbers(layout: TableLayout, column: int, rows: Container[int]) -> bool:
    return any(row in rows and cells.is_figure(cell) for row, cell in layout.filled[column].items())


def _is_open(layout: TableLayout, column: int) -> bool:
    heading, role = layout.heading(column), layout.roles[column]
    if role == "share" or "$" in heading:
        return False
    # "Estimated catch" is no survey, and "Harvest (minimum)" alone is no range.
    is_lone_end = role in ("low", "high") and len(layout.columns("low", "high")) == 1
    if (role == "estimate" or is_lone_end) and roles.says("catch", heading):
        return True
    return role in OPEN_ROLES or len(heading) == 1  # one letter may be a sex or a direction


def _names_other_quantity(layout: TableLayout, column: int) -> bool:
    heading, role = layout.heading(column), layout.roles[column]
    if role == "estimate" or role in roles.UNCERTAINTIES:  # a survey may share the table, and has both
        is_survey = layout.columns("estimate") and (layout.columns(*roles.UNCERTAINTIES) or layout.is_compound(column))
        if is_survey and not roles.says("catch", heading):
            return True
    return role in OTHER_QUANTITIES or "$" in heading


def _species(layout: TableLayout, column: int) -> set[str]:
    lines = [line for line in layout.header[column] if not names.is_place_phrase(line.split())]
    return {species for line in lines for species in names.species_in(line)}


def _is_plain(layout: TableLayout, column: int) -> bool:
    """Return whether a heading, outside its brackets, says no more than "so many animals"."""
    outside = layout.heading(column).split("(")[0]
    return bool(outside) and all(word in HARMLESS or word.isdigit() for word in names.qualifiers(outside))


def _is_landed(layout: TableLayout, column: int) -> bool:
    heading = roles.simplified(layout.heading(column))
    return any(word in heading for word in ("landed", "landing", "debarqu", "retrieved"))


def _note_reading(layout: TableLayout, values: list[int]) -> None:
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


def _which(layout: TableLayout, columns: Sequence[int], is_tag_log: bool) -> InputError:
    """Return the question of where the catch is."""
    listed = sorted({*columns, *(_ends(layout) or ())})
    if not listed:
        return InputError("{file} has no column of numbers beside its years.", file=layout.grid.name)
    shares = layout.columns("share")
    if shares and set(shares).isdisjoint(
        columns
    ):  # first, since a mixed hunt's shares also say which columns are hunts
        return leftovers.which_shares(layout, shares)
    for column in columns:
        layout.column_roles.pop(column, None)
    text = Message(
        "{file}: the landed catch could be in these columns: {columns}. Choose the one to use, or those to add up.",
        file=layout.grid.name,
        columns=layout.titles(listed),
    )
    return layout.ask(text, _choices(layout, columns, is_tag_log))


def _choices(layout: TableLayout, columns: Sequence[int], is_tag_log: bool) -> list[Choice]:
    """Return the answers: a range, sums, then each column alone, since a long list is cut short."""
    ends = _ends(layout)
    every = sorted({*columns, *ends}) if ends and not _is_range(layout, ends) else list(columns)
    choices = []
    if ends:
        between = ReadOptions(columns={"low": (layout.name(ends[0]),), "high": (layout.name(ends[1]),)})
        choices.append(Choice(Message("Between {columns}", columns=layout.titles(ends)), between))
        if known := [column for column in columns if column not in ends]:
            label = Message("Between {ends}, plus {columns}", ends=layout.titles(ends), columns=layout.titles(known))
            choices.append(Choice(label, between.answered(layout.choice("besides", *known).answer)))
    for group in _groups(layout, every):
        choices.append(layout.choice("catch", *group, label=Message("Add up {columns}", columns=layout.titles(group))))
    if is_tag_log:
        choices.append(Choice(Message("Each row is one animal"), ReadOptions(repeats="count")))
    return choices + [layout.choice("catch", c, label=Message("Only {value}", value=layout.title(c))) for c in every]


def _groups(layout: TableLayout, columns: Sequence[int]) -> list[tuple[int, ...]]:
    """Return the sets of columns that might add up: all but their totals, all, and those whose headings are alike."""
    alike = defaultdict[object, list[int]](list)
    for column in columns:
        kind = names.kind_of_part(layout.heading(column))
        for key in {*layout.header[column], *_species(layout, column), *([kind] if kind else [])}:
            alike[key].append(column)
    totals = [column for column in columns if layout.roles[column] == "total"]
    derived = evidence.relations({column: layout.numbers(column, layout.rows) for column in columns}, totals)
    groups = [
        [column for column in columns if column not in derived],
        [column for column in columns if column not in totals],
        *([] if any(relation.is_sure for relation in derived.values()) else [list(columns)]),
        *sorted(alike.values()),
    ]
    return list(dict.fromkeys(tuple(group) for group in groups if len(group) > 1))
