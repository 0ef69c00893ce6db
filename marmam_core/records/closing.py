"""How a season's landings become a year's catch. A season is closed once the record has its catch by holder."""

from collections.abc import Mapping
from functools import singledispatch

from marmam_core.allocation.stock import AllocationStock
from marmam_core.management.ledger import RESERVE, Entry
from marmam_core.production.additions import places_in_the_model
from marmam_core.production.stock import ProductionStock
from marmam_core.records.record import Record
from marmam_core.stocks.hunted import HuntedStock, Tally, tallies


def ledger_of(stock: HuntedStock, record: Record) -> list[Entry]:
    """Return every holder's tags in each season of a record, or no entries if it has no decision."""
    return record.book.ledger(closed_catches(stock, record)) if record.book.decisions else []


def landed_so_far(stock: HuntedStock, record: Record) -> tuple[Tally, ...]:
    """Return what has been landed in the open seasons, from the part of the stock that the model covers."""
    closed = closed_catches(stock, record) if record.book.landings else {}
    logged = {year: own for year, own in record.book.logged().items() if year not in closed}
    return tallies(
        (part, year, own[name] * stock.shares.get(name, 1))
        for year, own in logged.items()
        for name, part in modelled(stock, list(own)).items()
    )


def closed(stock: HuntedStock, record: Record, year: int) -> Record:
    """Return the record with a season's landings as its catch. A holder with tags and no landing caught none."""
    landed = {each.community: each.landed for each in ledger_of(stock, record) if each.season == year}
    return with_catches(stock, record, year, {name: landed[name] for name in modelled(stock, list(landed))})


def reopened(stock: HuntedStock, record: Record, year: int) -> Record:
    """Return the record with a season's catch taken out, so that the season is open again."""
    return with_catches(stock, record, year, {})


@singledispatch
def closed_catches(stock: HuntedStock, record: Record) -> dict[int, dict[str, float]]:
    """Return the catches that the record has by year, then holder."""
    raise NotImplementedError


@singledispatch
def modelled(stock: HuntedStock, holders: list[str]) -> dict[str, str]:
    """Return the holders whose landings the model counts, each with the part of a `Tally` that they count under."""
    raise NotImplementedError


@singledispatch
def with_catches(stock: HuntedStock, record: Record, year: int, landed: Mapping[str, float]) -> Record:
    """Return the record with a year's catches by holder. With none, the year is taken out."""
    raise NotImplementedError


@closed_catches.register
def _of_communities(stock: ProductionStock, record: Record) -> dict[int, dict[str, float]]:
    return record.community_catches(stock)


@closed_catches.register
def _of_hunts(stock: AllocationStock, record: Record) -> dict[int, dict[str, float]]:
    """Another country's hunts may be entered first, so a season is closed only when all that hold its tags are."""
    found = dict[int, dict[str, float]]()
    for year, decision in record.book.standing.items():
        own = {hunt: record.hunt_catches.get(hunt, {}).get(year) for hunt in modelled(stock, list(decision.tags))}
        if own and None not in own.values():
            found[year] = {hunt: catch or 0 for hunt, catch in own.items()}
    return found


@modelled.register
def _communities(stock: ProductionStock, holders: list[str]) -> dict[str, str]:
    return {name: "" for name, ours in places_in_the_model(stock, holders).items() if ours and name != RESERVE}


@modelled.register
def _hunts(stock: AllocationStock, holders: list[str]) -> dict[str, str]:
    return {hunt.id: hunt.id for hunt in stock.hunts if hunt.id in holders}


@with_catches.register
def _by_community(stock: ProductionStock, record: Record, year: int, landed: Mapping[str, float]) -> Record:
    return record.with_community_catches(stock, {year: landed})


@with_catches.register
def _by_hunt(stock: AllocationStock, record: Record, year: int, landed: Mapping[str, float]) -> Record:
    taken_out = dict.fromkeys(closed_catches(stock, record).get(year, {}))
    return record.with_hunt_catches({hunt: {year: catch} for hunt, catch in {**taken_out, **landed}.items()})
