"""Catches from a user's table, as later years to add to a stock's own."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace

from marmam_core.advice.risk import require_catch
from marmam_core.messages import InputError, Message, year_list
from marmam_core.production.hunt_files import hunt_columns
from marmam_core.production.hunts import Hunt, by_hunt, from_this_stock
from marmam_core.production.stock import ProductionStock
from marmam_core.stocks import doubts
from marmam_core.tables.catches import Catches, read_catches
from marmam_core.tables.questions import AUTOMATIC, ReadOptions
from marmam_core.tables.roles import simplified
from marmam_core.tables.source import Source

BARE_NUMBERS = re.compile(r"\d+(?:(?:\s*[;,]\s*|\s+)\d+)*")


@dataclass(frozen=True)
class Additions:
    """The landed catches to add, by year and where known by community, with notes on how they were read."""

    landed: dict[int, float]
    by_community: dict[int, dict[str, float]] = field(default_factory=dict)
    notes: tuple[Message, ...] = ()


def read_additions(stock: ProductionStock, source: Source, years: range, options: ReadOptions = AUTOMATIC) -> Additions:
    """Return a table's catches for the years that may be added, which are `years`.

    A year with a gap is left to be assumed, unless `options` fills it.
    """
    read = bare_list(source, years) or read_catches(
        source, hunt_columns(source, stock.hunts, replace(options, fill=options.fill or "zero"))
    )
    keeps_filled = bool(options.fill)
    notes = [note for note in read.notes if keeps_filled or note.kind != "gaps-filled"]
    landed, parts = of_modelled_area(stock, read, notes, stock.hunts)
    if gaps := [year for year in read.filled_years if year in years and not keeps_filled]:
        notes.append(
            Message(
                "The table has a gap or an assumed catch in {years}, so those years were left out.",
                years=year_list(gaps),
            )
        )
    known = stock.landed_by_year
    if other := [
        year for year, catch in landed.items() if year < years.start and abs(catch - known.get(year, -1)) > 1e-6
    ]:
        text = Message(
            "The catches of {years} differ from the assessment's, and were left out: changing those years needs a new fit.",
            years=year_list(other),
        )
        notes.append(text)
    if later := [year for year in landed if year >= years.stop]:
        notes.append(
            Message("The catches of {years} are not before the season, and were left out.", years=year_list(later))
        )
    if not (kept := [year for year in landed if year in years and year not in gaps]):
        raise InputError(
            "{file} has no catch for a year that can be added ({years}).",
            file=source.name,
            years=year_list(years) or "–",
        )
    notes += doubts.of_catches(stock.reported_catches | {year: landed[year] for year in kept}, kept)
    return Additions({year: landed[year] for year in kept}, {y: parts[y] for y in kept if y in parts}, tuple(notes))


def bare_list(source: Source, years: Sequence[int]) -> Catches | None:
    """Return the catches of a text that is just numbers, one for each of `years`. None for anything else."""
    if not BARE_NUMBERS.fullmatch(text := source.content[:2000].decode(errors="replace").strip()):
        return None
    catches = [float(each) for each in re.findall(r"\d+", text)]
    if any(1900 <= each <= 2100 for each in catches):
        return None  # a table with its years, and no header
    if len(catches) != len(years):
        raise InputError(
            "There are {count} numbers, and {needed} years to fill ({years}). Put each catch beside its year.",
            count=len(catches),
            needed=len(years),
            years=year_list(years),
        )
    return Catches(dict(zip(years, map(require_catch, catches), strict=True)))


def of_modelled_area(
    stock: ProductionStock, read: Catches, notes: list[Message], hunts: Sequence[Hunt] = ()
) -> tuple[dict[int, float], dict[int, dict[str, float]]]:
    """Return the modelled area's landed catches by year, and by year and then community.

    The communities and areas that the stock's own table puts elsewhere are left out, and the others take its spelling.

    Args:
        stock: The stock whose table says which places are modelled.
        read: The catches as they were read.
        notes: Changed in place, to name the places that were left out.
        hunts: If given, each year's catch is what is counted as from this stock, and the hunts stand for communities.
    """
    if hunts:
        return from_this_stock(read, hunts)[0].landed, by_hunt(read, hunts)
    spelled = places_in_the_model(
        stock, {name for own in read.by_community.values() for place in own for name in place}
    )
    landed, parts, left_out = dict(read.landed), dict[int, dict[str, float]](), dict[str, None]()
    for year, entries in read.by_community.items():
        for place, catch in entries.items():
            name = place[-1]
            if any(spelled[each] is None for each in place):
                landed[year] -= catch
                left_out[name] = None
            else:
                own, name = parts.setdefault(year, {}), spelled[name] or name
                own[name] = own.get(name, 0) + catch
    if left_out:
        notes[:] = [note for note in notes if note.kind != "areas-added"]
        notes.append(
            Message("These lie outside the modelled area, and were left out: {places}.", places=", ".join(left_out))
        )
    for year in read.by_community.keys() - parts.keys():  # the table says nothing of the modelled area in that year
        del landed[year]
    if len(names := {name for own in parts.values() for name in own}) == 1 and not names <= set(
        dict(stock.recent_by_community)
    ):
        return landed, {}  # one name may be the species', or the stock's
    # Where a total stood in for blank parts, the parts do not tell the whole story.
    return landed, {year: own for year, own in parts.items() if abs(sum(own.values()) - landed[year]) < 1e-6}


def places_in_the_model(stock: ProductionStock, names: Iterable[str]) -> dict[str, str | None]:
    """Return each name as the stock's own table spells it, or None for a place that the table puts outside the model."""
    known: dict[str, str | None] = {form: None for name in stock.places_elsewhere for form in _forms(name)}
    known |= {form: name for name, _landed in stock.recent_by_community for form in _forms(name)}
    return {name: known.get(simplified(name), name) for name in names}


def _forms(name: str) -> set[str]:
    """Return the simplified names that a place may go by.

    Kinngait (Cape Dorset) goes by either name, and one row may be for two communities.
    """
    return {simplified(each) for each in (name, *re.split(r"[()]| and ", name)) if each.strip()}
