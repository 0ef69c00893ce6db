"""The plain answer for the beluga, which is not hunted: its state, and where the scenario leads."""

import numpy as np

from marmam_core.results.beluga import Result
from marmam_ui.beluga.wording import goal
from marmam_ui.beluga.wording.card import glance
from marmam_ui.beluga.wording.fit import fit_name
from marmam_ui.briefing.content import Answer, Picture
from marmam_ui.charts.outlook import outlook_chart
from marmam_ui.i18n import _, numbers
from marmam_ui.wording import plain


def answer(result: Result, _tags: object = None) -> Answer:
    """Return the plain answer: the paper's count and status, then our outlook. With no hunt, tags are ignored."""
    assessment, comparison, card = result.assessment, result.comparison, glance(result)
    printed, ours, animals = assessment.stock.published, assessment.limit.parts[0], plain.animals(assessment.stock)
    count = _(
        "The paper counts about {count} {animals} in {year}.",
        count=numbers.abundance(printed.abundance[0]),
        animals=animals,
        year=printed.year,
    )
    state = plain.state(assessment.published_levels.status(np.array(printed.abundance[:1])))
    future = (
        _("marmam has no outlook for it until a scientist has mended its fit.")
        if result.failure
        else goal.answer(result)
    )
    refit = _(
        "The outlook is marmam's, not the paper's ({fit}: {count} in {year}).",
        fit=fit_name(assessment).lower(),
        count=numbers.abundance(ours.estimate),
        year=ours.year,
    )
    doubts = [refit, _("How good or bad future years are can outweigh any measure."), *plain.doubts(result)]
    futures = [] if comparison.chosen.scenario.is_baseline else [(_("This scenario"), comparison.chosen.fan)]
    futures.append((_("No change"), comparison.baseline.fan))
    chart = outlook_chart(assessment.abundance, futures, assessment.refitted_levels.medians, animals.capitalize())
    return Answer(
        result, card, [f"{count} {state}", card.beside, future], doubts, Picture(chart, 220, has_legend=False)
    )
