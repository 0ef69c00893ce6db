"""Editing a surplus-production stock's surveys and priors, and comparing the refit with the shipped fit."""

import streamlit as st

from marmam_core.messages import Message
from marmam_core.production.assessment import ProductionAssessment
from marmam_core.production.stock import PARAMETER_NAMES, ProductionStock, Survey
from marmam_ui.charts.production import refit_chart
from marmam_ui.dashboard import elements
from marmam_ui.dashboard.drafts import Draft
from marmam_ui.dashboard.production.scenario import warn_of_findings
from marmam_ui.dashboard.survey_editor import Boxes, allowed_years, edit_surveys
from marmam_ui.i18n import _, numbers
from marmam_ui.wording import production as wording


def edit(stock: ProductionStock) -> ProductionStock:
    draft = Draft.of(stock)
    surveys_tab, priors_tab = st.tabs([_("Surveys"), _("Priors")])
    with surveys_tab:
        surveys = _edit_surveys(draft, stock)
        last_year = max([stock.final_year, *(survey.year for survey in surveys)])
        landed = _edit_later_catches(draft, stock, last_year)
        estimated = draft.field(
            st.toggle, "survey-error", _("Estimate one error for all surveys"), stock.survey_error == "estimated"
        )
        if estimated:
            elements.note(
                _(
                    "While this is on, the surveys' own coefficients of variation are drawn on charts but do not affect the fit."
                )
            )
    stock = stock.replace(survey_error="estimated" if estimated else "reported")
    with priors_tab:
        elements.note(_("A prior says which values were plausible before the surveys were seen."))
        priors = {name: draft.prior(name, PARAMETER_NAMES[name], prior) for name, prior in stock.active_priors.items()}
    draft.raise_problems()
    edited = stock.extended_to(last_year, landed).replace(surveys=surveys).with_priors(**priors)
    edited.priors.require_plausible()
    return edited


def compare(shipped: ProductionAssessment, own: ProductionAssessment) -> None:
    elements.answer(wording.refit_sentence(shipped, own))
    elements.basis(own, wording.scope(own.stock))
    warn_of_findings(own)
    elements.table(wording.refit_table(shipped, own))
    elements.chart(refit_chart(shipped, own), "refit", own)


def _edit_surveys(draft: Draft, stock: ProductionStock) -> list[Survey]:
    def show(survey: Survey) -> Boxes:
        return Boxes(survey.year, survey.estimate, survey.cv, _("Index") if survey.is_index else _("Animals"))

    def build(given: Survey | None, year: int, estimate: float, cv: float) -> Survey:
        return Survey(year=year, estimate=estimate, cv=cv, is_index=bool(given and given.is_index))

    surveys = edit_surveys(draft, stock.surveys, allowed_years(stock.first_year, stock.final_year), show, build)
    if not surveys:
        draft.problems.append(Message("The model needs at least one survey."))
    return surveys


def _edit_later_catches(draft: Draft, stock: ProductionStock, last_year: int) -> dict[int, float]:
    """The catches that the viewer has entered for the years up to a later survey."""
    missing = {
        year: catch for year, catch in stock.catches_until(last_year).items() if year not in stock.landed_by_year
    }
    if not missing:
        return {}
    elements.text(
        _(
            "A later survey needs the catches landed up to it. A year that you leave empty is assumed to equal the recent mean ({mean}).",
            mean=numbers.decimal(stock.recent_catch.landed),
        )
    )
    with st.container(horizontal=True):
        entered = {year: draft.number(f"landed-{year}", str(year), None, 100) for year in missing}
    return {year: catch for year, catch in entered.items() if catch is not None}
