"""The command that writes a board's briefing."""

from contextvars import copy_context
from itertools import zip_longest
from pathlib import Path
from typing import Annotated, Any

import typer

import marmam_core
from marmam_core.api.production import require_production
from marmam_core.files import write_atomically
from marmam_core.messages import InputError, Message, require_known
from marmam_core.production.comparison import MAX_NAME_LENGTH, Option
from marmam_core.saving import require_destination
from marmam_ui.briefing.settings import Settings, read_number, read_numbers
from marmam_ui.i18n import _, languages, use_language
from marmam_ui.production.cli.season import ChanceOption, ObjectiveOption, SeasonOption
from marmam_ui.production.wording.comparison import option_name
from marmam_ui.terminal.output import JsonOption, StockArgument, VariantOption, emit
from marmam_ui.terminal.saved import saved_record, saved_warnings
from marmam_ui.wording.assessment import stock_title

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
    catches, names = [*(catch or ()), *(more_catches or ())], [" ".join(each.split()) for each in name or ()]
    if len(names) > len(catches) or any(len(each) > MAX_NAME_LENGTH for each in names):
        raise InputError("Give at most one --name for each catch, of up to {limit} characters.", limit=MAX_NAME_LENGTH)
    assessment, is_page = marmam_core.open_assessment(stock, variant), out.suffix.lower() == PAGE_SUFFIX
    # Only now, because the chart libraries would slow every other command's start.
    from marmam_ui import models
    from marmam_ui.briefing import document, take_home
    from marmam_ui.production.briefing import case as production

    writer, named = (
        models.of(assessment.stock).briefing,
        {"years": years, "season": season, "objective": objective, "chance": chance},
    )
    given = Settings(
        [*(settings or ()), *(f"{key}={value}" for key, value in named.items() if value is not None)],
        writer.page_settings(assessment) if is_page else {},
    )

    def written() -> tuple[bytes, dict[str, Any], str]:
        use_language(language)
        if catches or share:
            yearly = [read_numbers("--catch", text) for text in catches]
            options = [Option(name or option_name(each), each) for each, name in zip_longest(yearly, names)]
            weights = [
                (each.rpartition("=")[0], read_number("--share", each.rpartition("=")[2])) for each in share or ()
            ]
            choices = production.read(require_production(assessment), given, saved_record(stock), options, weights)
        else:
            choices = writer.read(assessment, given, saved_record(stock))
        given.finish()
        if is_page:
            page = take_home.write(
                stock_title(assessment.stock),
                lambda: (writer.take_home(assessment, choices), _source(stock), saved_warnings(stock)),
            )
            return page, {"bytes": len(page)}, f"{len(page) // 1000} kB"
        briefing = document.write(writer.case(assessment, choices), Path(stock).name, saved_warnings(stock))
        found = {"pages": briefing.pdf.pages, "command": briefing.command} | briefing.case.results
        return briefing.pdf.content, found, f"{briefing.pdf.pages} pages"

    content, result, size = copy_context().run(written)  # so that the terminal's text stays in English
    write_atomically(out, content)
    emit(as_json, {"out": str(out), "language": language} | result, f"Wrote {out} ({size}).", assessment=assessment)


def _source(stock: str) -> str:
    if stock in marmam_core.stock_ids():
        return _("Recomputed from the published assessment, with no revision.")
    return _("From the saved file {file}.", file=Path(stock).name)
