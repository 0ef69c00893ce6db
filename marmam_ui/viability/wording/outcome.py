"""The results of a viability analysis, in sentences and tables. Every result gives all the stock's readings."""

import math
from dataclasses import replace

from marmam_core.messages import year_list
from marmam_core.results.viability import Result
from marmam_core.viability.criterion import ENDANGERED, THREATENED
from marmam_core.viability.outcome import Outcome, Risk, percentiles
from marmam_core.viability.scenario import DESCRIBED, MAX_EXTRA_MORTALITY, Reading, cell_of
from marmam_core.viability.stock import ViabilityStock
from marmam_ui.i18n import _, numbers
from marmam_ui.wording.blocks import Figure, Table
from marmam_ui.wording.plain import listed


def reading_name(stock: ViabilityStock, reading: Reading) -> str:
    """Name a reading of the method: the report's text, its tables, or else the additions that it makes."""
    if reading == DESCRIBED:
        return _("Following the report's text") if len(stock.readings) > 1 else _("Standard method")
    if reading == stock.published_reading:
        return _("Matching the report's tables")
    if reading.cap and reading.redraw:
        return _("Cap and redraw")
    return _("Cap only") if reading.cap else _("Redraw only")


def share(value: float) -> str:
    """Write a chosen mortality as a percentage, with no digits added or dropped."""
    return _("{number}%", number=round(100.0 * value, 7))


def period(stock: ViabilityStock, first_year: int) -> str:
    """Write the years from `first_year` to the one before the stock's final year."""
    return year_list(range(first_year, stock.final_year))


def extinction_sentence(outcome: Outcome) -> str:
    """Give the chance of falling below the extinction threshold, under both readings if the stock has two."""
    stock, threshold = outcome.stock, float(outcome.scenario.threshold)
    chances = [numbers.chance(risk.probability_of_extinction) for risk in outcome.risks]
    if len(stock.readings) == 1:
        return _(
            "The chance that the stock falls below {threshold} animals by {year}, which counts as extinction, is {chance}.",
            threshold=threshold,
            year=stock.end_year,
            chance=numbers.chance(outcome.chosen.probability_of_extinction),
        )
    return _(
        "The chance that the stock falls below {threshold} animals by {year}, which counts as extinction, is {published} when we match the report's tables, and {described} when we follow its text.",
        threshold=threshold,
        year=stock.end_year,
        published=chances[0],
        described=chances[1],
    )


def headline_sentence(result: Result) -> str:
    """Return the chance of extinction under its scenario's name, beside the chance with no change."""
    sentence = extinction_sentence(result.outcome)
    if not (changes := scenario_name(result.outcome)):
        return sentence
    usual = listed(numbers.chance(risk.probability_of_extinction) for risk in result.unchanged.risks[:2])
    return _(
        "With {changes}: {sentence} With no change: {usual}.",
        changes=changes,
        sentence=sentence[0].lower() + sentence[1:],
        usual=usual,
    )


def scenario_name(outcome: Outcome) -> str:
    """Return all in which the scenario departs from the base case. Empty if it does not."""
    scenario, base = outcome.scenario, outcome.stock.base
    words = {
        "future_bycatch": _("future bycatch × {factor}", factor=float(scenario.future_bycatch)),
        "bycatch_multiplier": _("all bycatch × {factor}", factor=float(scenario.bycatch_multiplier)),
        "extra_mortality": _("unobserved mortality of {share} a year", share=share(scenario.extra_mortality)),
        "sigma": _("yearly variability of {sigma}", sigma=float(scenario.sigma)),
        "bycatch_from": _("the bycatch of {period}", period=period(outcome.stock, scenario.bycatch_from)),
        "threshold": _("another threshold"),
        "without_outliers": _("the outliers left out"),
        "ranges": _("other ranges of life history or abundance"),
    }
    return listed(text for name, text in words.items() if getattr(scenario, name) != getattr(base, name))


def assumptions(outcome: Outcome) -> str:
    """State the choices behind a result, so that it can be read on its own."""
    stock, scenario = outcome.stock, outcome.scenario
    sentences = [
        _(
            "Assumes the share of the stock caught in {period}, unobserved mortality of {mortality} a year, and yearly variability of {sigma}.",
            period=period(stock, scenario.bycatch_from),
            mortality=share(scenario.extra_mortality),
            sigma=float(scenario.sigma),
        )
    ]
    if scenario.bycatch_multiplier != 1:
        sentences.append(_("Past bycatch is set at {factor} × the record.", factor=float(scenario.bycatch_multiplier)))
    if scenario.without_outliers:
        sentences.append(_("The outliers are left out of the recorded bycatch."))
    if scenario.future_bycatch != 1:
        sentences.append(
            _("Future bycatch is set at {factor} × that of the past.", factor=float(scenario.future_bycatch))
        )
    if scenario.ranges != stock.ranges:
        sentences.append(_("You have changed the ranges of the life history or the abundance."))
    return " ".join(sentences)


def verdict(risk: Risk) -> str:
    """Say which line of COSEWIC's criterion E a risk reaches, and whether it is too close to be sure."""
    found = risk.verdict
    name = {
        "endangered": _("Reaches the endangered line"),
        "threatened": _("Reaches the threatened line"),
        "not_met": _("Below the threatened line"),
    }[found.category]
    return _("{verdict} (too close to be sure)", verdict=name) if found.borderline else name


def threatening_mortality(risk: Risk) -> str:
    """Write the yearly unobserved mortality at which the risk reaches the threatened line, or why there is none."""
    if (mortality := risk.threatening_mortality) is None:
        return _("Cannot be worked out with this much bycatch")
    if mortality == math.inf:
        return _("Not reached at {mortality}", mortality=share(MAX_EXTRA_MORTALITY))
    if mortality == 0:
        return _("Reached with none")
    shown = numbers.percent(mortality, 1) if mortality >= 0.001 else _("under {value}", value=share(0.001))
    return _("{mortality} a year", mortality=shown)


def results_table(outcome: Outcome) -> Table:
    """Return the chance of extinction and the figures that go with it, with a column for each reading."""
    stock, risks = outcome.stock, outcome.risks
    rows = [
        [_("Chance of extinction by {year}", year=stock.end_year)]
        + [numbers.probability(risk.probability_of_extinction) for risk in risks],
        [_("COSEWIC's criterion E"), *map(verdict, risks)],
        [_("Unobserved mortality that reaches the threatened line"), *map(threatening_mortality, risks)],
        [_("Median abundance in {year}", year=stock.end_year)]
        + [_survivors(risk.paths.percentiles[1, -1]) for risk in risks],
    ]
    return Table([_("Result"), *(reading_name(stock, risk.reading) for risk in risks)], rows)


def criterion_sentence(outcome: Outcome) -> str:
    """Explain the threatened and endangered lines of COSEWIC's criterion E, with their years for this stock."""
    return _(
        "COSEWIC, the committee that assesses wildlife at risk in Canada, draws two lines in its criterion E: threatened at a {threatened} chance of extinction by {end}, and endangered at {endangered} by {year}.",
        threatened=numbers.percent(THREATENED),
        endangered=numbers.percent(ENDANGERED),
        end=outcome.stock.end_year,
        year=outcome.stock.final_year + outcome.chosen.endangered_years,
    )


def decline_sentence(outcome: Outcome) -> str:
    """Give the chance that the stock was declining from its first year to its final one."""
    return _(
        "The chance that the stock was declining from {first} to {last} is {chance}.",
        first=outcome.stock.first_year,
        last=outcome.stock.final_year,
        chance=numbers.chance(outcome.probability_declining),
    )


def critical_sentence(outcome: Outcome) -> str:
    """Give the critical abundance, Ncrit, and the chance that the stock was below it, or say why there is none."""
    low, median, high = percentiles(outcome.critical_abundance)
    if not math.isfinite(median):
        return _("In most simulations the stock declines even with no bycatch, so no abundance is enough to bear it.")
    if not outcome.run.coming_bycatch:
        return _("With no bycatch, there is no critical abundance.")
    return _(
        "To bear a bycatch of {bycatch} a year, the stock needs about {median} animals (80% interval: {interval}). This is the critical abundance, Ncrit. The chance that the stock was below it in {year} is {chance}.",
        bycatch=numbers.animals(outcome.run.coming_bycatch),
        median=numbers.abundance(median),
        interval=_needed(low, high),
        year=outcome.stock.final_year,
        chance=numbers.chance(outcome.probability_below_critical),
    )


def headline(result: Result) -> list[Figure]:
    """Return the leading figures: each reading's chance of extinction, that of a past decline, and the abundance.

    The report's own chance is added where it prints one for this scenario. A last figure says that no catch applies.
    """
    outcome = result.outcome
    stock, scenario = outcome.stock, outcome.scenario
    as_printed = replace(scenario, **cell_of(stock.base)._asdict(), reading=DESCRIBED) == stock.base
    printed = result.published_risks.get(cell_of(scenario)) if as_printed else None
    figures = []
    for risk in outcome.risks:
        detail = f"{reading_name(stock, risk.reading)}. {verdict(risk)}."
        if printed is not None and risk.reading == stock.published_reading:
            detail += " " + _("The report prints {value}.", value=numbers.probability(printed))
        label = _("Chance of extinction by {year}", year=stock.end_year)
        figures.append(Figure(label, numbers.probability(risk.probability_of_extinction), detail))
    return [
        *figures,
        Figure(
            _("Chance of a past decline"),
            numbers.probability(outcome.probability_declining),
            numbers.span(str(stock.first_year), str(stock.final_year)),
        ),
        Figure(
            _("Abundance in {year}", year=stock.final_year),
            numbers.abundance(scenario.ranges.abundance[1]),
            _("Assumed: {range}", range=numbers.span(*map(numbers.abundance, scenario.ranges.abundance[::2]))),
        ),
        Figure(_("Allowable catch"), _("Does not apply"), _("This model weighs bycatch, not a hunt.")),
    ]


def _survivors(abundance: float) -> str:
    return numbers.abundance(abundance) if abundance else _("Extinct")


def _needed(low: float, high: float) -> str:
    if math.isfinite(high):
        return numbers.span(numbers.abundance(low), numbers.abundance(high))
    return _("{low} or more", low=numbers.abundance(low))
