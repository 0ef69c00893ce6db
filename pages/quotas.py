"""If each hunt takes this many, what happens to each of the stocks that they share?"""

import streamlit as st

import marmam_ui.dashboard.navigation as navigation
from marmam_core.allocation.assessment import AllocationAssessment
from marmam_core.allocation.board import Outcome
from marmam_ui.allocation.charts.stocks import chance_chart
from marmam_ui.allocation.dashboard import board, finder, goals, pictures
from marmam_ui.allocation.wording import goals as allocation_goals
from marmam_ui.allocation.wording import quotas as wording
from marmam_ui.allocation.wording import season as allocation_season
from marmam_ui.dashboard import briefing, controls, die_offs, elements, menu, recovery_factor, widgets
from marmam_ui.dashboard.management import deciding
from marmam_ui.i18n import _


def page() -> None:
    """Draw each hunt's quota, what the quotas do to each stock, the search for quotas, and the decision."""
    stocks = board.choose_group()
    assessment, group = stocks.outlook, stocks.outlook.stock

    answer = st.container(gap="xsmall", key="result")
    results, quotas = st.columns(2, gap="large")
    with results:
        picture = st.container()
        probability, factor = board.choose_probability(stocks), st.container()
    with quotas:
        result = board.choose_quotas(stocks).given(probability=probability, asks_for_catch=True)
        board.offer_adopting(result)
    totals, by_stock, search, views = (st.container() for _each in range(4))

    with st.container():
        deciding.show(board.on_the_table)
    elements.heading(_("Objectives, data and assumptions"))
    with widgets.expander(_("The objective of each country and stock")):
        goals.edit()
        plan = result.plan
        elements.table(allocation_goals.goal_table(group, plan))
        elements.note(*allocation_goals.objective_sentences(assessment, plan))
    if plan.pbr_stocks:
        with factor:
            recovery_factor.choose()
            elements.note(recovery_factor.meaning(), _(group.advice.recovery_factor_source))
    with widgets.expander(_("Surveys and their age")):
        elements.table(allocation_season.survey_table(assessment))
        menu.link(menu.INPUTS, _("Add a survey, and refit"))
    with widgets.expander(_("How hunts are split between stocks")):
        result = board.choose_split(result)
    with widgets.expander(_("What if there were a die-off?")):
        die_offs.choose()
        places = {each.id: _(each.name) for each in group.stocks}
        controls.choice("die_off_stock", _("Summer stock"), places, width=300)
    outcome = result.outcome
    with widgets.expander(_("How these figures were made, and what to read with care")):
        method(assessment, outcome)

    with answer:
        second = f"{wording.factor_sentence(outcome)} {wording.together_sentence(outcome)}"
        elements.answer(wording.headline(result), second.strip())
        elements.basis(assessment, allocation_season.carried_sentence(assessment))
    chart = chance_chart(outcome)
    with picture:
        elements.picture(chart, "chances")
    with results, st.container(gap="xsmall"):
        elements.warnings(result.other_warnings)
        board.offer_the_model(result)
        if assessment.hunting.assumed_years:
            menu.link(menu.INPUTS, _("Enter the catches"))
    with totals:
        elements.figures(wording.totals(outcome))
        briefing.buttons(result)
        elements.download(chart.data, "chances", assessment, _("Download the chart's data (CSV)"))
    with quotas:
        with st.container(key="quota-echo"):
            elements.label(wording.verdict_sentence(outcome))
        elements.download(wording.quota_file(outcome), "quotas", assessment, _("Download the quotas (CSV)"))
    with by_stock:
        elements.heading(_("What the quotas do to each stock"))
        elements.text(*wording.burden_sentences(outcome))
        elements.table(wording.stock_table(outcome))
        elements.note(wording.table_key(), allocation_goals.goals_sentence(group, plan))
    with search:
        elements.heading(_("Find quotas"))
        finder.show(result)
    with views:
        elements.heading(_("Which hunts take from which stocks"))
        pictures.show(result)


def method(assessment: AllocationAssessment, outcome: Outcome) -> None:
    """Draw how the figures were made: the assumptions, the cautions, the stock's caveats and its citation."""
    info = assessment.stock.info
    elements.text(wording.limit_note(outcome), wording.gap_note())
    elements.bullets(
        [
            *wording.assumptions(assessment, outcome.plan),
            *wording.cautions(outcome),
            *map(_, info.caveats),
        ]
    )
    elements.note(info.citation)


navigation.show(page)
