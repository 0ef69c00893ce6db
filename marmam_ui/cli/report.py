"""The command that writes a board's briefing."""

from contextvars import copy_context
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

import marmam_core
from marmam_core.files import write_atomically
from marmam_core.messages import InputError, Message, require_known
from marmam_core.results.models import advise
from marmam_core.saving import require_destination
from marmam_ui import models
from marmam_ui.briefing.settings import Settings
from marmam_ui.i18n import _, languages, use_language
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
from marmam_ui.terminal.saved import open_stock
from marmam_ui.wording.assessment import stock_title

if TYPE_CHECKING:
    from marmam_ui.briefing.content import Writer

commands = typer.Typer()
PAGE_SUFFIX = ".html"


@commands.command()
def report(
    stock: StockArgument,
    out: Annotated[
        Path, typer.Option(metavar="FILE", help="FILE.pdf for the briefing, or FILE.html for an interactive copy.")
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
    language: Annotated[str, typer.Option(help="en or fr.")] = "en",
    variant: VariantOption = None,
    as_json: JsonOption = False,
) -> None:
    """Write a PDF briefing of a few pages for a board, or one web page to take home that needs no network."""
    require_destination(out, ".pdf", PAGE_SUFFIX)
    require_known(language, languages(), Message("There is no language named {name}. Choose from: {known}."))
    if more_catches and len(catch or ()) != 1:
        raise InputError(
            "{text} was not expected. List the catches after one --catch, or repeat --catch before each.",
            text=more_catches[0],
        )
    opened, is_page = open_stock(stock, variant), out.suffix.lower() == PAGE_SUFFIX
    # Only now, because the chart libraries would slow every other command's start.
    from marmam_ui.briefing import document, take_home

    writer: Writer[Any] = models.part(opened.fit.stock.info.model, "briefing.writer")
    named = {"years": years, "season": season, "objective": objective, "chance": chance}
    named |= {"baseline": baseline, "until": until, "variation": variation, "rmax": rmax}
    given = Settings(
        [*(settings or ()), *(f"{key}={value}" for key, value in named.items() if value is not None)],
        writer.page_settings(opened.fit, opened.request) if is_page else {},
        {"--catch": [*(catch or ()), *(more_catches or ())], "--name": name or (), "--share": share or ()},
    )
    numbers = {each: given.number(each, None) for each in opened.request.numbers if opened.fit.stock.has_pbr}
    request = writer.read(opened.fit, opened.choosing(**numbers).request, given)
    given.finish()
    result = advise(opened.fit, request)

    def written() -> tuple[bytes, dict[str, Any], str]:
        use_language(language)
        if is_page:
            page = take_home.write(
                stock_title(opened.fit.stock), lambda: (writer.take_home(result), _source(stock), opened.lags())
            )
            return page, {"bytes": len(page)}, f"{len(page) // 1000} kB"
        briefing = document.write(writer.case(result), Path(stock).name, opened.lags())
        found = {"pages": briefing.pdf.pages, "command": briefing.command} | briefing.case.results
        return (
            briefing.pdf.content,
            found | {"warnings": warnings_of(result, *opened.lags())},
            f"{briefing.pdf.pages} pages",
        )

    content, fields, size = copy_context().run(written)  # so that the terminal's text stays in English
    write_atomically(out, content)
    emit(as_json, {"out": str(out), "language": language} | fields, f"Wrote {out} ({size}).", assessment=opened.fit)


def _source(stock: str) -> str:
    if stock in marmam_core.stock_ids():
        return _("Recomputed from the published assessment, with no revision.")
    return _("From the saved file {file}.", file=Path(stock).name)
