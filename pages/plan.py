"""Where and when to hunt: how many of each hunt's animals come from this stock?"""

import streamlit as st

import marmam_ui.dashboard.navigation as navigation
from marmam_ui.dashboard import elements, form, menu
from marmam_ui.dashboard.management import deciding
from marmam_ui.i18n import _
from marmam_ui.production.charts.plans import cost_chart
from marmam_ui.production.dashboard import objective, options, planner, scenario
from marmam_ui.production.wording import objective as aims
from marmam_ui.production.wording import plans as wording
from marmam_ui.wording.assessment import unreliability
from marmam_ui.wording.plain import joined


def page() -> None:
    """Draw the planner of a mixed hunt: each hunt's catch, what it takes from this stock, and the largest plan."""
    stock = scenario.choose_stock()
    if not stock.fit.stock.hunts:
        elements.answer(_("This stock's hunts have no shares, so there is nothing to plan here."))
        menu.link(menu.INPUTS, _("Give each hunt its share"))
        menu.link("data", _("Open the made-up example"))
        return
    answer = st.container(gap="xsmall", key="result")
    boxes, picture = st.columns(2, gap="large")
    with boxes:
        form.show(planner.grid)
    below, moving, search = (st.container() for _each in range(3))
    elements.heading(_("Objective"))
    objective.choose(stock)
    with st.container():
        deciding.show(planner.on_the_table)

    result = scenario.ask_of_options(stock, answer, plan=planner.on_the_table().request.plan)
    plan, outcome = result.plan, result.outcomes[0]
    with answer:
        future = joined(aims.size_sentence(result, outcome), aims.chance_line(result, outcome.risk))
        elements.answer(wording.cost_sentence(plan), wording.against_limit(result, plan), _(stock.fit.stock.info.name))
        elements.error(unreliability(result.outlook))
        elements.text(future)
    chart = cost_chart(plan)
    with picture, st.container(gap="xsmall"):
        elements.picture(chart, "costs")
        elements.note(chart.description, wording.others_not_assessed(stock.fit.stock))
    with boxes:
        options.pin_button(plan.option)
        planner.offer_pinned(result)
    with below:
        scenario.show_basis(result)
        with st.container(horizontal=True, vertical_alignment="center"):
            scenario.offer_briefing(result.given(plan=None), plan.option)
            elements.download(chart.data, "plan", result.outlook, _("Download the plan (CSV)"))
    with moving:
        elements.heading(_("What if a hunt moved?"))
        planner.offer_moving(plan)
    with search:
        elements.heading(_("The largest plan within a limit"))
        elements.text(aims.largest_sentence(result))
        planner.offer_search(result)


navigation.show(page)
