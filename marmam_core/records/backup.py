"""Copying the store to a file and back. A server that is running need not be stopped."""

import sqlite3
import uuid
from collections.abc import Iterator
from contextlib import closing, contextmanager
from datetime import UTC, datetime
from pathlib import Path

from marmam_core.messages import InputError
from marmam_core.records.database import FORMAT_VERSION

TABLES = {"revisions", "files", "uses", "board"}


def back_up(store: Path, copy: Path) -> int:
    """Write a checked copy of the store, and return how many revisions it holds.

    An existing file is replaced only if it is an earlier backup, and only by a sound one.
    """
    if not store.is_file():
        raise InputError("There is no store of records in {folder}.", folder=str(store.parent))
    if copy.exists() and (copy.samefile(store) or not _is_store(copy)):
        raise InputError("{file} exists, and is not an earlier backup. Choose another name.", file=str(copy))
    with _checked_copy(store, copy.parent) as (partial, revisions):
        partial.replace(copy)
    return revisions


def restore(copy: Path, store: Path) -> tuple[int, Path | None]:
    """Put a backup in the store's place. Return how many revisions it holds, and where the replaced store now lies."""
    if not copy.is_file():
        raise InputError("{file} does not exist.", file=str(copy))
    store.parent.mkdir(0o700, parents=True, exist_ok=True)
    with _checked_copy(copy, store.parent) as (partial, revisions):
        aside = store.with_name(f"replaced-{datetime.now(UTC):%Y%m%d-%H%M%S-%f}.sqlite")
        has_store = store.exists()
        if has_store:
            store.replace(aside)
        # A journal belongs to the old file. SQLite would play it into the new one, and ruin that.
        if (journal := Path(f"{store}-journal")).exists():
            journal.replace(f"{aside}-journal")
        partial.replace(store)
    return revisions, aside if has_store else None


@contextmanager
def _checked_copy(source: Path, folder: Path) -> Iterator[tuple[Path, int]]:
    """Yield a copy of `source` under a temporary name in `folder`, and the count of its revisions."""
    partial = folder / f".{uuid.uuid4().hex}.partial"
    try:
        partial.touch(0o600)
        with closing(sqlite3.connect(source)) as original, closing(sqlite3.connect(partial)) as copy:
            original.backup(copy)
            if copy.execute("PRAGMA user_version").fetchone()[0] > FORMAT_VERSION:
                raise InputError("The store of records was made by a newer marmam.")
            if not _has_our_tables(copy) or copy.execute("PRAGMA integrity_check").fetchall() != [("ok",)]:
                raise sqlite3.DatabaseError
            (revisions,) = copy.execute("SELECT count(*) FROM revisions").fetchone()
        yield partial, revisions
    except sqlite3.OperationalError as error:
        raise InputError("{file} cannot be read: {reason}.", file=str(source), reason=str(error)) from None
    except sqlite3.Error:
        raise InputError("{file} is damaged, or is not a store of records.", file=str(source)) from None
    except OSError as error:
        raise InputError("{file} cannot be written: {reason}.", file=str(folder), reason=error.strerror) from None
    finally:
        if partial.exists():
            partial.unlink()


def _is_store(path: Path) -> bool:
    try:
        with closing(sqlite3.connect(path)) as connection:
            return _has_our_tables(connection)
    except sqlite3.Error:
        return False


def _has_our_tables(connection: sqlite3.Connection) -> bool:
    return {name for (name,) in connection.execute("SELECT name FROM sqlite_master")} >= TABLES
