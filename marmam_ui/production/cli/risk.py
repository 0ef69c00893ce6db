"""The command for the probability of decline, in the fit's own years."""

from typing import Annotated

import typer

import marmam_core
from marmam_core.advice.objective import DEFAULT_HORIZON, Objective
from marmam_core.api.production import require_production
from marmam_core.messages import InputError, require_probability
from marmam_core.production.comparison import Option
from marmam_core.results.production.request import Request
from marmam_core.results.production.result import advise
from marmam_ui.production.wording.harvest import scope
from marmam_ui.production.wording.objective import catch_sentence, harvest_sentence
from marmam_ui.terminal.options import BaselineOption, VariationOption
from marmam_ui.terminal.output import JsonOption, StockArgument, VariantOption, emit, warnings_of
from marmam_ui.wording.assessment import chosen_assumptions

commands = typer.Typer()


@commands.command()
def risk(
    stock: StockArgument,
    catch: Annotated[float | None, typer.Option(help="Landed catch a year.")] = None,
    probability: Annotated[float | None, typer.Option(help="Accepted probability of decline, such as 0.3.")] = None,
    years: Annotated[int, typer.Option(help="Years ahead.")] = DEFAULT_HORIZON,
    struck_and_lost: Annotated[
        float | None, typer.Option(help="Animals lost per animal landed, if not as fitted.")
    ] = None,
    baseline: BaselineOption = None,
    variation: VariationOption = None,
    variant: VariantOption = None,
    as_json: JsonOption = False,
) -> None:
    """Give the probability of decline at a catch, or the catch for a probability."""
    fit = require_production(marmam_core.open_assessment(stock, variant))
    if (catch is None) == (probability is None):
        raise InputError("Give either --catch or --probability.")
    chance = Objective.chance if probability is None else 1 - require_probability(probability)
    objective = Objective(chance=chance, years=years, baseline_year=baseline)
    result = advise(fit, Request(objective=objective, struck_and_lost=struck_and_lost, variation=variation))
    catch = result.largest.catch if catch is None else catch
    result = result.given(options=(Option("", (catch or 0.0,)),))
    projection, warnings = result.outcomes[0].projection, warnings_of(result)
    emit(
        as_json,
        {
            "catch": catch,
            "probability_of_decline": projection.probability_of_decline,
            "probability_of_collapse": projection.probability_of_collapse,
            "start_year": projection.start_year,
            "end_year": projection.end_year,
            "baseline_year": projection.baseline_year,
            "modelled_part": fit.stock.modelled_part or None,
            "warnings": warnings,
        },
        harvest_sentence(result, catch or 0.0, projection.probability_of_decline)
        if probability is None
        else catch_sentence(result),
        scope(fit.stock),
        chosen_assumptions(result),
        *warnings,
        assessment=result.outlook,
    )
