"""The calls for the season that follows a decision."""

from collections import Counter
from collections.abc import Mapping
from pathlib import Path

from marmam_core.advice.risk import MAX_CATCH
from marmam_core.management import files
from marmam_core.management.book import MAX_SEASONS
from marmam_core.management.ledger import Entry, Season, carry_under, ledger
from marmam_core.messages import InputError, Message, require_between
from marmam_core.seasons import require_calendar_year
from marmam_core.stocks.hunted import Tally
from marmam_core.tables.roles import simplified
from marmam_core.tables.source import Source

ByYear = Mapping[int, Mapping[str, int]]
File = Source | Path | str


def tags(
    issued: ByYear | File, landings: ByYear | File, carry_over: str = "none", *, keep_unlisted: bool = False
) -> list[Entry]:
    """Return each community's tags, season by season, with every overrun paid back in the next.

    Args:
        issued: The tags issued: a file, or whole numbers by year and then community.
        landings: The animals landed, in either of those forms.
        carry_over: What becomes of unused tags: "none", "one-year" or "block:N", whose blocks start with the first
            year.
        keep_unlisted: Whether to keep a landing by a community that was never issued tags, or in a year outside those
            issued. By default it is refused as a likely slip.
    """
    base = issued if isinstance(issued, Mapping) else files.read_issued(Source.of(issued))
    if isinstance(landings, Mapping):
        rows = [(year, name, each) for year, own in landings.items() for name, each in own.items()]
    else:
        rows = [(each.season, each.community, each.landed) for each in files.read_landings(Source.of(landings))]
    for year, name, count in [*rows, *((year, *pair) for year, own in base.items() for pair in own.items())]:
        require_calendar_year(year, Message("The season"))
        if require_between(count, 0, MAX_CATCH, Message("The number of animals")) != int(count):
            raise InputError("{name} must be a whole number, not {text}.", name=name, text=count)
    # However its capitals and accents are typed, a community goes by the spelling that it was first issued tags under.
    names = {simplified(name): name for own in reversed(list(base.values())) for name in own}
    issued_to, landed = ({year: Counter[str]() for year in base}, dict[int, Counter[str]]())
    for year, own in base.items():
        for name, count in own.items():
            issued_to[year][names[simplified(name)]] += count
    for year, name, count in rows:
        if not keep_unlisted and not (simplified(name) in names and min(base) <= year <= max(base)):
            raise InputError("No tags were issued for the landing of {name} in {year}.", name=name, year=year)
        landed.setdefault(year, Counter())[names.get(simplified(name), name)] += count
    years = range(min([*base, *landed], default=1), max([*base, *landed], default=0) + 1)
    require_between(len(years), 1, 10 * MAX_SEASONS, Message("The number of seasons"))
    return ledger(
        Season(
            year,
            issued_to.get(year, {}),
            landed.get(year, {}),
            carry=carry_under(carry_over, year - min(base, default=year)),
        )
        for year in years
    )


def read_other_deaths(file: File) -> tuple[Tally, ...]:
    """Return a file's other deaths, for `advise(other_deaths=...)` or a stock's `with_other_deaths`.

    Args:
        file: A table with the columns year and deaths. Stocks that share their hunts need a column stock too.
    """
    return files.read_other_deaths(Source.of(file))
