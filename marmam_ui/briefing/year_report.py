"""The year's report: what was decided against what was landed, what else happened, and why the advice moves."""

from dataclasses import replace
from typing import Any

from marmam_core.advice.tags import whole_limit
from marmam_core.management.book import Decision
from marmam_core.messages import InputError
from marmam_core.records.closing import closed_catches, ledger_of
from marmam_core.records.record import Record
from marmam_core.results.hunted import HuntedResult
from marmam_ui.briefing import papers
from marmam_ui.briefing.content import Alert, Block, Doubts, Lead, Paper, Picture, RecordOrigin, Section, Writer
from marmam_ui.charts.bars import ROW_HEIGHT
from marmam_ui.charts.tags import MOST_BARS, tags_chart
from marmam_ui.i18n import _, numbers
from marmam_ui.wording import decision as words
from marmam_ui.wording import tags
from marmam_ui.wording.assessment import unreliability
from marmam_ui.wording.blocks import Figure
from marmam_ui.wording.change import change_sentence, change_table


def year_report(
    writer: Writer[Any], result: HuntedResult[Any, Any], record: Record, year: int, source: RecordOrigin
) -> Paper:
    """Return the report on one season, which ends with the advice for a later one.

    Args:
        writer: That of the stock's model.
        result: The stock's result, for any season.
        record: It must hold a decision for `year`.
        year: The season to report on. It may still be open.
        source: Whose record it is.
    """
    stock, book = result.fit.stock, record.book
    if (decision := book.standing.get(year)) is None:
        raise InputError("The record holds no decision for {year}.", year=year)
    entries, is_open = ledger_of(stock, record), year not in closed_catches(stock, record)
    season = [each for each in entries if each.season == year]
    later = result.given(season=max(year + 1, stock.final_year), asks_for_catch=False)
    answer = writer.answer(later)
    label = _("Landed so far in {year}", year=year) if is_open else _("Landed in {year}", year=year)
    against = _("against a limit of {limit}", limit=float(decision.limit))
    is_boards = source.board is not None and source.board.standing.get(year) == decision
    front: list[Block] = [
        *map(Alert, source.warnings),
        Alert("" if is_boards else _("This decision is not in the board's record, so it is not in force.")),
        Alert(_("The season is still open, so these are not the year's figures.") if is_open else ""),
        Lead(
            Figure(label, numbers.decimal(sum(each.landed for each in season)), against),
            [tags.from_stock_sentence(decision, season), *tags.alerts(stock, entries, year, decision.pays_back, False)],
        ),
        Picture(tags_chart(stock, season), ROW_HEIGHT * min(len(season), MOST_BARS), has_legend=False),
    ]
    deaths = tags.deaths_table(stock, book, year)
    advice: list[Block] = [
        Alert(unreliability(later.assessment)),
        Lead(answer.glance.figure, answer.sentences),
        Doubts(answer.doubts),
    ]
    return replace(
        papers.frame(answer, _("Report on {year}", year=year), source),
        front=[Section("", front)],
        body=[
            Section(_("Decided against landed"), [*words.details(book, decision), tags.ledger_table(stock, season)]),
            Section(_("Other deaths"), [deaths if deaths.rows else _("None is recorded for {year}.", year=year)]),
            Section(
                _("What hunters have seen"),
                papers.observations(book, year) or [_("No observation of {year} may be published.", year=year)],
            ),
            Section(_("The advice for {year}", year=later.assessment.year), advice),
            Section(_("Why it differs from the last"), [] if later.failure else _why(later, decision)),
        ],
    )


def _why(later: HuntedResult[Any, Any], decision: Decision) -> list[Block]:
    """Return the blocks that explain why the limit differs from last season's.

    The steps start from last season as the record now has it, so any gap to the advice of the day is told first.
    """
    if (last := later.last_season) is None:
        return [words.advice_then(decision), _("No earlier fit is at hand to take the steps from.")]
    changes = later.changes_from(last)
    if "" not in changes:
        return [
            words.advice_then(decision),
            change_table({_(name): each for name, each in changes.items()}, _("Limit (removals a year)")),
        ]
    found: list[Block] = [words.advice_then(decision)]
    if (before := whole_limit(changes[""].before)) != decision.advice.limit:
        year = changes[""].before_year
        found.append(
            _("With all that has been entered since, the figure for {year} is {limit}.", year=year, limit=float(before))
        )
    found.append(change_sentence(changes[""], _("marmam's estimate of the limit")))
    if (without := later.without("other_deaths").advice_now.limit) != later.advice_now.limit:
        found.append(_("Without the other deaths since the fit, it would be {limit}.", limit=float(without or 0)))
    return found
