"""Revisions, the files that they use, and which revision of each stock is the board's own."""

import hashlib
import json
import sqlite3
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import UTC, datetime
from pathlib import Path

from marmam_core.messages import InputError
from marmam_core.records.database import Database, StoreError
from marmam_core.records.record import Record, Revision

# Lines of work are looked for among so many of an author's latest revisions, so that a long history costs no time.
MOST_ENDS, RECENT_REVISIONS = 50, 1000
COLUMNS = "revisions.id, parent, made, content"
LINE = """WITH RECURSIVE line (id) AS (
    SELECT ? UNION SELECT parent FROM revisions JOIN line USING (id) WHERE parent IS NOT NULL LIMIT ?)"""
ALL = -1  # SQLite's limit for no limit
IS_LATEST = (
    "NOT EXISTS (SELECT 1 FROM revisions later WHERE later.parent = revisions.id AND +later.author = revisions.author)"
)
IS_BOARDS = "revisions.id IN (SELECT revision FROM board)"


@dataclass(frozen=True)
class BoardRevision:
    """The revision that is the board's record of a stock, and when it became so."""

    revision: Revision
    since: datetime


@dataclass(frozen=True)
class LineOfWork:
    """A line of work, by its last revision. `revision` is None if that cannot be read."""

    id: str
    revision: Revision | None
    length: int
    is_boards: bool


class Store:
    """The revisions and files in one database. With no path, it lives in memory.

    An `author` is the secret that a browser holds. Only its hash is kept. Lists leave out a damaged revision.
    """

    def __init__(self, path: Path | None, limit_bytes: int) -> None:
        self.database = Database(path, limit_bytes)

    def add(self, revision: Revision, files: Mapping[str, bytes], author: str) -> None:
        """Save a revision in one transaction, or raise `StoreError`.

        `files` are those that the revision uses and the store may lack, by id.
        """
        content = revision.content
        row = (revision.id, revision.parent, revision.made.isoformat(), _hashed(author), content.subject)
        with self.database.transaction() as connection:
            connection.executemany("INSERT OR REPLACE INTO files VALUES (?, ?)", files.items())
            for used in content.file_ids:
                if not connection.execute("SELECT 1 FROM files WHERE id = ?", (used,)).fetchone():
                    raise missing_file()
                connection.execute("INSERT INTO uses VALUES (?, ?)", (revision.id, used))
            connection.execute(
                "INSERT INTO revisions VALUES (NULL, ?, ?, ?, ?, ?, ?)", (*row, content.model_dump_json())
            )

    def revision(self, revision_id: str) -> Revision | None:
        """Return the revision with this id, or None if there is none. A damaged one raises `StoreError`."""
        rows = self.database.read(f"SELECT {COLUMNS} FROM revisions WHERE id = ?", revision_id)
        if not rows:
            return None
        if (found := _revision(rows[0])) is None:
            raise StoreError(
                "Revision {name} is damaged. The store's other revisions are not affected.", name=revision_id
            )
        return found

    def require(self, revision_id: str) -> Revision:
        """Return the revision with this id, or raise `InputError`."""
        if (found := self.revision(revision_id)) is None:
            raise _no_revision(revision_id)
        return found

    def require_record(self, revision_id: str) -> Record:
        """Return the record in a revision, or raise `InputError` if the revision is absent or is a draft."""
        if not isinstance(record := self.require(revision_id).content, Record):
            raise InputError("{name} is an unfinished form, not a stock's record.", name=revision_id)
        return record

    def file(self, wanted: str) -> bytes | None:
        """Return the content of the file with this id, or None if it is absent or damaged."""
        rows = self.database.read("SELECT CAST(content AS BLOB) FROM files WHERE id = ?", wanted)
        return next((content for (content,) in rows if file_id(content) == wanted), None)

    def history(self, revision_id: str, most: int = ALL) -> list[Revision]:
        """Return the revision and those that led to it, the newest first."""
        query = f"{LINE} SELECT {COLUMNS} FROM line CROSS JOIN revisions USING (id) ORDER BY number DESC"
        return _readable(self.database.read(query, revision_id, most))

    def made_by(self, author: str, subject: str, most: int = ALL) -> list[Revision]:
        """Return an author's revisions of one subject, the newest first."""
        condition = "WHERE author = ? AND subject = ? ORDER BY number DESC LIMIT ?"
        return self._select(condition, _hashed(author), subject, most)

    def latest_by(self, author: str) -> list[Revision]:
        """Return an author's latest revision of each subject, the newest first."""
        newest = "SELECT max(number) FROM revisions WHERE author = ? GROUP BY subject"
        return self._select(f"WHERE number IN ({newest}) ORDER BY number DESC", _hashed(author))

    def ends_by(self, author: str) -> list[Revision]:
        """Return the end of each of an author's latest lines of work, the newest first."""
        recent = "SELECT number FROM revisions WHERE author = ? ORDER BY number DESC LIMIT ?"
        condition = f"WHERE number IN ({recent}) AND {IS_LATEST} ORDER BY number DESC LIMIT ?"
        return self._select(condition, _hashed(author), RECENT_REVISIONS, MOST_ENDS)

    def lines(self) -> list[LineOfWork]:
        """Return every author's lines of work and the board's revisions, the newest first, for the host alone."""
        lengths = dict[str, int]()
        for revision_id, parent in self.database.read("SELECT id, parent FROM revisions ORDER BY number"):
            lengths[revision_id] = 1 + lengths.get(parent, 0)
        query = f"SELECT {COLUMNS}, {IS_BOARDS} FROM revisions WHERE {IS_LATEST} OR {IS_BOARDS} ORDER BY number DESC"
        return [
            LineOfWork(row[0], _revision(row), lengths.get(row[0], 1), bool(row[-1]))
            for row in self.database.read(query)
        ]

    def board(self) -> dict[str, BoardRevision]:
        """Return the board's record of each stock. `damaged_boards` names those that are left out."""
        return {stock_id: found for stock_id, found in self._board().items() if found}

    def damaged_boards(self) -> list[str]:
        """Return the ids of the stocks whose board's record cannot be read."""
        return [stock_id for stock_id, found in self._board().items() if not found]

    def _board(self) -> dict[str, BoardRevision | None]:
        query = f"SELECT {COLUMNS}, board.subject, since FROM board LEFT JOIN revisions ON id = revision"
        return {row[-2]: _board_revision(row) for row in self.database.read(query)}

    def set_board(self, revision_id: str) -> None:
        """Make a revision the board's record of its stock, in place of any other."""
        record = self.require_record(revision_id)
        with self.database.transaction() as connection:
            row = (record.stock_id, revision_id, datetime.now(UTC).isoformat())
            connection.execute("INSERT OR REPLACE INTO board VALUES (?, ?, ?)", row)

    def clear_board(self, stock_id: str) -> None:
        """Withdraw the board's record of a stock. The revision itself stays in the store."""
        with self.database.transaction() as connection:
            if not connection.execute("DELETE FROM board WHERE subject = ?", (stock_id,)).rowcount:
                raise InputError("{stock} has no board's record.", stock=stock_id)

    def remove(self, revision_ids: Sequence[str]) -> int:
        """Remove revisions, each with as much of its history as no other work shares. Returns how many went."""
        with self.database.transaction() as connection:
            for each in revision_ids:
                if not connection.execute("SELECT 1 FROM revisions WHERE id = ?", (each,)).fetchone():
                    raise _no_revision(each)
            count = sum(_remove_line(connection, each) for each in revision_ids)
            connection.execute("DELETE FROM files WHERE id NOT IN (SELECT file FROM uses)")
        return count

    def _select(self, condition: str, *values: object) -> list[Revision]:
        return _readable(self.database.read(f"SELECT {COLUMNS} FROM revisions {condition}", *values))


def file_id(content: bytes) -> str:
    """Return the id under which a file is stored, which is the SHA-256 of its content."""
    return hashlib.sha256(content).hexdigest()


def missing_file() -> StoreError:
    """Return the error to raise when a record's file is no longer in the store."""
    return StoreError("A file of this record is no longer in the store.")


def _no_revision(revision_id: str) -> InputError:
    return InputError("There is no revision {name} in the store.", name=revision_id)


def _remove_line(connection: sqlite3.Connection, revision_id: str) -> int:
    found = connection.execute(f"SELECT author, {IS_BOARDS} FROM revisions WHERE id = ?", (revision_id,)).fetchone()
    if found is None:  # it went with the history of another
        return 0
    if found[1]:
        raise InputError("{name} is the board's record. Withdraw it first.", name=revision_id)
    unshared = f"""SELECT id FROM revisions WHERE id = ? AND author = ? AND NOT {IS_BOARDS}
        AND NOT EXISTS (SELECT 1 FROM revisions later WHERE later.parent = revisions.id)"""
    count, going = 0, (revision_id,)
    while going:
        (parent,) = connection.execute("SELECT parent FROM revisions WHERE id = ?", going).fetchone()
        connection.execute("UPDATE revisions SET parent = ? WHERE parent = ?", (parent, *going))
        connection.execute("DELETE FROM revisions WHERE id = ?", going)
        connection.execute("DELETE FROM uses WHERE revision = ?", going)
        count, going = count + 1, connection.execute(unshared, (parent, found[0])).fetchone()
    return count


def _hashed(author: str) -> str:
    return file_id(author.encode())


def _readable(rows: Iterable[tuple]) -> list[Revision]:
    return list(filter(None, map(_revision, rows)))


def _revision(row: tuple) -> Revision | None:
    try:
        return Revision(id=row[0], parent=row[1], made=row[2], content=json.loads(row[3]))
    except (InputError, TypeError, ValueError):
        return None


def _board_revision(row: tuple) -> BoardRevision | None:
    try:
        return BoardRevision(found, datetime.fromisoformat(row[-1])) if (found := _revision(row)) else None
    except (TypeError, ValueError):
        return None
