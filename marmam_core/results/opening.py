"""What a stock's id or a saved file stands for: a fit, and the request that any record in the file spells."""

from pathlib import Path
from typing import Any, NamedTuple

from marmam_core import saving
from marmam_core.files import read_file
from marmam_core.records import archive
from marmam_core.records.library import Library
from marmam_core.records.record import Record
from marmam_core.results.models import request_in, request_of
from marmam_core.stocks.assessment import Assessment


class Saved(NamedTuple):
    """An opened fit and its request. `record` and `library` are None unless a file held a record."""

    fit: Assessment
    request: Any
    record: Record | None = None
    library: Library | None = None


def open_saved(stock: str, variant: str | None = None) -> Saved:
    """Open a shipped stock by its id, or a saved file."""
    fit, path = saving.open_assessment(stock, variant), Path(stock)
    if path.suffix.lower() != saving.SUFFIX or archive.saved_record(content := read_file(path), path.name) is None:
        return Saved(fit, request_of(fit.stock))
    opened, library = archive.from_bytes(content, path.name), Library(None, author="")
    library.add(opened.record, None, opened.files)
    return Saved(fit, request_in(library, opened.record, opened.variant), opened.record, library)
