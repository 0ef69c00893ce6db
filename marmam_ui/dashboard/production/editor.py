"""Editing a surplus-production stock's surveys and priors, and comparing the refit with the shipped fit."""

from datetime import date

import streamlit as st

from marmam_core.messages import InputError, Message
from marmam_core.production.assessment import ProductionAssessment
from marmam_core.production.stock import PARAMETER_NAMES, ProductionStock, Survey
from marmam_ui.charts.production import refit_chart
from marmam_ui.dashboard import elements
from marmam_ui.dashboard.drafts import Draft
from marmam_ui.dashboard.production.scenario import warn_of_findings
from marmam_ui.i18n import _, numbers
from marmam_ui.wording import production as wording

# A survey may be imagined this far ahead, to see what it would change.
YEARS_AHEAD = 20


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
    added = draft.values.get("added", 0)
    latest = max(date.today().year + YEARS_AHEAD, stock.final_year)
    surveys = []
    for row, given in enumerate([*stock.surveys, *[None] * added]):
        with st.container(horizontal=True, vertical_alignment="bottom"):
            year = draft.field(
                st.number_input, f"year-{row}", _("Year"), given.year if given else date.today().year, step=1, width=80
            )
            is_index = bool(given and given.is_index)
            estimate = draft.number(
                f"estimate-{row}", _("Index") if is_index else _("Animals"), given.estimate if given else None, 110
            )
            cv = draft.number(f"cv-{row}", _("CV"), given.cv if given else None, 110)
            used = draft.field(st.checkbox, f"used-{row}", _("Use"), True)
        if not used:
            continue
        try:
            if estimate is None or cv is None:
                raise InputError("Fill in the {year} survey's estimate and CV, or untick it.", year=year)
            if not stock.first_year <= year <= latest:
                raise InputError(
                    "A survey's year must be from {first} to {last}, not {year}.",
                    first=stock.first_year,
                    last=latest,
                    year=year,
                )
            surveys.append(Survey(year=year, estimate=estimate, cv=cv, is_index=is_index))
        except InputError as problem:
            draft.problems.append(problem.message)
    elements.note(_("The coefficient of variation (CV) is the standard error divided by the estimate, such as 0.25."))
    st.button(_("Add a survey"), on_click=draft.values.update, args=({"added": added + 1},), icon=":material/add:")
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
