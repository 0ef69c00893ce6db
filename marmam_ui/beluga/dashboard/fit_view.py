"""The beluga page's view of the fit, one topic at a time."""

from collections.abc import Mapping

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from marmam_core.beluga import published
from marmam_core.beluga.assessment import BelugaAssessment
from marmam_core.beluga.stock import EFFECTS
from marmam_core.catalogue import stock_folder
from marmam_core.results.beluga import Result
from marmam_ui.beluga.charts import fit as charts
from marmam_ui.beluga.charts.carcasses import Sex, carcass_chart
from marmam_ui.beluga.charts.scenario import history_chart, hunt_chart
from marmam_ui.beluga.dashboard import background
from marmam_ui.beluga.wording import fit as wording
from marmam_ui.charts.theme import Chart
from marmam_ui.dashboard import controls, elements, widgets
from marmam_ui.i18n import _
from marmam_ui.wording.assessment import sampling


def the_fit(result: Result) -> None:
    """Draw the fitted abundance in a sentence, the chosen topic's charts, and the parameters."""
    assessment = result.assessment
    topics = {
        "abundance": (_("Abundance"), _abundance),
        "survival": (_("Survival and crowding"), _survival),
        "years": (_("Good and bad years"), _years),
        "births": (_("Pregnancy and birth complications"), _births),
        "living": (_("Ages of the living"), _living),
        "dead": (_("Ages of the dead"), _dead),
    }
    with st.container(gap="xsmall"):
        elements.answer(wording.fit_sentence(assessment))
        elements.basis(assessment)
        elements.warnings(result.other_warnings)
    labels = {name: label for name, (label, _show) in topics.items()}
    topics[controls.choice("topic", _("Show"), labels, width=360)][1](assessment)
    background.partial_refit(assessment)
    if box := widgets.folded(_("Parameters and diagnostics")):
        with box:
            printed = published.parameters(stock_folder(assessment.stock.info.id))
            elements.table(wording.parameter_table(assessment, printed))
            elements.note(sampling(assessment))


def _abundance(assessment: BelugaAssessment) -> None:
    elements.chart(history_chart(assessment), "history", assessment)
    if assessment.stock.catches:
        elements.chart(hunt_chart(assessment), "hunt", assessment)
    elements.table(wording.derived_table(assessment))


def _survival(assessment: BelugaAssessment) -> None:
    shown = {
        "survival-over-time": charts.survival_over_time_chart(assessment),
        "survival-by-age": charts.survival_by_age_chart(assessment),
        "survival-by-density": charts.survival_by_density_chart(assessment),
        "survival-before-the-hunt": charts.survival_at_two_densities_chart(assessment),
    }
    _in_pairs(assessment, shown, _("Crowding falls mostly on the young. Shading is the 95% interval."))


def _years(assessment: BelugaAssessment) -> None:
    # Without yearly necropsies, nothing tells one year's birth complications from another's.
    effects = [effect for effect in EFFECTS if effect != "dystocia" or assessment.stock.necropsies]
    shown = {f"effects-{effect}": charts.effect_chart(assessment, effect) for effect in effects}
    meaning = _(
        "What age, crowding and temperature leave unexplained. Zero is a usual year. At 0.7 the hazard is twice the usual, and at -0.7 half; among the young, that holds for calves. Shading is the 95% interval."
    )
    _in_pairs(assessment, shown, meaning)


def _births(assessment: BelugaAssessment) -> None:
    shown = {
        "pregnancy-rate": charts.pregnancy_chart(assessment),
        "mothers": charts.mothers_chart(assessment),
        "dystocia-share": charts.dystocia_chart(assessment),
    }
    caveat = _("No pregnancies were counted, so their level is mostly the paper's assumption.")
    with _in_pairs(assessment, shown, caveat, _("Shading is the 95% interval.")):
        elements.subheading(_("Necropsies"))
        elements.table(wording.necropsy_table(assessment))
        if not assessment.stock.necropsies:
            elements.note(_("These necropsies are a check only: the fit does not use them."))


def _living(assessment: BelugaAssessment) -> None:
    shown = {
        "grey-share": charts.grey_chart(assessment),
        "young-share": charts.young_chart(assessment),
        "stage-structure": charts.structure_chart(assessment),
    }
    _in_pairs(assessment, shown, _("Shading is the 95% interval."))


def _dead(assessment: BelugaAssessment) -> None:
    sexes: dict[Sex, str] = {"both": _("Both sexes"), "female": _("Females"), "male": _("Males")}
    sex = controls.choice("sex", _("Sex"), sexes, kind="segments", label_visibility="collapsed")
    shown = {
        f"{sex}-carcasses-{period.start}": carcass_chart(assessment, sex, period)
        for period in assessment.history.carcasses_by_period
    }
    shown[f"{sex}-carcasses"] = carcass_chart(assessment, sex)
    meaning = _("The interval is that of the expected number. A count may fall outside it by chance alone.")
    _in_pairs(assessment, shown, meaning)


def _in_pairs(assessment: BelugaAssessment, shown: Mapping[str, Chart], *notes: str) -> DeltaGenerator:
    """Draw the charts two abreast, and return the last row's right column. Their keys name their downloads."""
    elements.note(*notes)
    for index, (name, chart) in enumerate(shown.items()):
        if index % 2 == 0:
            columns = st.columns(2, gap="large")
        with columns[index % 2]:
            elements.subheading(chart.description)
            elements.chart(chart, name, assessment)
    return columns[1]
