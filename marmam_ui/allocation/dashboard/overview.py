"""Shared stocks in detail: all of them in a table, then one summer stock."""

import streamlit as st

from marmam_core.allocation.assessment import AllocationAssessment
from marmam_core.allocation.parts import PARAMETER_NAMES
from marmam_core.allocation.stock import AllocationStock
from marmam_core.results.allocation import Result
from marmam_ui.allocation.charts.stocks import history_chart, prior_posterior_chart, removals_chart
from marmam_ui.allocation.dashboard import board
from marmam_ui.allocation.wording import season as allocation_season
from marmam_ui.allocation.wording import stocks as wording
from marmam_ui.allocation.wording.goals import objective_sentence
from marmam_ui.dashboard import briefing, controls, elements, menu, view, widgets
from marmam_ui.i18n import _, cached_by_language, say
from marmam_ui.wording.assessment import sampling

_limits_table = cached_by_language(wording.limits_table, kept=6)


def headline(result: Result) -> None:
    """Draw the table of every summer stock's limits, abundance and status, and where its figures come from."""
    elements.table(_limits_table(result))
    with widgets.expander(_("Where this table's figures come from")):
        elements.text(wording.limits_note(result), allocation_season.carried_sentence(result.outlook))


def details(result: Result) -> None:
    """Draw the briefing's buttons, why the limits changed since last season, and one summer stock."""
    board.offer_the_model(result)
    briefing.buttons(result)
    with st.container(horizontal=True):
        menu.link("quotas", _("Try a set of quotas"))
        menu.link("pbr", _("See how the TALC is worked out"))
    if (last := result.last_season) and (box := widgets.folded(_("Why the limits changed since last season"))):
        with box:
            elements.table(wording.changes_table(result, last))
    summer_stock(result)


def choose_summer_stock(group: AllocationStock) -> int:
    """Draw the choice of a summer stock, and return its index. The PBR calculator shares this choice."""
    names = {stock.id: _(stock.name) for stock in group.stocks}
    return group.stock_index(controls.choice("unit", _("Summer stock"), names, width=380))


def chosen_summer_stock(group: AllocationStock) -> int:
    """Return the index of the summer stock that the address names, or else 0, without drawing the choice."""
    ids = [stock.id for stock in group.stocks]
    return ids.index(view.read("unit", view.one_of(ids), ids[0]))


def summer_stock(result: Result) -> None:
    """Draw the choice of a summer stock, then its history, limits, priors and diagnostics."""
    assessment, group = result.outlook, result.outlook.stock
    index = choose_summer_stock(group)
    elements.text(f"{wording.stock_sentence(assessment, index)} {wording.status_sentence(result.statuses[index])}")
    if group.stocks[index].note:
        elements.cautions(
            [_("The limit rests partly on inputs that we inferred for {stocks}.", stocks=_(group.stocks[index].name))]
        )
    if group.stocks[index].is_data_poor:
        elements.cautions([wording.few_surveys_caution()])
    chart, table = st.columns([2, 1], gap="medium")
    with chart:
        elements.chart(history_chart(assessment, index), "history", assessment)
    with table:
        elements.table(wording.removals_table(assessment, index, result.published_removals))
        elements.note(objective_sentence(assessment))
    if box := widgets.folded(_("Catch history, with its uncertainty")):
        with box:
            elements.note(wording.removals_note())
            elements.chart(removals_chart(assessment, index), "removals", assessment)
    if box := widgets.folded(_("Priors against posteriors")):
        with box:
            _prior_and_posterior(assessment, index)
    with widgets.expander(_("What this stock's fit rests on")):
        elements.bullets(wording.stock_cautions(assessment, index))
    if box := widgets.folded(_("Parameters and diagnostics")):
        with box:
            elements.table(wording.parameter_table(assessment, index))
            elements.note(sampling(assessment), wording.convergence(assessment, index))


def _prior_and_posterior(assessment: AllocationAssessment, index: int) -> None:
    priors = assessment.stock.stocks[index].active_priors
    names = {name: say(PARAMETER_NAMES[name]) for name, prior in priors.items() if not prior.is_fixed}
    if view.choices().get("prior") in PARAMETER_NAMES.keys() - names.keys():  # it was another stock's
        view.keep("prior", None)
    if names:
        name = controls.choice("prior", _("Parameter"), names, width=380)
        elements.note(_("Where the two curves agree, the surveys taught the model little, and the prior decides."))
        elements.chart(prior_posterior_chart(assessment, index, name), "prior-posterior", assessment)
