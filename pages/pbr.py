"""From an abundance to the potential biological removal and the allowable landed catch, step by step."""

import streamlit as st

import marmam_ui.dashboard.navigation as navigation
from marmam_core.allocation.assessment import AllocationAssessment
from marmam_core.catalogue import stock_class
from marmam_core.production.outlook import Outlook
from marmam_ui.allocation.wording.stocks import advice_sentence, assumed_sentence
from marmam_ui.charts.curves import recovery_factor_chart
from marmam_ui.dashboard import calculator, controls, elements, selection
from marmam_ui.i18n import _
from marmam_ui.production.dashboard.scenario import show_cautions
from marmam_ui.production.wording.season import estimate_sentence, published_sentence
from marmam_ui.wording import limits


def page() -> None:
    sources = {"stock": _("A stock"), "estimate": _("Any estimate"), "table": _("A table")}
    assessment = None
    source = controls.choice("from", _("Start from"), sources, kind="segments")
    if source == "table":
        calculator.from_table()
        return
    if source == "stock":
        assessment = selection.choose(lambda model: stock_class(model).has_pbr)
        advice = calculator.choose_advice(assessment)
        answer = st.container(gap="xsmall")
        limit, landed = calculator.from_stock(advice)
    else:
        answer = st.container(gap="xsmall")
        limit, landed = calculator.from_estimate()

    with answer:
        sentence = limits.limit_sentence(limit)
        if isinstance(assessment, Outlook):
            sentence = f"{published_sentence(assessment)} {estimate_sentence(assessment.season, sentence)}".strip()
        elif isinstance(assessment, AllocationAssessment):
            sentence = f"{advice_sentence(assessment.stock, advice.id)} {assumed_sentence(advice.year, limit)}".strip()
        elif assessment and advice.origin != "published":
            sentence = estimate_sentence(advice.year, sentence)
        elements.answer(sentence)
        if assessment:
            changed = _("You have changed the assessment's factors.") if limit != advice.limit else ""
            elements.basis(assessment, changed, origin=advice.origin)
            if isinstance(assessment, Outlook):
                show_cautions(assessment)
            else:
                elements.warning(_(advice.note))
                elements.age_of_surveys(assessment)
            elements.note(limits.other_estimates(assessment, advice, limit.recovery_factor))
        else:
            elements.note(_("From the figures below. Those that you have not changed are only an example."))

    elements.heading(_("Step by step"))
    elements.table(limits.steps(limit))
    elements.note(
        _("Each step uses unrounded values. The growth rate is a default for the species group, not a fitted one.")
    )

    elements.heading(_("How the recovery factor moves the limit"))
    if landed is not None:
        elements.text(limits.removals_sentence(limit, landed))
    elements.chart(
        recovery_factor_chart(limit, landed), "recovery-factor", assessment, advice.origin if assessment else None
    )


navigation.show(page)
