"""The store as a read-only server shows it to anyone."""

from dataclasses import replace

from marmam_core.records.record import Record, Revision
from marmam_core.records.store import ALL, BoardRevision, Store


class PublicStore(Store):
    """Its records hold only the observations that the board's record clears for publishing.

    The board's present record decides for earlier revisions too, or its history would show what was since withdrawn.
    """

    def revision(self, revision_id: str) -> Revision | None:
        """Return a revision with only the cleared observations, or None if there is none of that id."""
        found = super().revision(revision_id)
        return found and _cleared(found, super().board())

    def history(self, revision_id: str, most: int = ALL) -> list[Revision]:
        """Return the revisions that led to this one, each with only the cleared observations."""
        board = super().board()
        return [_cleared(each, board) for each in super().history(revision_id, most)]

    def board(self) -> dict[str, BoardRevision]:
        """Return the board's revision of each stock, with only the cleared observations."""
        board = super().board()
        return {name: replace(each, revision=_cleared(each.revision, board)) for name, each in board.items()}


def _cleared(revision: Revision, board: dict[str, BoardRevision]) -> Revision:
    if not isinstance(record := revision.content, Record):
        return revision
    own = board.get(record.stock_id)
    allowed = own.revision.record.book.published_observations if own else []
    kept = [each for each in record.book.observations if each in allowed]
    return revision.replace(content=record.with_book(observations=kept))
