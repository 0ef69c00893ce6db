"""One viewer's way to revisions. What the host's store will not take stays in memory, and the viewer is told."""

import secrets
import threading
from collections.abc import Iterable, Mapping

from cachetools import LRUCache, cached

from marmam_core import catalogue, saving
from marmam_core.inference.store import fingerprint
from marmam_core.messages import InputError, Message
from marmam_core.records.database import StoreError
from marmam_core.records.record import ID_BYTES, Fitting, PageDraft, Record, Revision
from marmam_core.records.store import ALL, Store, file_id, missing_file
from marmam_core.stocks.assessment import Assessment
from marmam_core.stocks.definition import StockInfo

UNKEPT = "unkept-"
MEMORY_BYTES = 100_000_000
OPEN_FITS = 24
REVISIONS_IN_USE = 12


class Library:
    """One viewer's revisions: those kept in the host's store, and those held only in memory.

    `kept` is None on a server that stores nothing. `author` is the secret that the viewer's browser holds.
    """

    def __init__(self, kept: Store | None, author: str) -> None:
        self.kept, self.author = kept, author
        self.unkept = Store(None, MEMORY_BYTES)
        # Why the last revision to stay in memory did so.
        self.refusal = Message("This server stores nothing.")
        # A copy of the revisions last opened, and their files, in case the store is damaged while they are in use.
        self._in_use = LRUCache[str, tuple[Revision, dict[str, bytes]]](REVISIONS_IN_USE)
        self._lock = threading.Lock()

    def add(self, content: Record | PageDraft, parent: str | None, files: Iterable[bytes] = ()) -> Revision:
        """Save a new revision in the host's store, or in memory if the store will not take it, and return it.

        Args:
            content: The record or the draft to save.
            parent: The id of the revision that it was made from, or None for the first.
            files: The files that the content uses and that are not stored yet.
        """
        new = {file_id(each): each for each in files}
        if self.kept:
            held = {used: found for used in content.file_ids if (found := self.unkept.file(used)) is not None}
            revision = Revision(parent=self._kept_ancestor(parent), content=content)
            try:
                self.kept.add(revision, held | new, self.author)
                return revision
            except StoreError as error:
                self.refusal = error.message
        return self._hold(content, parent, new)

    def _hold(self, content: Record | PageDraft, parent: str | None, new: Mapping[str, bytes]) -> Revision:
        revision = Revision(id=UNKEPT + secrets.token_hex(ID_BYTES), parent=parent, content=content)
        files_used = {used: new[used] if used in new else self.file(used) for used in content.file_ids}
        try:
            self.unkept.add(revision, files_used, self.author)
        except StoreError:
            raise InputError(
                "This tab can hold no more, so the change was not made. Download the record, and open it in a new tab."
            ) from None
        return revision

    def open(self, revision_id: str) -> Revision | None:
        """Return a revision to work on. If the store has lost one that was in use here, return a copy in memory."""
        with self._lock:
            known = self._in_use.get(revision_id)
        try:
            found = self.revision(revision_id)
        except StoreError as error:
            if known is None:
                raise
            found, self.refusal = None, error.message
        else:
            if known and not found:
                self.refusal = Message("This work is no longer in the store.")
        if found and not known and is_kept(revision_id):
            files = {used: self.file(used) for used in found.content.file_ids}
            with self._lock:
                self._in_use[revision_id] = found, files
        if found or not known:
            return found
        lost, its_files = known
        return self._hold(lost.content, None, its_files)

    def revision(self, revision_id: str) -> Revision | None:
        """Return the revision with this id, from the store or from memory, or None if there is none."""
        store = self.kept if is_kept(revision_id) else self.unkept
        return store.revision(revision_id) if store else None

    def file(self, wanted: str) -> bytes:
        """Return the content of the file with this id, or raise `StoreError` if it is gone."""
        with self._lock:
            for _revision, files in list(self._in_use.values()):
                if wanted in files:
                    return files[wanted]
        for store in filter(None, (self.unkept, self.kept)):
            if (found := store.file(wanted)) is not None:
                return found
        raise missing_file()

    def history(self, subject: str, revision_id: str | None, most: int = ALL) -> list[Revision]:
        """Return what led to this revision, and all else that the viewer has made of its subject, the newest first."""
        found = self.unkept.made_by(self.author, subject, most)
        if self.kept:
            found += self.kept.made_by(self.author, subject, most)
            found += self.kept.history(self._kept_ancestor(revision_id) or "", most)
        ordered = sorted({each.id: each for each in found}.values(), key=lambda each: each.made, reverse=True)
        return ordered if most == ALL else ordered[:most]

    def latest(self) -> dict[str, Revision]:
        """Return the viewer's newest revision of each subject."""
        found = self.unkept.latest_by(self.author) + (self.kept.latest_by(self.author) if self.kept else [])
        return {each.content.subject: each for each in sorted(found, key=lambda each: each.made)}

    def latest_with_data(self) -> dict[str, Revision]:
        """Return, for each stock, the end of the newest stored line of work that holds catches or a fit.

        A later trial must not bury it.
        """
        ends = self.kept.ends_by(self.author) if self.kept else []
        return {
            each.content.subject: each
            for each in reversed(ends)
            if isinstance(each.content, Record) and each.content.has_data
        }

    def assessment(self, record: Record, variant: str | None = None) -> Assessment:
        """Return the record's fit, with its recovery factor and its growth rate."""
        return self.fit(record, variant).with_choices(record.recovery_factor, record.rmax)

    def fit(self, record: Record, variant: str | None = None) -> Assessment:
        """Return the record's own fit, or else the shipped one, without the record's choices for the PBR."""
        variant = _variant(record, variant)
        fitting = record.fittings.get(variant or "")
        return self._open(record, variant, fitting.fit if fitting else None)

    def starting_point(self, record: Record, variant: str | None = None) -> Assessment:
        """Return the assessment that the record's edits apply to."""
        variant = _variant(record, variant)
        fitting = record.fittings.get(variant or "")
        return self._open(record, variant, fitting.start if fitting else None)

    def replaced_fit(self, record: Record, variant: str | None = None) -> Assessment | None:
        """Return the fit that the record's own took the place of, if there was one."""
        variant = _variant(record, variant)
        fitting = record.fittings.get(variant or "", Fitting())
        earlier = fitting.replaced or (None if is_shipped(record.stock_id) else fitting.start)
        return None if earlier == fitting.fit else self._open(record, variant, earlier)

    def _open(self, record: Record, variant: str | None, fit: str | None) -> Assessment:
        return _opened(self, fit, record.name) if fit else catalogue.load_assessment(record.stock_id, variant)

    def _kept_ancestor(self, revision_id: str | None) -> str | None:
        if revision_id is None or is_kept(revision_id):
            return revision_id
        line = self.unkept.history(revision_id)
        return line[-1].parent if line else None


def is_kept(revision_id: str) -> bool:
    """Return whether a revision's id is one of the host's store, and not one held only in memory."""
    return not revision_id.startswith(UNKEPT)


def is_shipped(stock_id: str) -> bool:
    """Return whether the stock is one of those in the data folder."""
    return stock_id in catalogue.stock_ids()


def empty_record(info: StockInfo) -> Record:
    """Return a stock's record with nothing entered."""
    return Record(stock_id=info.id, name=info.name, model=info.model)


def shipped_data(stock_id: str) -> str:
    """Return a short hash that changes when the data or priors of any of a shipped stock's variants do.

    It is empty for a stock that is not shipped.
    """
    if not is_shipped(stock_id):
        return ""
    variants: list[str | None] = [each.id for each in catalogue.stock_info(stock_id).variants]
    fits = [catalogue.load_assessment(stock_id, variant).posterior for variant in variants or [None]]
    return fingerprint([fit and fit.fingerprint for fit in fits])[:16]


def _variant(record: Record, variant: str | None) -> str | None:
    return catalogue.load_stock(record.stock_id, variant).variant if is_shipped(record.stock_id) else None


@cached(LRUCache(OPEN_FITS), lambda library, fit, name: fit, threading.Lock())
def _opened(library: Library, fit: str, name: str) -> Assessment:
    """Viewers of one revision share one object, and so the results that are kept with it."""
    return saving.from_bytes(library.file(fit), name)
