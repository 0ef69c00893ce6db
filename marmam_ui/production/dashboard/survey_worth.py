"""The half of the looking-ahead page that asks what the next survey is worth."""

import math
import threading

import numpy as np
import streamlit as st
from cachetools import LRUCache, cached

from marmam_core.api.production import require_production
from marmam_core.production.ahead.next_survey import NextSurvey
from marmam_core.production.outlook import Outlook
from marmam_ui.charts.theme import round_up
from marmam_ui.dashboard import controls, elements, fits, menu, widgets, work
from marmam_ui.dashboard.drafts import RecordDraft
from marmam_ui.dashboard.survey_editor import add_survey
from marmam_ui.i18n import _
from marmam_ui.production.charts.ahead import survey_chart
from marmam_ui.production.dashboard import catches, rule_controls, scenario
from marmam_ui.production.wording import next_survey as wording

COMPARED_CVS = (0.1, 0.15, 0.25, 0.4, 0.6)

_survey = cached(LRUCache(48), lock=threading.Lock())(NextSurvey)


def show(outlook: Outlook) -> None:
    answer, (picture, figures) = st.container(gap="xsmall"), st.columns([3, 2], gap="medium")
    with figures:
        survey = _survey(outlook, rule_controls.choose_cv(outlook))
        compared = [_survey(outlook, cv) for cv in sorted({*COMPARED_CVS, survey.cv})]
        elements.table(wording.precision_table(compared))
    with picture:
        elements.chart(survey_chart(compared), "survey-worth", outlook)
    with answer:
        elements.answer_about(outlook, wording.range_sentence(survey), wording.rise_sentence(survey))
        elements.cautions(wording.cautions(survey))
    scenario.show_basis(outlook)
    elements.note(
        _("The coefficient of variation (CV) is the standard error divided by the estimate, such as 0.25."),
        wording.explanation(),
    )
    _one_count(outlook, survey)
    elements.heading(_("Assumptions"))
    catches.edit()


def _one_count(outlook: Outlook, survey: NextSurvey) -> None:
    elements.heading(_("If it counts this many"))
    median = float(np.median(outlook.abundance))
    step = 10 ** max(math.floor(math.log10(median)) - 2, 0)
    top = int(round_up(max(3 * median, 10)))
    count = controls.slider("count", _("Animals counted"), step * round(median / step), step, top, step)
    counted = survey.if_counted(count, scenario.chosen_framework())
    elements.figures(wording.counted_figures(survey, counted))
    elements.cautions([wording.refit_warning(counted)])
    label = _("Enter this survey and refit")
    widgets.button(label, "enter-survey", icon=":material/refresh:", disabled=fits.running() is not None)
    elements.note(
        _("That puts it in the record as a real survey, which every page then uses. “Record and history” leads back.")
    )
    if widgets.pressed("enter-survey"):
        given = require_production(work.shown().starting_point).stock.surveys
        add_survey(RecordDraft(outlook.stock), len(given), outlook.season, estimate=float(count), cv=survey.cv)
        menu.go("refit", pressing="refit")
