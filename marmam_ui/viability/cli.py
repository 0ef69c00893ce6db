"""The `viability` command."""

import math
from dataclasses import asdict
from typing import Annotated, Any

import typer

from marmam_core import advise, extinction_risk, open_assessment
from marmam_core.api.viability import require_range
from marmam_core.arrays import Floats
from marmam_core.messages import InputError
from marmam_core.results.viability import Result
from marmam_core.viability.outcome import PERCENTILES, Outcome, Risk, percentiles
from marmam_core.viability.scenario import DEFAULT_DRAWS, DESCRIBED, Reading
from marmam_ui.terminal.output import JsonOption, StockArgument, VariantOption, emit, warnings_of
from marmam_ui.viability.wording import method
from marmam_ui.viability.wording import outcome as wording

commands = typer.Typer()


@commands.command()
def viability(
    stock: StockArgument,
    sigma: Annotated[float | None, typer.Option(help="Standard deviation of the yearly growth rate.")] = None,
    extra_mortality: Annotated[float, typer.Option(help="Share killed unobserved each year, such as 0.01.")] = 0.0,
    threshold: Annotated[float | None, typer.Option(help="Fewer animals than this count as extinct.")] = None,
    bycatch_from: Annotated[
        int | None, typer.Option(metavar="YEAR", help="The future share caught is the mean since this year.")
    ] = None,
    bycatch_multiplier: Annotated[float, typer.Option(help="True past bycatch, as a multiple of the record.")] = 1.0,
    future_bycatch: Annotated[float, typer.Option(help="A multiple of the past share caught. The past stays.")] = 1.0,
    without_outliers: Annotated[bool, typer.Option("--without-outliers", help="Use that series of bycatch.")] = False,
    ranges: Annotated[
        list[str] | None,
        typer.Option("--range", metavar="NAME=LOW,HIGH", help="Replace a range; abundance takes LOW,MIDDLE,HIGH."),
    ] = None,
    as_published: Annotated[
        bool, typer.Option("--as-published", help="Lead with the reading that matches the report's tables.")
    ] = False,
    cap: Annotated[bool | None, typer.Option(help="Cap each year's growth at the highest long-run rate.")] = None,
    redraw: Annotated[bool | None, typer.Option(help="Draw another life history for the future.")] = None,
    draws: Annotated[int, typer.Option(help="Number of simulations.")] = DEFAULT_DRAWS,
    seed: Annotated[int, typer.Option(help="The same seed gives the same draws.")] = 0,
    variant: VariantOption = None,
    as_json: JsonOption = False,
) -> None:
    """Give the chance of extinction under bycatch. What is not given is as in the stock's base case."""
    assessment = open_assessment(stock, variant)
    outcome = extinction_risk(
        assessment,
        sigma=sigma,
        extra_mortality=extra_mortality,
        threshold=threshold,
        bycatch_from=bycatch_from,
        bycatch_multiplier=bycatch_multiplier,
        future_bycatch=future_bycatch,
        without_outliers=without_outliers,
        ranges=dict(map(_parse_range, ranges or ())),
        as_published=as_published,
        cap=cap,
        redraw=redraw,
        draws=draws,
        seed=seed,
    )
    result: Result = advise(assessment, scenario=outcome.scenario)
    warnings = warnings_of(result)
    emit(
        as_json,
        _fields(outcome) | {"warnings": warnings},
        wording.headline_sentence(result),
        *warnings,
        wording.assumptions(outcome),
        wording.results_table(outcome),
        wording.decline_sentence(outcome),
        wording.critical_sentence(outcome) + "\n",
        wording.criterion_sentence(outcome),
        method.readings_summary(outcome.stock),
        method.limits(),
        method.precision(outcome),
        assessment=assessment,
    )


def _parse_range(text: str) -> tuple[str, list[float]]:
    name, _, values = text.partition("=")
    require_range(name)
    form = "LOW,MIDDLE,HIGH" if name == "abundance" else "LOW,HIGH"
    try:
        ends = [float(value) for value in values.split(",")]
    except ValueError:
        ends = []
    if len(ends) != len(form.split(",")) or not all(map(math.isfinite, ends)):
        raise InputError("Give the range as {form}, not {text}.", form=f"{name}={form}", text=text)
    return name, ends


def _fields(outcome: Outcome) -> dict[str, Any]:
    """Return the JSON fields: the chosen reading at the top level, and every reading under `readings`."""
    stock, scenario = outcome.stock, outcome.scenario
    readings = {"as_described": DESCRIBED, "as_published": stock.published_reading}
    risks: dict[Reading, dict[str, Any]] = {risk.reading: _risk_fields(risk) for risk in outcome.risks}
    return risks[scenario.reading] | {
        "probability_declining": outcome.probability_declining,
        "critical_abundance": _spread(percentiles(outcome.critical_abundance)),
        "probability_below_critical": outcome.probability_below_critical,
        "end_year": stock.end_year,
        "readings": {name: risks[reading] for name, reading in readings.items()},
        "scenario": asdict(scenario)
        | {"ranges": scenario.ranges.model_dump(), "reading": scenario.reading.model_dump()},
    }


def _risk_fields(risk: Risk) -> dict[str, Any]:
    return {
        "probability_of_extinction": risk.probability_of_extinction,
        "criterion_e": risk.verdict.category,
        "borderline": risk.verdict.borderline,
        "threatening_extra_mortality": _finite(risk.threatening_mortality),
        "end_abundance": _spread(risk.paths.percentiles[:, -1]),
    }


def _spread(values: Floats) -> dict[str, float | None]:
    return dict(zip(PERCENTILES, map(_finite, values.tolist()), strict=True))


def _finite(value: float | None) -> float | None:
    """JSON has no infinity."""
    return None if value == math.inf else value
