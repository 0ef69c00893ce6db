"""A record spelled out in an address: `recovery_factor`, `stock_rmax`, `fit=own`, and what each model adds.

Links from before there was a store are written in this way, and so is work that the store does not keep. The next
save takes their data into a revision. The terms of a PBR are trials, which stay in the address until they are kept.
"""

from marmam_core.advice.pbr import RECOVERY_FACTOR_RANGE, RMAX_RANGE
from marmam_core.records.record import Record
from marmam_core.stocks.definition import Stock
from marmam_ui.dashboard import interface, view

# Each term of a PBR: its field of the record, its parameter and its range. The calculator's own estimate has `rmax`.
TERMS = {"recovery_factor": ("recovery_factor", RECOVERY_FACTOR_RANGE), "rmax": ("stock_rmax", RMAX_RANGE)}
# Tries the assessment's own term, in place of the record's.
USUAL = "usual"


def laid_over(record: Record, stock: Stock) -> Record:
    """Return the record with whatever of its model's own data the address spells out."""
    own = interface.of(record.model).links
    return own.laid_over(record, stock) if own and any(map(own.is_of_record, view.choices())) else record


def with_terms(record: Record, stock: Stock) -> Record:
    """Return the record with the recovery factor and maximum growth rate that the address is trying, if any."""
    for field, (name, bounds) in TERMS.items():
        if view.choices().get(name) == USUAL:
            record = record.replace(**{field: None})
        elif stock.has_pbr and (value := view.read_number(name, 0.0, *bounds)):
            record = record.replace(**{field: value})
    return record


def spell(record: Record, stock: Stock) -> None:
    """Write what an address can hold of a record into it. A term of the PBR that is on trial stays as it is."""
    forget(record)
    for field, (name, _bounds) in TERMS.items():
        view.keep(name, view.choices().get(name, getattr(record, field)))
    view.keep("fit", "own" if record.fitting(stock).fit else None)
    if own := interface.of(record.model).links:
        own.spell(record, stock)


def forget(record: Record) -> None:
    """Take a spelled-out record out of the address: `fit`, and its model's own data. The terms of the PBR stay."""
    own = interface.of(record.model).links
    for name in [name for name in view.choices() if name == "fit" or (own and own.is_of_record(name))]:
        view.keep(name, None)


def forget_terms() -> None:
    """Take the recovery factor and maximum growth rate that are on trial out of the address."""
    for name, _bounds in TERMS.values():
        view.keep(name, None)


def forget_trials(record: Record) -> None:
    """Take all that is on trial out of the address: the terms of the PBR, and the model's own trials."""
    forget_terms()
    for name in own.TRIALS if (own := interface.of(record.model).links) else ():
        view.keep(name, None)
