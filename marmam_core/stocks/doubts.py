"""Entries that are possible, but more likely a slip. They are asked about alike, whether typed, pasted or uploaded."""

from collections.abc import Iterable, Mapping, Sequence
from statistics import median

from marmam_core.messages import Message, about
from marmam_core.seasons import coming_season, today

# An added or a dropped digit makes a factor of ten. A hunt seldom changes by more than this from the years around it.
FAR, NEAREST_YEARS = 4, 5
# In a small hunt, any ratio is ordinary.
LEAST_GAP = 30
USUAL_CVS = (0.02, 1.0)


def of_catches(catches: Mapping[int, float], changed: Iterable[int], name: Message | str = "") -> list[Message]:
    """Return a doubt for each changed year whose catch is far from those of the years around it.

    Years that were there before are the measure where there are any, since a whole table can be in the wrong unit.
    """
    years = sorted(set(changed) & catches.keys())
    settled, found = catches.keys() - set(years), []
    if unfinished := [year for year in years if year >= coming_season()]:
        text = Message(
            "{year} is not over, and this would count as its whole catch. Landings so far belong on “This season”.",
            year=unfinished[0],
        )
        found.append(text)
    for year in years:
        others = settled if len(settled) > 1 else catches.keys() - {year}
        near = [catches[each] for each in sorted(others, key=lambda each: (abs(each - year), each))[:NEAREST_YEARS]]
        if len(near) < 2:
            continue
        catch, usual = catches[year], median(near)
        is_high = catch > FAR * usual and catch > 2 * max(near)
        is_low = 0 < 2 * FAR * catch < usual and 2 * catch < min(near)
        if (is_high or is_low) and abs(catch - usual) >= LEAST_GAP:
            text = Message(
                "The catch of {year} is {catch}, where the years around it have about {usual}.",
                year=year,
                catch=float(catch),
                usual=float(round(usual)),
            )
            found.append(about(name, text) if name else text)
    return found


def of_survey(year: int, estimate: float, cv: float | None, others: Sequence[tuple[int, float]]) -> list[Message]:
    """Return the doubts about a new or changed survey. `others` are the years and estimates of the same kind."""
    found = []
    if year > today().year:
        found.append(Message("The {year} survey lies in the future. Every page would treat it as real.", year=year))
    if others:
        then, nearest = min(others, key=lambda each: abs(each[0] - year))
        if not nearest / FAR <= estimate <= nearest * FAR:
            text = Message(
                "The {year} survey has {estimate}, where that of {then} has {other}.",
                year=year,
                estimate=float(estimate),
                then=then,
                other=float(nearest),
            )
            found.append(text)
    if cv and not USUAL_CVS[0] <= cv <= USUAL_CVS[1]:
        text = Message(
            "The {year} survey has a CV of {cv}. Most lie between 0.1 and 0.6, and 25% is written 0.25.",
            year=year,
            cv=float(f"{cv:.3g}"),
        )
        found.append(text)
    return found
