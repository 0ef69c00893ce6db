"""A record spelled out in an address: `recovery_factor`, `stock_rmax`, `fit=own`, and what each model adds.

Links from before there was a store are written in this way, and so is work that the store does not keep.
"""

from marmam_core.advice.pbr import RECOVERY_FACTOR_RANGE, RMAX_RANGE
from marmam_core.records.record import Record
from marmam_core.stocks.definition import Stock
from marmam_ui.dashboard import interface, view

# Each term of a PBR: its field of the record, its parameter and its range. The calculator's own estimate has `rmax`.
TERMS = {"recovery_factor": ("recovery_factor", RECOVERY_FACTOR_RANGE), "rmax": ("stock_rmax", RMAX_RANGE)}
COMMON = {"fit", *(name for name, _range in TERMS.values())}


def spelled(record: Record) -> list[str]:
    own = interface.of(record.model).links
    return [name for name in view.choices() if name in COMMON or (own and own.is_of_record(name))]


def forget(record: Record) -> None:
    for name in spelled(record):
        view.keep(name, None)


def laid_over(record: Record, stock: Stock) -> Record:
    for field, (name, bounds) in TERMS.items():
        if stock.has_pbr and (value := view.read_number(name, 0.0, *bounds)):
            record = record.replace(**{field: value})
    own = interface.of(record.model).links
    return own.laid_over(record, stock) if own else record


def spell(record: Record, stock: Stock) -> None:
    forget(record)
    for field, (name, _bounds) in TERMS.items():
        view.keep(name, getattr(record, field))
    view.keep("fit", "own" if record.fitting(stock).fit else None)
    if own := interface.of(record.model).links:
        own.spell(record, stock)
