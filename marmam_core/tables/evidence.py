"""What the numbers themselves say: a series that follows from others, counts the rows, or stands far from its neighbours."""

from collections import defaultdict
from collections.abc import Collection, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import islice, pairwise
from typing import Generic, Literal, TypeVar

import numpy as np
from numpy.typing import NDArray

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


@dataclass(frozen=True)
class Relation(Generic[Key]):
    kind: Literal["sum", "mean", "running", "copy"]
    of: tuple[Key, ...]
    is_sure: bool


def relations(series: Mapping[Key, NumberSeries], suspects: Collection[Key] = ()) -> dict[Key, Relation[Key]]:
    """Those that follow from all the others, or from a run of their neighbours. `suspects` have the name of a total."""
    names = list(series)
    keys = list(islice(dict.fromkeys(key for each in series.values() for key in each), MOST_VALUES))
    if len(names) < 2 or not keys:
        return {}
    table = np.array([[series[name].get(key, np.nan) for key in keys] for name in names])
    found: dict[int, Relation[int]] = {}

    def test(at: int, others: Sequence[int], tries: int, whole: bool) -> None:
        if others and (relation := _relation(table[at], table[others], 1 if names[at] in suspects else tries, whole)):
            kind, is_sure = relation
            is_named_sum = kind == "sum" and names[at] in suspects and _is_exact(table[at], table[others])
            found[at] = Relation(kind, tuple(others), is_sure or is_named_sum)

    # The largest is the only one that can be the sum of all the rest.
    largest = int(np.argmax(np.nansum(table, axis=1) / np.maximum((~np.isnan(table)).sum(axis=1), 1)))
    test(largest, [at for at in range(len(names)) if at != largest], 1, True)
    for order in (range(len(names)), reversed(range(len(names)))) if len(names) <= MOST_SERIES else ():
        seen = list[int]()
        for at in order:
            for length in range(1, min(len(seen), LONGEST_GROUP) + 1):
                if at not in found:
                    test(at, seen[-length:], len(names) * min(len(seen), LONGEST_GROUP), length == len(seen))
            seen += [at] * (at not in found)
    return {names[at]: Relation(r.kind, tuple(names[each] for each in r.of), r.is_sure) for at, r in found.items()}


def _is_exact(own: Floats, others: Floats) -> bool:
    given = ~np.isnan(own) & ~np.isnan(others).all(axis=0)
    return np.allclose(own[given], np.nansum(others, axis=0)[given], rtol=0)


def _relation(
    own: Floats, others: Floats, tries: int, whole: bool
) -> tuple[Literal["sum", "mean", "running", "copy"], bool] | None:
    shared = ~np.isnan(own) & ~np.isnan(others).all(axis=0)
    own, parts = own[shared], np.nan_to_num(others[:, shared])
    total = parts.sum(axis=0)

    def chance(matches: NDArray[np.bool_], spread: Floats) -> float:
        """Roughly: a count lands on a given value about once in half its own size."""
        return float(tries * np.exp(-np.log1p(np.abs(spread[matches]) / 2).sum()))

    exact, near = np.abs(own - total) < 1e-6, np.abs(own - total) <= TOTAL_TOLERANCE * total + 1e-6
    if np.count_nonzero(parts.any(axis=1)) > 1:
        if exact.all() and chance(exact, own) < WORTH_ASKING:
            return "sum", bool(np.count_nonzero(own) > 2 and chance(exact, own) < SURE)
        if near.size and near.mean() > 0.6 and chance(near, np.minimum(own, 1 / TOTAL_TOLERANCE)) < 5 * SURE:
            return "sum", False
        if (
            whole
            and (close := np.abs(own - parts.mean(axis=0)) <= 0.5).all()
            and chance(close, np.ptp(parts, axis=0)) < 0.03
        ):
            return "mean", False
    elif len(parts) == 1 and exact.all() and len(set(own)) > 2 and chance(exact, own) < SURE:
        return "copy", False
    running = np.abs(own - np.cumsum(total)) < 1e-6
    return (
        ("running", True) if np.count_nonzero(total) > 2 and running.all() and chance(running, own) < 5 * SURE else None
    )


def added(series: Iterable[NumberSeries]) -> defaultdict[int, float]:
    """Return the sum of several series, in which a missing value adds nothing."""
    sums = defaultdict[int, float](float)
    for each in series:
        for key, value in each.items():
            sums[key] += value
    return sums


def counts_rows(values: Sequence[float], least: int = 3) -> bool:
    return len(values) >= least and values[0] <= 2 and all(later - earlier == 1 for earlier, later in pairwise(values))


def is_constant(values: Collection[float]) -> bool:
    return len(values) > 2 and len(set(values)) == 1


def far_from_neighbours(series: NumberSeries, factor: float = FAR) -> list[int]:
    """The years whose value is many times that of each of the two before and the two after."""
    years, found = sorted(series), []
    for at, year in enumerate(years):
        near = [series[other] for other in years[max(at - 2, 0) : at + 3] if other != year]
        if len(near) > 1 and series[year] >= 50 and series[year] > factor * max(near) > 0:
            found.append(year)
    return found
