"""What a site tells of: each stock's board's record, or else its published assessment. No visitor's work is read."""

from dataclasses import dataclass, replace
from datetime import date
from typing import Any

from marmam_core import catalogue
from marmam_core.advice.season import usual_season
from marmam_core.messages import InputError
from marmam_core.records import home
from marmam_core.records.library import Library, empty_record
from marmam_core.records.record import Record
from marmam_core.results.models import advise, request_in
from marmam_ui import models
from marmam_ui.briefing import papers
from marmam_ui.briefing.content import Answer, RecordOrigin, Writer
from marmam_ui.wording import record as wording


@dataclass(frozen=True)
class Listed:
    """A stock on the site. Its words are in the current language."""

    record: Record
    library: Library
    # The day on which the record became the board's. None for a published assessment.
    since: date | None

    @property
    def writer(self) -> Writer[Any]:
        """Return the model's own writer of papers."""
        found: Writer[Any] = models.part(self.record.model, "briefing.writer")
        return found

    def result(self) -> Any:
        """Return the result that a visitor to the dashboard starts from."""
        fit, request = self.library.fit(self.record), request_in(self.library, self.record, None)
        season = usual_season(fit.stock.final_year) if fit.stock.has_season else None
        return advise(fit, replace(request, season=season, asks_for_catch=True))

    def source(self) -> RecordOrigin:
        """Return whose record it is. The revision is left out, because its id is the key to the whole record."""
        if self.since is None:
            return RecordOrigin(wording.from_published(self.record.stock_id))
        record, book = self.record, self.record.book
        lags = wording.lags(record, self.library.fit(record).stock, self.library.starting_point(record).stock)
        return RecordOrigin(wording.from_board(wording.day(self.since)), lags, book=book, board=book)

    def answer(self) -> Answer:
        """Return the plain answer, led by any limit in force."""
        return papers.answer_from(self.writer, self.result(), self.source())


def listed_stocks() -> list[Listed]:
    """Return them in the order of the dashboard's home page: the board's own stocks, then the shipped ones."""
    store = home.store()
    # The published assessment in its place would hide a limit that is in force.
    if damaged := store.damaged_boards():
        raise InputError("The board's record of {stock} is damaged. Restore it or withdraw it.", stock=damaged[0])
    board, library, shipped = store.board(), Library(store, author=""), catalogue.stock_ids()
    return [
        Listed(board[name].revision.record, library, board[name].since.astimezone().date())
        if name in board
        else Listed(empty_record(catalogue.stock_info(name)), library, None)
        for name in [*(each for each in board if each not in shipped), *shipped]
    ]
