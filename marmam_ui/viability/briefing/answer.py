"""The plain answer for a stock that is caught by accident, and not hunted."""

from marmam_core.results.viability import Result
from marmam_ui.briefing.content import Answer, Picture
from marmam_ui.i18n import _, numbers
from marmam_ui.viability.charts.outcome import extinction_chart
from marmam_ui.viability.wording import outcome as wording
from marmam_ui.viability.wording.card import glance
from marmam_ui.wording import plain


def answer(result: Result, _tags: object = None) -> Answer:
    """Return the plain answer: abundance, bycatch and the chance of extinction. With no hunt, tags are ignored."""
    outcome, stock = result.outcome, result.fit.stock
    low, middle, high = map(numbers.abundance, outcome.scenario.ranges.abundance)
    count = _(
        "The stock is taken to have had about {count} {animals} in {year}.",
        count=middle,
        animals=plain.animals(stock),
        year=stock.final_year,
    )
    bycatch = _(
        "The model takes about {count} a year to die in fishing gear.",
        count=numbers.animals(outcome.run.coming_bycatch),
    )
    doubts = [
        _("That number is assumed, and could be from {span}.", span=numbers.span(low, high)),
        _("The report's tables and its text disagree, so both are given.") if len(stock.readings) > 1 else "",
        _("The data end in {year}.", year=stock.data_end_year),
        *plain.doubts(result),
    ]
    picture = Picture(extinction_chart(outcome), 220, has_legend=False)
    return Answer(result, glance(result), [count, bycatch, wording.headline_sentence(result)], doubts, picture)
