"""The command that writes a board's papers."""

from contextvars import copy_context
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

import marmam_core
from marmam_core.files import write_atomically
from marmam_core.management.book import Book
from marmam_core.messages import InputError, Message, require_known
from marmam_core.records import home
from marmam_core.records.library import empty_record
from marmam_core.results.models import advise
from marmam_core.saving import require_destination
from marmam_core.stocks.hunted import laid_over, require_hunted
from marmam_ui import models
from marmam_ui.briefing.settings import TALLIES, Settings
from marmam_ui.i18n import languages, use_language
from marmam_ui.terminal.options import (
    BaselineOption,
    ChanceOption,
    ObjectiveOption,
    RmaxOption,
    SeasonOption,
    UntilOption,
    VariationOption,
)
from marmam_ui.terminal.output import JsonOption, StockArgument, VariantOption, emit, warnings_of
from marmam_ui.terminal.saved import Opened, open_stock
from marmam_ui.wording import record as wording

if TYPE_CHECKING:
    from marmam_ui.briefing.content import RecordOrigin, Writer

commands = typer.Typer()
PAGE_SUFFIX, WORD_SUFFIX = ".html", ".docx"


@commands.command()
def report(
    stock: StockArgument,
    out: Annotated[
        Path,
        typer.Option(
            metavar="FILE", help="FILE.pdf for the briefing, FILE.docx for a submission, or FILE.html for a phone."
        ),
    ],
    more_catches: Annotated[list[str] | None, typer.Argument(hidden=True, metavar="N")] = None,
    catch: Annotated[
        list[str] | None,
        typer.Option(
            metavar="N ...",
            help="Landed a year, for up to five options; 120/110/100 goes year by year. By default, the recent catch and the TALC.",
        ),
    ] = None,
    name: Annotated[
        list[str] | None, typer.Option(metavar="TEXT", help="The name of each --catch, in the same order.")
    ] = None,
    years: Annotated[int | None, typer.Option(help="Years ahead, for a hunted stock or the beluga.")] = None,
    season: SeasonOption = None,
    objective: ObjectiveOption = None,
    chance: ChanceOption = None,
    baseline: BaselineOption = None,
    until: UntilOption = None,
    variation: VariationOption = None,
    rmax: RmaxOption = None,
    share: Annotated[
        list[str] | None, typer.Option(metavar="COMMUNITY=SHARE", help="Repeatable. With --set shared_catch=N.")
    ] = None,
    settings: Annotated[
        list[str] | None,
        typer.Option(
            "--set",
            metavar="NAME=VALUE",
            help="Another choice of the stock's model, such as warming=0.5. An unknown name lists them.",
        ),
    ] = None,
    members: Annotated[bool, typer.Option("--members", help="The members' sheet: one page, in large type.")] = False,
    year: Annotated[int | None, typer.Option(help="The year's report on that season, from a saved record.")] = None,
    language: Annotated[str, typer.Option(help="en or fr.")] = "en",
    variant: VariantOption = None,
    as_json: JsonOption = False,
) -> None:
    """Write a board's briefing, members' sheet or Word submission, or one web page that needs no network."""
    if members:
        require_destination(out, ".pdf")
    elif year:
        require_destination(out, ".pdf", WORD_SUFFIX)
    else:
        require_destination(out, ".pdf", PAGE_SUFFIX, WORD_SUFFIX)
    if members and year:
        raise InputError("Give --members or --year, not both.")
    require_known(language, languages(), Message("There is no language named {name}. Choose from: {known}."))
    if more_catches and len(catch or ()) != 1:
        raise InputError(
            "{text} was not expected. List the catches after one --catch, or repeat --catch before each.",
            text=more_catches[0],
        )
    opened, suffix = open_stock(stock, variant), out.suffix.lower()
    # Only now, because the chart libraries would slow every other command's start.
    from marmam_ui.briefing import appendix, papers, pdf, take_home, word
    from marmam_ui.briefing.year_report import year_report

    writer: Writer[Any] = models.part(opened.fit.stock.info.model, "briefing.writer")
    named = {"years": years, "season": season, "objective": objective, "chance": chance}
    named |= {"baseline": baseline, "until": until, "variation": variation, "rmax": rmax}
    given = Settings(
        [*(settings or ()), *(f"{key}={value}" for key, value in named.items() if value is not None)],
        writer.page_settings(opened.fit, opened.request) if members or year or suffix != ".pdf" else {},
        {"--catch": [*(catch or ()), *(more_catches or ())], "--name": name or (), "--share": share or ()},
    )
    numbers = {each: given.number(each, None) for each in opened.request.numbers if opened.fit.stock.has_pbr}
    counted = {
        each: laid_over(getattr(opened.request, each), given.tallies(each))
        for each in TALLIES
        if opened.fit.stock.has_season
    }
    request = writer.read(opened.fit, opened.choosing(**numbers, **counted).request, given)
    given.finish()
    result = advise(opened.fit, request)

    def written() -> tuple[bytes, dict[str, Any], str]:
        use_language(language)
        if suffix == PAGE_SUFFIX:
            page = take_home.write(writer, result, lambda: _source(stock, opened))
            return page, {"bytes": len(page)}, f"{len(page) // 1000} kB"
        source, case = _source(stock, opened), writer.case(result)
        found = case.results | {"command": appendix.command(case, source)}
        found["warnings"] = warnings_of(case.result, *source.warnings)
        answer = papers.answer_from(writer, result, source)
        if year:
            require_hunted(opened.fit.stock)
            record = opened.record or empty_record(opened.fit.stock.info)
            paper, found = year_report(writer, result, record, year, source), {"year": year}
        elif suffix == WORD_SUFFIX:
            paper = papers.submission(answer, case, source)
        else:
            paper = papers.members_sheet(answer, source) if members else papers.briefing(answer, case, source)
        if suffix == WORD_SUFFIX:
            return (file := word.write(paper)), found | {"bytes": len(file)}, f"{len(file) // 1000} kB"
        printed = pdf.typeset(paper)
        return printed.content, found | {"pages": printed.pages}, f"{printed.pages} page{'s' * (printed.pages > 1)}"

    content, fields, size = copy_context().run(written)  # so that the terminal's text stays in English
    write_atomically(out, content)
    emit(as_json, {"out": str(out), "language": language} | fields, f"Wrote {out} ({size}).", assessment=opened.fit)


def _source(stock: str, opened: Opened) -> "RecordOrigin":
    from marmam_ui.briefing.content import RecordOrigin

    name = Path(stock).name
    whose = wording.from_published(stock) if stock in marmam_core.stock_ids() else wording.from_file(name)
    if opened.record is None or not opened.record.book.decisions:
        return RecordOrigin(whose, opened.lags(), saved_as=name, book=opened.record.book if opened.record else Book())
    # A file cannot say that it is the board's. Only the store on this computer can.
    board = home.store().board().get(opened.record.stock_id)
    return RecordOrigin(
        whose,
        opened.lags(),
        saved_as=name,
        book=opened.record.book,
        board=board.revision.record.book if board else None,
    )
