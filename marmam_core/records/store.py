"""Revisions, the files that they use, and which revision of each stock is the board's own."""

import hashlib
import json
import sqlite3
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from datetime import UTC, datetime
from pathlib import Path

from pydantic import ValidationError

from marmam_core.messages import InputError
from marmam_core.records.database import Database, StoreError
from marmam_core.records.record import Record, Revision

MOST_ENDS = 50
COLUMNS = "revisions.id, parent, made, content"
LINE = """WITH RECURSIVE line (id) AS (
    SELECT ? UNION SELECT parent FROM revisions JOIN line USING (id) WHERE parent IS NOT NULL)"""
IS_LATEST = (
    "NOT EXISTS (SELECT 1 FROM revisions later WHERE later.parent = revisions.id AND +later.author = revisions.author)"
)
IS_BOARDS = "revisions.id IN (SELECT revision FROM board)"


@dataclass(frozen=True)
class BoardRevision:
    revision: Revision
    since: datetime


class Store:
    """An `author` is the secret that a browser holds. Only its hash is kept."""

    def __init__(self, path: Path | None, limit_bytes: int) -> None:
        self.database = Database(path, limit_bytes)

    def add(self, revision: Revision, files: Mapping[str, bytes], author: str) -> None:
        """`files` are those that the revision uses and the store may lack."""
        content = revision.content
        row = (revision.id, revision.parent, revision.made.isoformat(), _hashed(author), content.subject)
        with self.database.transaction() as connection:
            connection.executemany("INSERT OR IGNORE INTO files VALUES (?, ?)", files.items())
            for used in content.file_ids:
                if not connection.execute("SELECT 1 FROM files WHERE id = ?", (used,)).fetchone():
                    raise missing_file()
                connection.execute("INSERT INTO uses VALUES (?, ?)", (revision.id, used))
            connection.execute(
                "INSERT INTO revisions VALUES (NULL, ?, ?, ?, ?, ?, ?)", (*row, content.model_dump_json())
            )

    def revision(self, revision_id: str) -> Revision | None:
        return next(iter(self._select("WHERE id = ?", revision_id)), None)

    def require(self, revision_id: str) -> Revision:
        if (found := self.revision(revision_id)) is None:
            raise InputError("There is no revision {name} in the store.", name=revision_id)
        return found

    def require_record(self, revision_id: str) -> Record:
        if not isinstance(record := self.require(revision_id).content, Record):
            raise InputError("{name} is an unfinished form, not a stock's record.", name=revision_id)
        return record

    def file(self, wanted: str) -> bytes | None:
        return next((row[0] for row in self.database.read("SELECT content FROM files WHERE id = ?", wanted)), None)

    def history(self, revision_id: str) -> list[Revision]:
        """The revision and those that led to it, the newest first."""
        query = f"{LINE} SELECT {COLUMNS} FROM revisions JOIN line USING (id) ORDER BY number DESC"
        return list(map(_revision, self.database.read(query, revision_id)))

    def made_by(self, author: str, subject: str) -> list[Revision]:
        return self._select("WHERE author = ? AND subject = ? ORDER BY number DESC", _hashed(author), subject)

    def latest_by(self, author: str) -> list[Revision]:
        """One for each subject, the newest first."""
        newest = "SELECT max(number) FROM revisions WHERE author = ? GROUP BY subject"
        return self._select(f"WHERE number IN ({newest}) ORDER BY number DESC", _hashed(author))

    def ends_by(self, author: str) -> list[Revision]:
        """The end of each of an author's latest lines of work, the newest first."""
        return self._select(
            f"WHERE author = ? AND {IS_LATEST} ORDER BY number DESC LIMIT ?", _hashed(author), MOST_ENDS
        )

    def records(self) -> list[Revision]:
        """For the host alone: the end of every line of work, and the board's revisions."""
        return self._select(f"WHERE {IS_LATEST} OR {IS_BOARDS} ORDER BY number DESC")

    def board(self) -> dict[str, BoardRevision]:
        rows = self.database.read(f"SELECT {COLUMNS}, board.subject, since FROM board JOIN revisions ON id = revision")
        return {row[-2]: BoardRevision(_revision(row), datetime.fromisoformat(row[-1])) for row in rows}

    def set_board(self, revision_id: str) -> None:
        record = self.require_record(revision_id)
        with self.database.transaction() as connection:
            row = (record.stock_id, revision_id, datetime.now(UTC).isoformat())
            connection.execute("INSERT OR REPLACE INTO board VALUES (?, ?, ?)", row)

    def clear_board(self, stock_id: str) -> None:
        with self.database.transaction() as connection:
            if not connection.execute("DELETE FROM board WHERE subject = ?", (stock_id,)).rowcount:
                raise InputError("{stock} has no board's record.", stock=stock_id)

    def remove(self, revision_ids: Iterable[str]) -> int:
        """Remove revisions, each with as much of its history as no other work shares. Returns how many went."""
        with self.database.transaction() as connection:
            count = sum(_remove_line(connection, each) for each in revision_ids)
            connection.execute("DELETE FROM files WHERE id NOT IN (SELECT file FROM uses)")
        return count

    def _select(self, condition: str, *values: object) -> list[Revision]:
        return list(map(_revision, self.database.read(f"SELECT {COLUMNS} FROM revisions {condition}", *values)))


def file_id(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def missing_file() -> StoreError:
    return StoreError("A file of this record is no longer in the store.")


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


def _revision(row: tuple) -> Revision:
    try:
        return Revision(id=row[0], parent=row[1], made=row[2], content=json.loads(row[3]))
    except (ValidationError, ValueError):
        raise StoreError("The store of records is damaged.") from None
