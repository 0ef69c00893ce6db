"""How the catches entered in a record join a stock's own."""

from collections.abc import Mapping
from dataclasses import replace

from marmam_core.advice.objective import MAX_HORIZON
from marmam_core.production.data import RECENT_YEARS
from marmam_core.production.own_data import catches_of
from marmam_core.production.stock import ProductionStock
from marmam_core.records.closing import ledger_of
from marmam_core.records.record import Record
from marmam_core.tables.catches import Catches


def open_years(stock: ProductionStock, entered: Mapping[int, float], this_year: int) -> range:
    """Return the years whose catch can be entered: those after the stock's own, and any already entered."""
    first = min([max(stock.reported_catches, default=stock.final_year - 1) + 1, *entered])
    return range(max(first, stock.first_year), min(max([this_year, *entered]) + 1, stock.final_year + MAX_HORIZON))


def with_catches(stock: ProductionStock, entered: Mapping[int, float], final_year: int) -> ProductionStock:
    """Return the stock for a fit up to `final_year`, with the entered landed catches of the years before it."""
    later = stock.catches_until(max(final_year, stock.final_year), entered)
    stock = stock.extended_to(final_year)
    used = {year: catch for year, catch in entered.items() if stock.first_year <= year < stock.final_year}
    known = stock.landed_by_year
    return stock.replace(
        catch_ranges=[each for each in stock.catch_ranges if used.get(each[0], known[each[0]]) == known[each[0]]],
        landed_catches=tuple((known | later | used).values()),
        assumed_catch_years=tuple(year for year in stock.assumed_catch_years if year not in used),
    )


def catch_table(stock: ProductionStock, entered: Mapping[int, float]) -> Catches:
    """Return the stock's whole history of landed catches, up to the last entered year."""
    known = stock.landed_by_year
    whole = with_catches(stock, entered, max(entered) + 1) if entered else stock
    return replace(catches_of(whole), landed=known | whole.landed_by_year)


def unfitted_years(stock: ProductionStock, entered: Mapping[int, float], start: ProductionStock) -> list[int]:
    """Return the years for which the fit of `stock` used another catch than the record now gives.

    `entered` has the record's landed catches, and `start` is the fit's starting point.
    """
    wanted = {**entered, **with_catches(start, entered, stock.final_year).landed_by_year}
    # Where the user's own table has a gap that was filled, it is the record's edits that say whether the fit lags.
    filled = {year for year in stock.assumed_catch_years if year < start.final_year and year not in entered}
    years = [year for year in range(stock.first_year, stock.final_year) if year not in filled]
    return [year for year in years if stock.landed_by_year[year] != wanted.get(year)]


def recent_shares(record: Record, stock: ProductionStock) -> tuple[list[tuple[str, float]], list[int]]:
    """Return each community's landings over the last five years that name communities, and those years.

    What was landed beyond a community's tags is left out, so that an overrun earns no larger share.
    """
    by_year = {year: dict(own) for year, own in (stock.community_catches | record.community_catches(stock)).items()}
    for entry in ledger_of(stock, record):
        if entry.left < 0 and entry.community in by_year.get(entry.season, {}):
            by_year[entry.season][entry.community] = max(entry.available, 0)
    years, totals = sorted(by_year)[-RECENT_YEARS:], dict[str, float]()
    for name, catch in (entry for year in years for entry in by_year[year].items()):
        totals[name] = totals.get(name, 0) + catch
    return (list(totals.items()), years) if any(totals.values()) else ([], [])


def chosen_sharing(record: Record, stock: ProductionStock) -> tuple[int, tuple[tuple[str, float], ...]] | None:
    """Return the catch to share and each community's share of it, once both are given."""
    if record.sharing is None or record.sharing.catch is None:
        return None
    recent = recent_shares(record, stock)[0]
    shares = tuple(recent) if recent and not record.sharing.is_typed else record.sharing.shares
    return (record.sharing.catch, shares) if any(weight for _name, weight in shares) else None
