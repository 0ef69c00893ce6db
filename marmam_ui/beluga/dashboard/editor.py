"""Editing the beluga's surveys and stand-ins, and comparing the refit with the shipped fit."""

import streamlit as st

from marmam_core.beluga.records import Survey
from marmam_core.beluga.series import YEARS_AHEAD
from marmam_core.beluga.stand_ins import STAND_INS, Belief
from marmam_core.beluga.stock import BelugaStock
from marmam_core.messages import Message
from marmam_core.results.beluga import Result
from marmam_ui.beluga.charts.scenario import refit_chart
from marmam_ui.beluga.wording import fit as wording
from marmam_ui.dashboard import elements, menu, widgets
from marmam_ui.dashboard.drafts import Draft, RecordDraft
from marmam_ui.dashboard.survey_editor import Boxes, SurveyList, allowed_years
from marmam_ui.i18n import _, say

ON_LOG_SCALE = ("initial_abundance", "early_survey")


def edit(stock: BelugaStock) -> BelugaStock:
    draft = RecordDraft(stock)
    elements.info(_("This model takes a few minutes to fit. You can cancel it, or use the other pages meanwhile."))
    surveys_tab, stand_ins_tab, data_tab = widgets.tabs(_("Surveys"), _("Stand-ins"), _("Data"))
    with surveys_tab:
        surveys = _edit_surveys(draft, stock)
    with stand_ins_tab:
        elements.note(_("These values take the place of data that the paper does not print."))
        beliefs = {name: _edit_belief(draft, name, belief) for name, belief in stock.active_stand_ins.items()}
    with data_tab:
        elements.table(wording.inputs_table(stock))
        menu.link("data", _("Bring a full yearly series"))
    draft.raise_problems()
    final_year = max([stock.final_year, *(survey.year for survey in surveys)])
    return stock.replace(surveys=surveys, final_year=final_year, stand_ins=stock.stand_ins.replace(**beliefs))


def compare(earlier: Result, result: Result) -> None:
    before, own = earlier.assessment, result.assessment
    elements.answer(wording.refit_sentence(before, own))
    elements.basis(own)
    elements.warnings(result.other_warnings)
    elements.table(wording.refit_table(before, own))
    elements.chart(refit_chart(before, own), "refit", own)


def _edit_surveys(draft: Draft, stock: BelugaStock) -> list[Survey]:
    def show(survey: Survey) -> Boxes:
        label = _("Animals (approx.)") if survey.approximate else _("Animals")
        return Boxes(survey.year, round(survey.estimate), round(survey.se), label)

    def build(given: Survey | None, year: int, estimate: float, se: float) -> Survey:
        if given and (estimate, se) == (round(given.estimate), round(given.se)):  # keep its unrounded values
            return given.model_copy(update={"year": year})
        return Survey(year=year, method=given.method if given else "visual", estimate=estimate, se=se)

    elements.note(
        _(
            "Give estimates that are fully corrected for animals under water. The approximate ones were rescaled from older figures."
        )
    )
    years = allowed_years(stock.first_year, stock.final_year, YEARS_AHEAD)
    return SurveyList(stock.surveys, years, show, build, "se").edit(draft)


def _edit_belief(draft: Draft, name: str, default: Belief) -> Belief:
    title = STAND_INS[name][0]
    labels = (
        (_("Median"), _("Standard deviation of the logarithm"))
        if name in ON_LOG_SCALE
        else (_("Mean"), _("Standard deviation"))
    )
    elements.label(say(title))
    with st.container(horizontal=True, vertical_alignment="bottom"):
        centre = draft.number(f"{name}-centre", labels[0], default.centre)
        spread = draft.number(f"{name}-spread", labels[1], default.spread)
    if centre is None or spread is None:
        draft.problems.append(Message("Fill in both numbers of “{name}”.", name=title))
        return default
    return Belief(centre=centre, spread=spread)
