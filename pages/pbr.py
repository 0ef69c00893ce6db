"""From an abundance to the potential biological removal and the allowable landed catch, step by step."""

from typing import Any

import streamlit as st

import marmam_ui.dashboard.navigation as navigation
from marmam_core.advice.pbr import CatchLimit
from marmam_core.catalogue import stock_class
from marmam_core.results.result import Result
from marmam_core.stocks.assessment import Advice
from marmam_ui.charts.curves import recovery_factor_chart
from marmam_ui.dashboard import calculator, controls, elements, interface, selection
from marmam_ui.i18n import _
from marmam_ui.wording import limits


def page() -> None:
    """Draw the PBR and TALC of a stock, of any estimate, or of each row of a table."""
    sources = {"stock": _("A stock"), "estimate": _("Any estimate"), "table": _("A table")}
    result = None
    source = controls.choice("from", _("Start from"), sources, kind="segments")
    if source == "table":
        calculator.from_table()
        return
    if source == "stock":
        result = selection.choose(lambda model: stock_class(model).has_pbr)
        advice = calculator.choose_advice(result.assessment)
        answer = st.container(gap="xsmall")
        limit, landed = calculator.from_stock(advice)
    else:
        answer = st.container(gap="xsmall")
        limit, landed = calculator.from_estimate()

    with answer:
        if result:
            (interface.of(result.fit.stock.info.model).answer_limit or answer_limit)(result, advice, limit)
            changed = _("You have changed the assessment's factors.") if limit != advice.limit else ""
            elements.basis(result.assessment, changed, origin=advice.origin)
            elements.age_and_warnings(result)
            elements.note(limits.other_estimates(result.assessment, advice, limit.recovery_factor))
        else:
            elements.answer(limits.limit_sentence(limit))
            elements.note(_("From the figures below. Those that you have not changed are only an example."))

    elements.heading(_("Step by step"))
    elements.table(limits.steps(limit))
    elements.note(
        _(
            "Each step uses unrounded values. Unless you give one, the growth rate is a default for the species group, not a fitted one."
        )
    )

    elements.heading(_("How the recovery factor moves the limit"))
    if landed is not None:
        elements.text(limits.removals_sentence(limit, landed, is_mixed=bool(result and advice.is_mixed)))
    elements.chart(
        recovery_factor_chart(limit, landed),
        "recovery-factor",
        result and result.assessment,
        advice.origin if result else None,
    )


def answer_limit(result: Result[Any, Any], advice: Advice, limit: CatchLimit) -> None:
    """Draw the calculator's usual answer: any published limit, and then the limit with the viewer's factors."""
    elements.answer(f"{limits.published_sentence(result)} {limits.unit_sentence(advice, limit)}".strip())


navigation.show(page)
