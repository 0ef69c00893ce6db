"""The command that writes a board's briefing."""

from contextvars import copy_context
from itertools import zip_longest
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

import marmam_core
from marmam_core.api import require_production
from marmam_core.files import write_atomically
from marmam_core.messages import InputError, Message, require_known
from marmam_core.production.assessment import ProductionAssessment
from marmam_core.production.comparison import MAX_NAME_LENGTH, Option
from marmam_core.saving import require_destination
from marmam_core.stocks.assessment import Assessment
from marmam_ui.briefing.settings import Settings, read_number, read_numbers
from marmam_ui.cli.output import JsonOption, StockArgument, VariantOption, emit
from marmam_ui.cli.season import ChanceOption, ObjectiveOption, SeasonOption, saved_record, saved_warnings
from marmam_ui.i18n import languages, use_language
from marmam_ui.wording.comparison import option_name

if TYPE_CHECKING:
    from marmam_ui.briefing.document import Briefing

commands = typer.Typer()


@commands.command()
def report(
    stock: StockArgument,
    out: Annotated[Path, typer.Option(metavar="FILE.pdf", help="Where to write the briefing.")],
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
    """Write a PDF briefing of a few pages for a board."""
    require_destination(out, ".pdf")
    require_known(language, languages(), Message("There is no language named {name}. Choose from: {known}."))
    if more_catches and len(catch or ()) != 1:
        raise InputError(
            "{text} was not expected. List the catches after one --catch, or repeat --catch before each.",
            text=more_catches[0],
        )
    catches, names = [*(catch or ()), *(more_catches or ())], [" ".join(each.split()) for each in name or ()]
    if len(names) > len(catches) or any(len(each) > MAX_NAME_LENGTH for each in names):
        raise InputError("Give at most one --name for each catch, of up to {limit} characters.", limit=MAX_NAME_LENGTH)
    named = {"years": years, "season": season, "objective": objective, "chance": chance}
    given = Settings([*(settings or ()), *(f"{key}={value}" for key, value in named.items() if value is not None)])
    assessment = marmam_core.open_assessment(stock, variant)
    # In a context of its own, so that the terminal's text stays in English.
    briefing = copy_context().run(_write, assessment, catches, names, share or [], given, language, stock)
    write_atomically(out, briefing.pdf.content)
    result = {"out": str(out), "pages": briefing.pdf.pages, "language": language, "command": briefing.command}
    emit(as_json, result | briefing.case.results, f"Wrote {out} ({briefing.pdf.pages} pages).", assessment=assessment)


def _write(
    assessment: Assessment,
    catches: list[str],
    names: list[str],
    shares: list[str],
    given: Settings,
    language: str,
    stock: str,
) -> "Briefing":
    # The chart libraries would slow every other command's start.
    from marmam_ui.briefing import document, production

    use_language(language)
    if catches or shares or isinstance(assessment, ProductionAssessment):
        yearly = [read_numbers("--catch", text) for text in catches]
        options = [Option(name or option_name(each), each) for each, name in zip_longest(yearly, names)]
        weights = [(each.rpartition("=")[0], read_number("--share", each.rpartition("=")[2])) for each in shares]
        choices = production.read(require_production(assessment), given, options, weights, saved_record(stock))
    else:
        choices = document.writer(assessment).read(assessment, given)
    given.finish()
    return document.write(assessment, choices, Path(stock).name, saved_warnings(stock))
