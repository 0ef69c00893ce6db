"""If each hunt takes this many, what happens to each of the stocks that they share?"""

from dataclasses import replace

import streamlit as st

import marmam_ui.dashboard.navigation as navigation
from marmam_core.allocation.board import evaluate
from marmam_ui.charts.allocation import chance_chart
from marmam_ui.dashboard import briefing, elements, widgets
from marmam_ui.dashboard.allocation import board, finder, pictures
from marmam_ui.i18n import _
from marmam_ui.wording import allocation as wording


def page() -> None:
    assessment = board.choose_group()
    group = assessment.stock

    elements.note(_(group.info.name))
    answer = st.container(gap="xsmall", key="result")
    results, quotas = st.columns(2, gap="large")
    with results:
        probability = board.choose_probability()
    with quotas:
        plan = replace(board.choose_quotas(group), probability=probability)
    search, views = st.container(), st.container()
    elements.heading(_("Assumptions"))
    plan = board.choose_assumptions(group, plan)
    with widgets.expander(_("Read with care")):
        elements.bullets(_(caveat) for caveat in group.info.caveats)
        elements.note(group.info.citation)

    outcome = evaluate(assessment, plan)
    with answer:
        elements.answer(wording.verdict_sentence(outcome), wording.together_sentence(outcome))
        elements.text(*wording.burden_sentences(outcome))
        elements.cautions(wording.pbr_cautions(outcome))
        elements.basis(assessment, wording.objective_sentence(group), *wording.assumptions(assessment, plan))
        briefing.button(assessment, plan)
    with results:
        elements.chart(chance_chart(outcome), "chances", assessment)
        elements.figures(wording.totals(outcome))
    with quotas:
        elements.download(wording.quota_file(outcome), "quotas", assessment, _("Download the quotas (CSV)"))
    with search:
        elements.table(wording.stock_table(outcome))
        elements.note(wording.limit_note(plan), wording.gap_note())
        elements.note(*wording.cautions(outcome))
        elements.heading(_("Find quotas"))
        finder.show(assessment, plan)
    with views:
        elements.heading(_("Which hunts take from which stocks"))
        pictures.show(assessment, outcome)
    if widgets.pressed("adopt"):
        elements.scroll_to("result")


navigation.show(page)
