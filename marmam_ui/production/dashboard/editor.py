"""Editing a surplus-production stock's surveys and priors, and comparing the refit with the shipped fit."""

from marmam_core.messages import Message
from marmam_core.production.outlook import Outlook
from marmam_core.production.stock import ProductionStock
from marmam_core.records.catches import with_catches
from marmam_core.stocks.survey import Survey
from marmam_ui.dashboard import elements, widgets, work
from marmam_ui.dashboard.drafts import Draft, RecordDraft
from marmam_ui.dashboard.survey_editor import Boxes, SurveyList, allowed_years
from marmam_ui.i18n import _
from marmam_ui.production.charts.history import refit_chart
from marmam_ui.production.dashboard import catches, setup
from marmam_ui.production.dashboard.scenario import show_cautions
from marmam_ui.production.wording import harvest as wording


def edit(stock: ProductionStock) -> ProductionStock:
    draft = RecordDraft(stock)
    surveys_tab, priors_tab = widgets.tabs(_("Surveys"), _("Priors"))
    with surveys_tab:
        surveys = _edit_surveys(draft, stock)
        estimated = draft.toggle(
            "survey-error", _("Estimate one error for all surveys"), stock.survey_error == "estimated"
        )
        if estimated:
            elements.note(
                _(
                    "While this is on, the original surveys' own coefficients of variation do not affect the fit. A survey that you add always counts at its own."
                )
            )
        catches.edit()
        elements.note(
            _("The fit uses the catches up to its last survey. The scenarios carry it on through later ones.")
        )
    stock = stock.replace(survey_error="estimated" if estimated else "reported")
    with priors_tab:
        elements.note(_("A prior says which values were plausible before the surveys were seen."))
        stock = setup.adjust(draft, setup.ask(draft, stock))
    draft.raise_problems()
    extended = with_catches(stock, work.shown().record.catches_of(stock), max(survey.year for survey in surveys))
    edited = extended.replace(surveys=surveys)
    edited.require_plausible()
    return edited


def compare(shipped: Outlook, own: Outlook) -> None:
    elements.answer(wording.refit_sentence(shipped, own))
    elements.basis(own, wording.scope(own.stock))
    show_cautions(own)
    elements.table(wording.refit_table(shipped, own))
    elements.chart(refit_chart(shipped, own), "refit", own)


def _edit_surveys(draft: Draft, stock: ProductionStock) -> list[Survey]:
    def show(survey: Survey) -> Boxes:
        label = _("Index") if survey.is_index else _("Animals")
        return Boxes(survey.year, survey.estimate, survey.cv, label, survey.series)

    def build(given: Survey | None, year: int, estimate: float, cv: float) -> Survey:
        figures = {"year": year, "estimate": estimate, "cv": cv}
        return given.replace(**figures) if given else Survey.model_validate(figures)

    surveys = SurveyList(stock.surveys, allowed_years(stock.first_year, stock.final_year), show, build).edit(draft)
    if not surveys:
        draft.problems.append(Message("The model needs at least one survey."))
    return surveys
