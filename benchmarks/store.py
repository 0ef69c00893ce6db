"""How the store's costs grow with its size: the host's list should be linear, and a page's reads flat.

python -m benchmarks.store
"""

import tempfile
from functools import partial
from pathlib import Path

from benchmarks.measure import report, seconds
from marmam_core.records.library import Library
from marmam_core.records.record import Record, Revision
from marmam_core.records.store import Store, file_id

SIZES, LINE_LENGTH = (1000, 10_000), 10
RECORD = Record(stock_id="a-stock", name="A stock", model="surplus-production", catches={"": {2019: 95}})


def filled(path: Path, size: int) -> tuple[Library, str]:
    """Return one viewer's library, and their last revision. One line of work runs throughout, with short ones beside it."""
    store, rows, trunk = Store(path, 10**9), list[tuple[str | None, ...]](), None
    for number in range(size):
        revision = Revision(parent=trunk, content=RECORD)
        rows.append(
            (revision.id, trunk, revision.made.isoformat(), file_id(b"me"), "a-stock", RECORD.model_dump_json())
        )
        trunk = trunk if number % LINE_LENGTH == 1 else revision.id
    with store.database.transaction() as connection:
        connection.executemany("INSERT INTO revisions VALUES (NULL, ?, ?, ?, ?, ?, ?)", rows)
    return Library(store, "me"), trunk or ""


def page_reads(library: Library, revision: str) -> None:
    library.history("a-stock", revision, 13)
    library.latest()
    library.latest_with_data()


def main() -> None:
    for size in SIZES:
        with tempfile.TemporaryDirectory() as folder:
            library, last = filled(Path(folder) / "records.sqlite", size)
            assert library.kept
            report(f"{size:,} revisions: the host's list", 1000 * seconds(library.kept.lines, 5), "ms")
            report(
                f"{size:,} revisions: the history page's reads",
                1000 * seconds(partial(page_reads, library, last), 5),
                "ms",
            )


if __name__ == "__main__":
    main()
