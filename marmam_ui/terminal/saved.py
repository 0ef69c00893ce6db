"""The record in a saved file that a command is given."""

from pathlib import Path

from marmam_core import saving
from marmam_core.files import read_file
from marmam_core.records import archive
from marmam_core.records.library import Library
from marmam_core.records.record import Record
from marmam_ui.wording.record import lags


def saved_record(stock: str) -> Record | None:
    path = Path(stock)
    return archive.saved_record(read_file(path), path.name) if path.suffix.lower() == saving.SUFFIX else None


def saved_warnings(stock: str) -> list[str]:
    """Where a saved file's fit lags behind its record."""
    if saved_record(stock) is None:
        return []
    opened, library = archive.from_bytes(read_file(Path(stock)), Path(stock).name), Library(None, author="")
    library.add(opened.record, None, opened.files)
    fits = library.fit(opened.record, opened.variant), library.starting_point(opened.record, opened.variant)
    return lags(opened.record, *(each.stock for each in fits))
