"""How a viability analysis works, why it may have two readings, and what it leaves out."""

from dataclasses import replace

from marmam_core.viability.criterion import sampling_margin
from marmam_core.viability.outcome import Outcome, percentiles
from marmam_core.viability.ranges import LIMITS
from marmam_core.viability.scenario import Reading
from marmam_core.viability.simulation import Simulation
from marmam_core.viability.stock import ViabilityStock
from marmam_ui.i18n import _, numbers, say
from marmam_ui.viability.wording.outcome import reading_name
from marmam_ui.wording.blocks import Table


def readings_summary(stock: ViabilityStock) -> str:
    """Explain why there are two figures, wherever both readings are shown. The text is empty for a stock with one."""
    if len(stock.readings) == 1:
        return ""
    return _(
        "Why two figures? The report's tables can be matched only by adding to the method that it describes. The additions are our inference (model-inferred), not confirmed by the authors. Neither figure is a new assessment."
    )


def departures(stock: ViabilityStock) -> list[str]:
    """Describe each addition to the method that is needed to match the report's tables: the cap and the redraw."""
    cap = _(
        "Cap: no single year may grow faster than the highest long-run rate ({rate}). Good years are trimmed and bad years are not, so variability drags the stock down.",
        rate=stock.ranges.growth_rate[1],
    )
    redraw = _(
        "Redraw: the future uses a newly drawn life history, whose growth rate is not screened, in place of the one behind the past. This adds both very poor and very good futures."
    )
    reading = stock.published_reading
    return [text for text, is_used in ((cap, reading.cap), (redraw, reading.redraw)) if is_used]


def switches_table(outcome: Outcome) -> Table:
    """Simulate the scenario with and without the cap and the redraw, and return the four chances of extinction."""
    stock, rows = outcome.stock, []
    for reading in (Reading(cap=cap, redraw=redraw) for redraw in (False, True) for cap in (False, True)):
        risk = Simulation(stock, replace(outcome.scenario, reading=reading)).probability_of_extinction()
        rows.append([reading_name(stock, reading), numbers.probability(risk)])
    return Table([_("Reading"), _("Chance of extinction by {year}", year=stock.end_year)], rows)


def limits() -> str:
    """Say what the model leaves out, and what in it is a guess."""
    return _(
        "The model leaves out runs of bad years and the chance events of a small population, which would raise the risk. It has no crowding, so large abundances are not forecasts. The yearly variability is a guess."
    )


def method(outcome: Outcome) -> list[str]:
    """Describe the steps of a simulation, and then the `precision` of its chances."""
    stock = outcome.stock
    return [
        _(
            "Each simulation draws a life history and an abundance in {year} from their ranges. The life history gives a growth rate (the Euler-Lotka equation). It is kept if that rate is in the accepted range, as {share} are.",
            year=stock.final_year,
            share=numbers.percent(outcome.run.draws.accepted_share),
        ),
        _(
            "Adding back each year's bycatch gives the abundance back to {year}, and so the share caught of the animals aged {age} and over.",
            year=stock.first_year,
            age=stock.age_at_selectivity,
        ),
        _(
            "The same mean share is then caught every year to {year}, with random good and bad years. A simulation that falls below the threshold never recovers.",
            year=stock.end_year,
        ),
        precision(outcome),
    ]


def precision(outcome: Outcome) -> str:
    """Give the number of simulations, and the most that other random numbers are likely to move a chance."""
    chances = [outcome.probability_declining, *(risk.probability_of_extinction for risk in outcome.risks)]
    draws = outcome.scenario.draws
    return _(
        "From {draws} simulations. Other random numbers could move these chances by about {margin} in 100.",
        draws=numbers.decimal(draws),
        margin=numbers.decimal(100 * max(1 / draws, *(sampling_margin(chance, draws) for chance in chances)), 1),
    )


def parameter_table(outcome: Outcome) -> Table:
    """Return each parameter's median and 80% interval under the chosen reading."""
    stock = outcome.stock
    names = {name: say(limit.name) for name, limit in LIMITS.items()} | {
        "generation_time": _("Generation time (years)"),
        "critical_mortality": _("Human-caused mortality that stops growth, Fcrit (a year)"),
        "initial_abundance": _("Abundance in {year}", year=stock.first_year),
        "final_abundance": _("Abundance in {year}", year=stock.final_year),
        "exploitation_rate": _("Share caught of the animals old enough (a year)"),
        "future_growth_rate": _("Future growth rate, after all deaths (a year)"),
    }
    rows = []
    for name, draws in outcome.parameters().items():
        show = numbers.exact if outcome.scenario.ranges.is_whole(name) else numbers.significant
        low, median, high = map(show, percentiles(draws))
        rows.append([names[name], median, numbers.span(low, high)])
    return Table([_("Parameter"), _("Median"), _("80% interval")], rows)
