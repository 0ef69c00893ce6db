"""Whether a series covers the years that it may, and those that it must."""

from collections import Counter
from collections.abc import Sequence

from marmam_core.beluga import records
from marmam_core.beluga.hunt import FIRST_CATCH_YEAR
from marmam_core.messages import InputError, year_list


def require_years(file: str, years: Sequence[int], first: int, last: int) -> None:
    """Raise `InputError`, naming `file`, if a year is given twice or lies outside `first` to `last`."""
    for year, times in Counter(years).items():
        if not first <= year <= last:
            raise InputError(
                "{file}: the year {year} is outside the model's years, {first} to {last}.",
                file=file,
                year=year,
                first=first,
                last=last,
            )
        if times > 1:
            raise InputError("{file} gives the year {year} twice.", file=file, year=year)


def require_whole_hunt(file: str, catches: Sequence[records.Catch], last: int) -> None:
    """Raise `InputError` unless the catches cover every year from 1866 to `last`, and are not all zero.

    The model starts at capacity, so a later start or a gap would count as years without a hunt.
    """
    years = [row.year for row in catches]
    require_years(file, years, FIRST_CATCH_YEAR, last)
    if missing := set(range(FIRST_CATCH_YEAR, last + 1)) - set(years):
        raise InputError(
            "{file} has no catch for {years}. The model follows the population down from before the hunt, so it needs every year from {first} to {last}. Give 0 only for a year without a hunt.",
            file=file,
            years=year_list(missing),
            first=FIRST_CATCH_YEAR,
            last=last,
        )
    if not any(row.removals for row in catches):
        raise InputError("Every catch in {file} is zero.", file=file)
