"""The store's SQLite file. A transaction is written whole or not at all, even if the process is killed."""

import sqlite3
import threading
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from marmam_core.messages import InputError, Message

FORMAT_VERSION = 1
PAGE_BYTES = 4096
SCHEMA = (
    # `author` is a hash of the browser's secret. `content` is the JSON of a Record or a Form.
    "CREATE TABLE revisions (number INTEGER PRIMARY KEY, id TEXT NOT NULL UNIQUE, parent TEXT, made TEXT NOT NULL,"
    " author TEXT NOT NULL, subject TEXT NOT NULL, content TEXT NOT NULL)",
    "CREATE INDEX by_parent ON revisions (parent)",
    "CREATE INDEX by_author ON revisions (author, subject)",
    "CREATE TABLE files (id TEXT PRIMARY KEY, content BLOB NOT NULL)",
    "CREATE TABLE uses (revision TEXT NOT NULL, file TEXT NOT NULL, PRIMARY KEY (revision, file)) WITHOUT ROWID",
    "CREATE TABLE board (subject TEXT PRIMARY KEY, revision TEXT NOT NULL, since TEXT NOT NULL)",
    f"PRAGMA user_version = {FORMAT_VERSION}",
)


class StoreError(InputError):
    """The store cannot do what was asked of it."""


class Database:
    """The SQLite database of a store, held to `limit_bytes`. With no path, it lives in memory."""

    def __init__(self, path: Path | None, limit_bytes: int) -> None:
        self.path, self.limit_bytes = path, limit_bytes
        self._memory = None if path else sqlite3.connect(":memory:", isolation_level=None, check_same_thread=False)
        # SQLite would make this process's threads sleep and try again, which is slower than taking turns.
        self._lock = threading.Lock()

    def read(self, query: str, *values: object) -> list[tuple]:
        """Return the rows of a query. Reading makes no file, and a store that does not exist yet has no rows."""
        with self._connection(create=False) as connection:
            return connection.execute(query, values).fetchall() if connection and _version(connection) else []

    @contextmanager
    def transaction(self) -> Iterator[sqlite3.Connection]:
        """Yield a connection whose changes are written whole or not at all, making the file and tables if need be."""
        with self._connection(create=True) as connection:
            assert connection
            if not _version(connection):
                connection.execute("PRAGMA auto_vacuum = FULL")  # what is removed gives its space back
            connection.execute("PRAGMA secure_delete = ON")
            connection.execute(f"PRAGMA max_page_count = {max(self.limit_bytes // PAGE_BYTES, 1)}")
            with connection:
                connection.execute("BEGIN IMMEDIATE")
                for statement in () if _version(connection) else SCHEMA:
                    connection.execute(statement)
                yield connection

    @contextmanager
    def _connection(self, create: bool) -> Iterator[sqlite3.Connection | None]:
        """Yield a connection, or None if there is no file and `create` is false.

        A file is opened for each use, so that the host can remove records or restore a copy at any time.
        """
        with self._lock:
            try:
                if self.path is None or not (create or self.path.is_file()):
                    yield self._memory
                    return
                if not self.path.is_file():
                    self.path.parent.mkdir(0o700, parents=True, exist_ok=True)
                    self.path.touch(0o600)
                with closing(sqlite3.connect(self.path, isolation_level=None)) as connection:
                    # Bytes that are no text spoil their own row, where they would fail the whole query.
                    connection.text_factory = lambda raw: raw.decode(errors="replace")
                    yield connection
            except (sqlite3.Error, OSError) as error:
                raise StoreError.of(_reason(error)) from error


def _version(connection: sqlite3.Connection) -> int:
    version: int = connection.execute("PRAGMA user_version").fetchone()[0]
    if version > FORMAT_VERSION:
        raise StoreError("The store of records was made by a newer marmam.")
    return version


def _reason(error: Exception) -> Message:
    name = getattr(error, "sqlite_errorname", "")
    if name == "SQLITE_FULL":
        return Message("The store of records is full.")
    if name.startswith(("SQLITE_CORRUPT", "SQLITE_NOTADB")):
        return Message("The store of records is damaged.")
    if name.startswith("SQLITE_BUSY"):
        return Message("Another program is holding the store of records.")
    return Message("The store of records is read-only, or its folder cannot be used.")
