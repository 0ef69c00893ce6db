"""The half of the looking-ahead page that asks what the next survey is worth."""

import math

import streamlit as st

from marmam_core.api.production import require_production
from marmam_core.results.production.result import Result
from marmam_ui.charts.theme import round_up
from marmam_ui.dashboard import controls, elements, fits, menu, widgets, work
from marmam_ui.dashboard.drafts import RecordDraft
from marmam_ui.dashboard.survey_editor import add_survey
from marmam_ui.i18n import _
from marmam_ui.production.charts.ahead import survey_chart
from marmam_ui.production.dashboard import catches, rule_controls, scenario
from marmam_ui.production.wording import next_survey as wording


def show(stock: Result) -> None:
    outlook = stock.outlook
    answer, (picture, figures) = st.container(gap="xsmall"), st.columns([3, 2], gap="medium")
    with figures:
        result = stock.given(survey_cv=rule_controls.choose_cv(stock))
        elements.table(wording.precision_table(result.compared_surveys))
    with picture:
        elements.chart(survey_chart(result.compared_surveys), "survey-worth", outlook)
    with answer:
        elements.answer_about(outlook, wording.range_sentence(result.survey), wording.rise_sentence(result.survey))
    scenario.show_basis(result)
    elements.note(
        _("The coefficient of variation (CV) is the standard error divided by the estimate, such as 0.25."),
        wording.explanation(),
    )
    _one_count(result)
    elements.heading(_("Assumptions"))
    catches.edit()


def _one_count(result: Result) -> None:
    outlook, survey = result.outlook, result.survey
    elements.heading(_("If it counts this many"))
    median = result.limit.parts[0].estimate
    step = 10 ** max(math.floor(math.log10(median)) - 2, 0)
    top = int(round_up(max(3 * median, 10)))
    count = controls.slider("count", _("Animals counted"), step * round(median / step), step, top, step)
    tried = result.given(survey_count=float(count))
    if counted := tried.counted:
        elements.figures(wording.counted_figures(survey, counted))
    elements.warnings([each for each in tried.warnings if each.kind == "thin-count"])
    label = _("Enter this survey and refit")
    widgets.button(label, "enter-survey", icon=":material/refresh:", disabled=fits.running() is not None)
    elements.note(
        _("That puts it in the record as a real survey, which every page then uses. “Record and history” leads back.")
    )
    if widgets.pressed("enter-survey"):
        given = require_production(work.shown().starting_point).stock.surveys
        add_survey(RecordDraft(outlook.stock), len(given), outlook.season, estimate=float(count), cv=survey.cv)
        menu.go("refit", pressing="refit")
