"""Known tables, written in random layouts with distracting columns and unfamiliar headings.

The reader must give the truth or ask. `python -m benchmarks.layouts COUNT` reports how often it does each.
"""

import math
import random
import sys
from collections import Counter
from collections.abc import Callable
from typing import Literal, NamedTuple

from benchmarks.sheets import FORMATS, Cell, written
from marmam_core import InputError, Question, ReadOptions, read_catches, read_surveys
from marmam_core.tables.source import Source

Kind = Literal["catches", "surveys"]
Figures = list[tuple[float, ...]]
Rows = list[list[Cell]]

YEARS = ["Year", "YEAR", "Année", "Yr", "Season", "Harvest year", "Period", "When", "t"]
CATCHES = [
    "Catch",
    "Landed",
    "Prises débarquées",
    "Harvest",
    "Number landed",
    "Bag",
    "Offtake",
    "Animals brought in",
    "C",
]
PLACES = [
    "Arviat",
    "Naujaat",
    "Coral Harbour",
    "Kangiqsujuaq",
    "Ittoqqortoormiit",
    "Whale Cove",
    "Savoonga",
    "Sisimiut",
]
PLACE_TITLES = ["Community", "Communauté", "Village", "Landing site", "HTO"]
BESIDE_CATCH = [
    "Quota",
    "Struck and lost",
    "Hunters",
    "Ceiling",
    "Cap",
    "Need",
    "Ice cover",
    "Fuel",
    "Target",
    "Samples",
]
BESIDE_CATCH += ["Requested", "Carry-over", "Recommended harvest", "Strike limit", "Sea days", "Besoin", "Plafond"]
ESTIMATES = [
    "Estimate",
    "Abundance",
    "N",
    "Abondance",
    "Corrected estimate",
    "Population size",
    "Best",
    "Stock size",
    "Value",
]
BESIDE_ESTIMATE = ["Sightings", "Effort (km)", "Groups", "Area (km2)", "Photos", "Altitude", "Hours flown", "Seen", "n"]
OTHER_GROUPS = [("Species", "Narwhal", "Beluga"), ("Stock", "Foxe Basin", "Hudson Bay"), ("Unit", "EHB", "WHB")]
OTHER_GROUPS += [("Taxon", "M. monoceros", "D. leucas"), ("Version", "original", "revised")]
REMARKS = ["late report", "ice", "see text", "from HTO", "checked"]


class Case(NamedTuple):
    kind: Kind
    source: Source
    truth: Figures
    # Whether it has familiar headings and nothing that leaves its reading open.
    is_plain: bool


def catch_case(rng: random.Random) -> Case:
    first = rng.randint(1960, 2010)
    years, places = range(first, first + rng.randint(4, 14)), rng.sample(PLACES, rng.randint(2, 4))
    landed = {year: [rng.choice([0, *range(3, 140, 7)]) + rng.randint(0, 6) for _ in places] for year in years}
    year_title, title, place_title = rng.choice(YEARS), rng.choice(CATCHES), rng.choice(PLACE_TITLES)
    date, form = _year_writer(rng), rng.choice(["one", "wide", "long", "across", "animals"])
    has_total, rows = rng.random() < 0.4, Rows()
    is_plain = title in CATCHES[:5] and place_title in PLACE_TITLES[:3] and year_title in YEARS[:6]

    def count(value: int) -> Cell:
        zeros: list[Cell] = [0, "nil"]
        return rng.choice(zeros) if value == 0 else f"{value}*" if rng.random() < 0.03 else value

    if form == "one":
        rows = [[year_title, title], *([date(year), count(sum(own))] for year, own in landed.items())]
    elif form in ("wide", "across"):
        rows = [[year_title, *places, *["Total"] * has_total]]
        rows += [[date(year), *map(count, own), *[sum(own)] * has_total] for year, own in landed.items()]
    elif form == "long":
        rows = [[year_title, place_title, title]]
        for year, own in landed.items():
            rows += [[date(year), place, count(value)] for place, value in zip(places, own, strict=True)]
            rows += [[date(year), "Total", sum(own)]] * has_total
    else:
        landed = {year: [rng.randint(2, 6)] for year in years}
        days = [f"{year}-0{rng.randint(6, 9)}-{rng.randint(10, 28)}" for year, (n,) in landed.items() for _ in range(n)]
        rows = [["Date", place_title, "Sex"]]
        for day in days:
            rows.append([day, rng.choice(places), rng.choice("MF")])
    for heading in rng.sample(BESIDE_CATCH, rng.choice([0, 0, 1, 2])) if form != "animals" else ():
        constant, is_plain = rng.choice([0, 600]), is_plain and heading in BESIDE_CATCH[:3]
        _insert(rng, rows, heading, [constant or rng.randint(1, 300) for _ in rows[1:]])
    if form == "across":
        rows = [list(column) for column in zip(*rows, strict=True)]
        rows[0][0] = place_title
    else:
        is_plain &= not _distract(rng, rows, lambda cell: rng.randint(1, 90) if isinstance(cell, int) else cell)
    if form in ("one", "wide") and rng.random() < 0.3:
        sums: list[Cell] = [sum(c for c in column if isinstance(c, int)) or "" for column in zip(*rows, strict=True)]
        sums[rows[0].index(year_title)] = "Total"
        rows.append(sums)
    return Case("catches", _file(rng, rows), [(year, sum(own)) for year, own in landed.items()], is_plain)


def survey_case(rng: random.Random) -> Case:
    years, level = sorted(rng.sample(range(1975, 2025), rng.randint(2, 8))), rng.choice([900, 4000, 30_000])
    truth: Figures = [(year, round(level * rng.uniform(0.6, 1.5)), rng.randint(12, 55) / 100) for year in years]
    year_title, title, date = rng.choice(YEARS), rng.choice(ESTIMATES), _year_writer(rng)
    name, write = rng.choice(list(UNCERTAINTIES.items()))
    is_plain = title in ESTIMATES[:5] and year_title in YEARS[:6] and not name.startswith("?")
    rows: Rows = [[year_title, *name.removeprefix("?").format(title).split("|")]]
    rows += [[date(int(year)), *write(int(n), cv)] for year, n, cv in truth]
    if name == "{}|CV" and rng.random() < 0.5:  # strata, and their total
        whole, rows = rows[1:], [[year_title, "Stratum", title, "CV"]]
        for (year, *own), (_year, n, _cv) in zip(whole, truth, strict=True):
            north = round(n * rng.uniform(0.2, 0.4))
            rows += [[year, "North", north, 0.6], [year, "South", int(n) - north, 0.7], [year, "Total", *own]]
    for heading in rng.sample(BESIDE_ESTIMATE, rng.choice([0, 0, 1, 2])):
        is_plain &= heading in BESIDE_ESTIMATE[:4]
        _insert(rng, rows, heading, [rng.randint(20, 400) for _ in rows[1:]], only_at_ends=True)
    is_plain &= not _distract(rng, rows, lambda cell: round(cell * 0.9) if isinstance(cell, int) else cell)
    return Case("surveys", _file(rng, rows), truth, is_plain)


def _ends(n: int, cv: float, z: float) -> list[int]:
    spread = math.exp(z * math.sqrt(math.log1p(cv**2)))
    return [round(n / spread), round(n * spread)]


# The headings, around the estimate's own; a question mark for those that do not say what they hold.
UNCERTAINTIES: dict[str, Callable[[int, float], list[Cell]]] = {
    "{}|CV": lambda n, cv: [n, cv],
    "{}|CV (%)": lambda n, cv: [n, round(100 * cv)],
    "{}|SE": lambda n, cv: [n, round(n * cv)],
    "{}|Variance": lambda n, cv: [n, round((n * cv) ** 2)],
    "{}|SE (log)": lambda n, cv: [n, round(math.sqrt(math.log1p(cv**2)), 4)],
    "{}|Lower 95%|Upper 95%": lambda n, cv: [n, *_ends(n, cv, 1.96)],
    "{}|Lower 90% CL|Upper 90% CL": lambda n, cv: [n, *_ends(n, cv, 1.645)],
    "{}|90% CI": lambda n, cv: [n, "{}–{}".format(*_ends(n, cv, 1.645))],
    "{} (CV)": lambda n, cv: [f"{n:,} ({cv})"],
    "{} ± SE": lambda n, cv: [f"{n} ± {round(n * cv)}"],
    "{} (95% CI)": lambda n, cv: ["{} ({}-{})".format(n, *_ends(n, cv, 1.96))],
    "?{}": lambda n, cv: [f"{n} ({round(n * cv)})"],
    "?{}|Precision": lambda n, cv: [n, cv],
    "?{}|Spread": lambda n, cv: [n, round(n * cv)],
}


def _year_writer(rng: random.Random) -> Callable[[int], Cell]:
    writers: list[Callable[[int], Cell]] = [
        lambda year: year,
        lambda year: year,
        lambda year: f"{year}/{(year + 1) % 100:02}",
        lambda year: f"{year} (preliminary)" if year % 5 == 0 else year,
    ]
    return rng.choice(writers)


def _insert(rng: random.Random, rows: Rows, heading: str, cells: list[Cell], only_at_ends: bool = False) -> None:
    """`only_at_ends` keeps an uncertainty beside its estimate."""
    at = rng.choice([1, len(rows[0])]) if only_at_ends else rng.randint(1, len(rows[0]))
    for row, cell in zip(rows, [heading, *cells], strict=True):
        row.insert(at, cell)


def _distract(rng: random.Random, rows: Rows, alter: Callable[[Cell], Cell]) -> bool:
    """Remarks, row numbers and the rows of another stock. Returns whether it added those last."""
    if is_mixed := rng.random() < 0.2:
        heading, ours, theirs = rng.choice(OTHER_GROUPS)
        others: Rows = [[row[0], *map(alter, row[1:]), theirs] for row in rows[1:]]
        rows[:] = [[*rows[0], heading], *([*row, ours] for row in rows[1:]), *others]
    if rng.random() < 0.3:
        remarks: list[Cell] = [rng.choice([*REMARKS, "", "", ""]) for _ in rows[1:]]
        _insert(rng, rows, rng.choice(["Notes", "Comment", "Misc."]), remarks, only_at_ends=True)
    if rng.random() < 0.2:
        for number, row in enumerate(rows):
            row.insert(0, number or rng.choice(["", "#", "No."]))
    return is_mixed


def _file(rng: random.Random, rows: Rows) -> Source:
    above: Rows = rng.choice([[], [], [["Table 3. Figures for the board, revised in 2024"], []]])
    below: Rows = rng.choice([[], [], [[], ["* from a late report"], ["Source: wildlife office, 2024"]]])
    return written([*above, *rows, *below], rng.choice(FORMATS))


def figures(case: Case, options: ReadOptions) -> Figures:
    if case.kind == "catches":
        return list(read_catches(case.source, options).landed.items())
    entries = read_surveys(case.source, options).entries
    return [(each.year, -each.estimate if each.is_index else each.estimate, round(each.cv, 2)) for each in entries]


def outcome(case: Case, options: ReadOptions = ReadOptions(), questions: int = 4) -> str:  # noqa: B008
    """ "asked" only if some answers then lead to the truth."""
    try:
        return "read" if figures(case, options) == case.truth else "misread"
    except Question as question:
        later = (outcome(case, options.answered(each.answer), questions - 1) for each in question.choices if questions)
        return "asked" if any(each in ("read", "asked") for each in later) else "asked in vain"
    except InputError:
        return "refused"


def case_of(seed: int) -> Case:
    return (catch_case, survey_case)[seed % 2](random.Random(seed))


if __name__ == "__main__":
    tally = Counter((case.kind, case.is_plain, outcome(case)) for case in map(case_of, range(int(sys.argv[1]))))
    for (kind, is_plain, result), count in sorted(tally.items()):
        print(kind, "with familiar headings" if is_plain else "left open or unfamiliar", result, count, sep="\t")
    sys.exit(any(result == "misread" for _kind, _is_plain, result in tally))
