"""Editing a surplus-production stock's surveys and priors, and comparing a refit with the fit that it replaced."""

import streamlit as st

from marmam_core.messages import Message
from marmam_core.production.stock import ProductionStock
from marmam_core.records.catches import with_catches
from marmam_core.results.production.result import Result
from marmam_core.stocks.survey import Survey
from marmam_ui.dashboard import elements, widgets, work
from marmam_ui.dashboard.drafts import Draft, RecordDraft
from marmam_ui.dashboard.survey_editor import Boxes, SurveyList, allowed_years
from marmam_ui.i18n import _
from marmam_ui.production.charts.history import refit_chart
from marmam_ui.production.dashboard import catches, setup
from marmam_ui.production.dashboard.scenario import offer_fitted_rmax
from marmam_ui.production.wording import harvest as wording
from marmam_ui.wording.change import change_sentence


def edit(stock: ProductionStock) -> ProductionStock:
    draft = RecordDraft(stock)
    surveys_tab, priors_tab = widgets.tabs(_("Surveys"), _("Priors"))
    with surveys_tab:
        rows = st.container()
        estimated = draft.toggle("survey-error", _("Estimate one error for all surveys"), any(stock.shares_error))
        with rows:
            surveys = _edit_surveys(draft, stock, estimated)
        if estimated:
            elements.note(
                _(
                    "A survey marked “Shared error” takes that error in place of its own coefficient of variation. Any other counts at its own."
                )
            )
        catches.edit()
        elements.note(
            _("The fit uses the catches up to its last survey. The scenarios carry it on through later ones.")
        )
    # So that the prior on that error is shown if any survey shares it.
    stock = stock.replace(survey_error="estimated" if any(each.shares_error for each in surveys) else "reported")
    with priors_tab:
        elements.note(_("A prior says which values were plausible before the surveys were seen."))
        stock = setup.adjust(draft, setup.ask(draft, stock))
    draft.raise_problems()
    extended = with_catches(stock, work.shown().record.catches_of(stock), max(survey.year for survey in surveys))
    edited = extended.replace(surveys=surveys)
    edited.require_plausible()
    return edited


def compare(earlier: Result, own: Result) -> None:
    change = own.changes_from(earlier)[""]
    elements.answer(change_sentence(change, _("The total allowable landed catch (TALC)")))
    elements.basis(own.outlook, wording.scope(own.fit.stock))
    elements.age_and_warnings(own)
    offer_fitted_rmax(own)
    elements.table(wording.refit_table(earlier, own))
    elements.chart(refit_chart(earlier.fit, own.fit), "refit", own.outlook)


def _edit_surveys(draft: Draft, stock: ProductionStock, has_shared_error: bool) -> list[Survey]:
    def show(survey: Survey) -> Boxes:
        label, is_marked = (
            _("Index") if survey.is_index else _("Animals"),
            survey.shares_error or not any(stock.shares_error),
        )
        return Boxes(survey.year, survey.estimate, survey.cv, label, survey.series, is_marked)

    def marked(survey: Survey, shares_error: bool) -> Survey:
        return survey.replace(shares_error=shares_error)

    def build(given: Survey | None, year: int, estimate: float, cv: float) -> Survey:
        figures = {"year": year, "estimate": estimate, "cv": cv}
        return given.replace(**figures) if given else Survey.model_validate(figures)

    years, mark = allowed_years(stock.first_year, stock.final_year), _("Shared error") if has_shared_error else ""
    surveys = SurveyList(stock.surveys, years, show, build, mark=mark, marked=marked).edit(draft)
    if not surveys:
        draft.problems.append(Message("The model needs at least one survey."))
    return surveys
