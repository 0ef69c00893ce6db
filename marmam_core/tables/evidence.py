"""What the numbers themselves say: a series that follows from others, counts the rows, or stands far from its neighbours."""

from collections import defaultdict
from collections.abc import Collection, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import islice, pairwise
from typing import Generic, Literal, TypeVar

import numpy as np

from marmam_core.arrays import Floats

Key = TypeVar("Key", bound=Hashable)
NumberSeries = Mapping[int, float]

# Enough to tell, and it bounds the time.
MOST_VALUES, MOST_SERIES, LONGEST_GROUP = 200, 300, 40
# A printed total may differ this much from its parts, by rounding or a slip.
TOTAL_TOLERANCE = 0.02
# How likely it may be that chance alone made a match, for it to be acted on, and for it to be asked about.
SURE, WORTH_ASKING = 0.002, 0.1
FAR = 5


RelationKind = Literal["sum", "mean", "running", "copy"]


@dataclass(frozen=True)
class Relation(Generic[Key]):
    """How one series follows from others. Unless it `is_sure`, chance could have made the match."""

    kind: RelationKind
    of: tuple[Key, ...]
    is_sure: bool


def relations(series: Mapping[Key, NumberSeries], suspects: Collection[Key] = ()) -> dict[Key, Relation[Key]]:
    """Return the series that follow from all the others, or from a run of their neighbours.

    The more runs are tried, the likelier is a match by chance, so the closer it must be. `suspects` are expected to
    be totals, and are spared that.
    """
    names = list(series)
    keys = list(islice(dict.fromkeys(key for each in series.values() for key in each), MOST_VALUES))
    if len(names) < 2 or not keys:
        return {}
    table = np.array([[series[name].get(key, np.nan) for key in keys] for name in names])
    found: dict[Key, Relation[Key]] = {}

    def test(at: int, others: Sequence[int], tries: int, are_all: bool) -> None:
        is_suspect = names[at] in suspects
        if match := _match(table[at], table[others], 1 if is_suspect else tries, are_all):
            kind, is_sure = match
            is_sure = is_sure or (is_suspect and kind == "sum" and _is_exact(table[at], table[others]))
            found[names[at]] = Relation(kind, tuple(names[each] for each in others), is_sure)

    # The largest is the only one that can be the sum of all the rest.
    means = np.nansum(table, axis=1) / np.maximum((~np.isnan(table)).sum(axis=1), 1)
    largest = int(np.argmax(means))
    test(largest, [at for at in range(len(names)) if at != largest], 1, True)
    if len(names) > MOST_SERIES:
        return found
    for order in (range(len(names)), reversed(range(len(names)))):
        before = list[int]()
        for at in order:
            longest = min(len(before), LONGEST_GROUP)
            for length in range(1, longest + 1):
                if names[at] not in found:
                    test(at, before[-length:], len(names) * longest, length == len(before))
            if names[at] not in found:
                before.append(at)
    return found


def _is_exact(own: Floats, others: Floats) -> bool:
    given = ~np.isnan(own) & ~np.isnan(others).all(axis=0)
    return np.allclose(own[given], np.nansum(others, axis=0)[given], rtol=0)


def _match(own: Floats, others: Floats, tries: int, are_all: bool) -> tuple[RelationKind, bool] | None:
    """Return how `own` follows from `others` [series, value], and whether that is sure. Only all can have a mean."""
    shared = ~np.isnan(own) & ~np.isnan(others).all(axis=0)
    own, parts = own[shared], np.nan_to_num(others[:, shared])
    total = parts.sum(axis=0)

    def chance(spread: Floats) -> float:
        """Return roughly how likely these matches are by chance: a count hits a given value once in half its spread."""
        return float(tries * np.exp(-np.log1p(np.abs(spread) / 2).sum()))

    def equals(values: Floats, tolerance: float = 1e-6) -> bool:
        return bool((np.abs(own - values) <= tolerance).all())

    if np.count_nonzero(parts.any(axis=1)) > 1:
        if equals(total) and chance(own) < WORTH_ASKING:
            return "sum", bool(np.count_nonzero(own) > 2 and chance(own) < SURE)
        near = np.abs(own - total) <= TOTAL_TOLERANCE * total + 1e-6
        if near.mean() > 0.6 and chance(np.minimum(own[near], 1 / TOTAL_TOLERANCE)) < 5 * SURE:
            return "sum", False
        if are_all and equals(parts.mean(axis=0), 0.5) and chance(np.ptp(parts, axis=0)) < 0.03:
            return "mean", False
    elif len(parts) == 1 and equals(total) and len(set(own)) > 2 and chance(own) < SURE:
        return "copy", False
    if np.count_nonzero(total) > 2 and equals(np.cumsum(total)) and chance(own) < 5 * SURE:
        return "running", True
    return None


def added(series: Iterable[NumberSeries]) -> defaultdict[int, float]:
    """Return the sum of several series, in which a missing value adds nothing."""
    sums = defaultdict[int, float](float)
    for each in series:
        for key, value in each.items():
            sums[key] += value
    return sums


def counts_rows(values: Sequence[float], least: int = 3) -> bool:
    """Return whether at least `least` values run 1, 2, 3 and so on."""
    return len(values) >= least and values[0] <= 2 and all(later - earlier == 1 for earlier, later in pairwise(values))


def far_from_neighbours(series: NumberSeries, factor: float = FAR) -> list[int]:
    """Return the years whose value is `factor` times that of each of the two years before and the two after."""
    years, found = sorted(series), []
    for at, year in enumerate(years):
        near = [series[other] for other in years[max(at - 2, 0) : at + 3] if other != year]
        if len(near) > 1 and series[year] >= 50 and series[year] > factor * max(near) > 0:
            found.append(year)
    return found
