"""A record as a `.marmam` file of format 2 or later: the file of the fit on show, with the rest of the record added.

manifest.json    also has "record": {...}
fits/ID.marmam   each fit that the record uses, as a file with no record
"""

from dataclasses import dataclass

from marmam_core import catalogue, saving
from marmam_core.messages import InputError
from marmam_core.production.own_data import own_stock_id
from marmam_core.records.library import Library, empty_record, is_shipped, shipped_data
from marmam_core.records.record import Record
from marmam_core.records.store import file_id
from marmam_core.stocks.assessment import Assessment
from marmam_core.stocks.definition import Stock

MAX_FITS = 40


@dataclass(frozen=True)
class OpenedRecord:
    """A record read from a file, the variant that was on show, and the files of the fits that it uses."""

    record: Record
    variant: str | None
    files: tuple[bytes, ...]


def to_bytes(library: Library, record: Record, variant: str | None = None) -> bytes:
    """Return a record as a `.marmam` file that shows this variant's fit and holds every fit that the record uses."""
    fits = {_member(used): library.file(used) for used in sorted(record.file_ids)}
    return saving.to_bytes(library.assessment(record, variant), record.model_dump(mode="json"), fits)


def from_bytes(content: bytes, name: str) -> OpenedRecord:
    """Read a `.marmam` file, with or without a record, as a record that gives the same figures here.

    `name` is the file's name, for messages.
    """
    shown = saving.from_bytes(content, name)
    with saving.reading(content, name) as (manifest, members):
        saved = Record.model_validate(manifest["record"]) if "record" in manifest else None
        if saved and (saved.stock_id != shown.stock.info.id or len(saved.file_ids) > MAX_FITS):
            raise ValueError(name)
        if saved and (unknown := saved.part_ids - shown.stock.part_names.keys()):
            raise InputError(
                "{file} names a hunt, stock or country that its assessment lacks: {name}.", file=name, name=min(unknown)
            )
        files = {used: members.read(_member(used)) for used in saved.file_ids} if saved else {}
        stock = _as_known_here(shown.stock)
        record = empty_record(stock.info).replace(shipped_data=shipped_data(stock.info.id))
        if saved:
            record = saved.replace(
                **record.model_dump(include={"stock_id", "name", "model", "shipped_data", "fittings"})
            )
        if saved and stock is shown.stock:
            _require_own_fits(saved, files, name)
            record = record.replace(fittings=saved.fittings)
    fitting = record.fitting(stock)
    if not fitting.fit and not (saved and _is_shipped_fit(shown)):
        fit = saving.to_bytes(stock.assess(shown.posterior, "own"))
        files[file_id(fit)] = fit
        record = record.with_fitting(stock, fitting.replace(start=file_id(fit), fit=file_id(fit)))
    return OpenedRecord(record, stock.variant, tuple(files[used] for used in record.file_ids))


def saved_record(content: bytes, name: str) -> Record | None:
    """Return a file's record as it is written, without its fits, or None if it has none, as in format 1."""
    with saving.reading(content, name) as (manifest, _members):
        return Record.model_validate(manifest["record"]) if "record" in manifest else None


def _member(fit: str) -> str:
    return f"fits/{fit}{saving.SUFFIX}"


def _as_known_here(stock: Stock) -> Stock:
    """Return the stock, as one of the user's own if this server does not ship it in that model and variant."""
    if catalogue.ships(stock.info.id, stock.info.model, stock.variant):
        return stock
    own = stock.info.replace(id=own_stock_id(stock.info.name), variants=())
    return stock if (own, None) == (stock.info, stock.variant) else stock.replace(info=own, variant=None)


def _is_shipped_fit(shown: Assessment) -> bool:
    if not is_shipped(shown.stock.info.id) or _as_known_here(shown.stock) is not shown.stock:
        return False
    ours, theirs = catalogue.load_assessment(shown.stock.info.id, shown.stock.variant).posterior, shown.posterior
    if ours is None or theirs is None:
        return shown.stock == catalogue.load_stock(shown.stock.info.id, shown.stock.variant)
    same_inputs = (ours.fingerprint, ours.seed) == (theirs.fingerprint, theirs.seed)
    return same_inputs and bool((ours["final_abundance"] == theirs["final_abundance"]).all())


def _require_own_fits(record: Record, files: dict[str, bytes], name: str) -> None:
    """Each fit must be what its id says, and of the stock and variant under which it is filed."""
    for variant, fitting in record.fittings.items():
        if fitting.fit and not fitting.start and not is_shipped(record.stock_id):
            raise ValueError(name)
        for used in fitting.file_ids:
            stock = saving.from_bytes(files[used], name).stock
            filed = (used, record.stock_id, record.model, variant)
            if (file_id(files[used]), stock.info.id, stock.info.model, stock.variant or "") != filed:
                raise ValueError(name)
