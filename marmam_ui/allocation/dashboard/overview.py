"""Shared stocks in detail: all of them in a table, then one summer stock."""

import streamlit as st

from marmam_core import catalogue
from marmam_core.allocation.assessment import AllocationAssessment
from marmam_core.allocation.board import Plan
from marmam_core.allocation.parts import PARAMETER_NAMES
from marmam_core.allocation.stock import AllocationStock
from marmam_core.papers.allocation import published_removals
from marmam_ui.allocation import briefing as writer
from marmam_ui.allocation.charts.stocks import history_chart, prior_posterior_chart, removals_chart
from marmam_ui.allocation.wording import season as allocation_season
from marmam_ui.allocation.wording import stocks as wording
from marmam_ui.allocation.wording.goals import objective_sentence
from marmam_ui.dashboard import briefing, controls, elements, menu, view, widgets, work
from marmam_ui.dashboard.memo import remember
from marmam_ui.i18n import _, language, say
from marmam_ui.wording.assessment import sampling


def headline(assessment: AllocationAssessment) -> None:
    elements.table(remember(assessment, "limits", language(), lambda: wording.limits_table(assessment)))
    elements.cautions(allocation_season.cautions(assessment))
    with widgets.expander(_("Where this table's figures come from")):
        elements.text(wording.limits_note(assessment.stock), allocation_season.carried_sentence(assessment))


def details(assessment: AllocationAssessment) -> None:
    briefing.button(writer, assessment, writer.Choices(assessment, Plan.usual(assessment, work.shown().record.goals)))
    with st.container(horizontal=True):
        menu.link("quotas", _("Try a set of quotas"))
        menu.link("pbr", _("See how the TALC is worked out"))
    summer_stock(assessment)


def choose_summer_stock(group: AllocationStock) -> int:
    """The PBR calculator shares this choice."""
    names = {stock.id: _(stock.name) for stock in group.stocks}
    return group.stock_index(controls.choice("unit", _("Summer stock"), names, width=380))


def chosen_summer_stock(group: AllocationStock) -> int:
    ids = [stock.id for stock in group.stocks]
    return ids.index(view.read("unit", view.one_of(ids), ids[0]))


def summer_stock(assessment: AllocationAssessment) -> None:
    group = assessment.stock
    index = choose_summer_stock(group)
    elements.text(f"{wording.stock_sentence(assessment, index)} {wording.status_sentence(assessment, index)}")
    is_papers = assessment.origin != "own" and not assessment.is_carried
    published = published_removals(catalogue.data_folder() / group.info.id) if is_papers else ()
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
        elements.table(wording.removals_table(assessment, index, published))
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
