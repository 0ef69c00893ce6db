"""The half of the looking-ahead page that asks what the next survey is worth."""

import math
from functools import partial

import streamlit as st

from marmam_core.advice.pbr import MAX_ABUNDANCE
from marmam_core.production.ahead.rules import CV_RANGE
from marmam_core.results.production.result import Result
from marmam_ui.charts.theme import round_up
from marmam_ui.dashboard import elements, form, inputs, menu, open_record, tab, trials, view, widgets
from marmam_ui.dashboard.entered import Entered
from marmam_ui.dashboard.fields import FormNote
from marmam_ui.dashboard.form import Form
from marmam_ui.i18n import _
from marmam_ui.production.charts.ahead import survey_chart
from marmam_ui.production.dashboard import rule_controls, scenario, surveys
from marmam_ui.production.wording import next_survey as wording


def show(stock: Result) -> None:
    """Draw how a survey of the chosen CV may move the TALC, and the advice if it counts a given number."""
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


def _one_count(result: Result) -> None:
    survey = result.survey
    elements.heading(_("If it counts this many"))
    median = result.limit.parts[0].estimate
    step = 10 ** max(math.floor(math.log10(median)) - 2, 0)
    top = int(round_up(max(3 * median, 10)))
    default = float(step * round(median / step))
    with st.container(horizontal=True, vertical_alignment="center", key="catch"):
        slider_place = st.container()
        with st.container(width=110):
            count = max(trials.numbers("count", {"count": _("Exact count")}, default, MAX_ABUNDANCE)[0], 1)
    with slider_place:
        slid = min(max(round(count), step), top)
        widgets.slider("count", _("Animals counted"), slid, partial(view.keep, "count"), step, top, step)
    tried = result.given(survey_count=float(count))
    if counted := tried.counted:
        elements.figures(wording.counted_figures(survey, counted))
    elements.warnings([each for each in tried.warnings if each.kind == "thin-count"])
    form.show(partial(_entering, default))
    if widgets.pressed("entered-survey"):
        tab.current().pressed.add("fit")
        menu.go(menu.INPUTS)


def _entering(default: float) -> Form:
    """Return the form that puts the survey in the stock's table, through the same checks as one typed there."""

    def save(entered: Entered) -> None:
        stock, table = open_record.result(), surveys.table()
        cv = view.read_number("survey_cv", float(stock.rules.schedule.survey_cv), *CV_RANGE)
        row = {
            "year": stock.outlook.season,
            "estimate": view.read_number("count", default, 0.0, MAX_ABUNDANCE),
            "cv": cv,
        }
        table.save([*table.rows, table.blank | row], entered)
        tab.current().pressed.add("entered-survey")

    note = _(
        "That puts it in the record as a real survey, which every page then uses. “Record and history” leads back."
    )
    return Form(
        inputs.key("tried-survey"), _("Survey"), [FormNote(note)], save, {"enter": _("Enter this survey and refit")}
    )
