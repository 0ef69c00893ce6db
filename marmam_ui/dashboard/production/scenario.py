"""The controls that the harvest and risk pages share."""

import numpy as np
import streamlit as st

from marmam_core.advice.reference import ReferenceLevels
from marmam_core.advice.risk import MAX_CATCH, RiskCurve
from marmam_core.api import require_production
from marmam_core.production.assessment import ProductionAssessment
from marmam_core.production.projection import DEFAULT_HORIZON, MAX_HORIZON, Projector, Setting
from marmam_core.production.stock import ProductionStock
from marmam_core.production.trust import Finding, checklist
from marmam_ui.dashboard import controls, elements, selection, tab, view, work
from marmam_ui.dashboard.memo import remember
from marmam_ui.dashboard.production import catches
from marmam_ui.i18n import _
from marmam_ui.wording import trust
from marmam_ui.wording.assessment import framework_names
from marmam_ui.wording.production import assumptions

SLIDER_HORIZON = 50
MOST_WARNINGS = 3


def choose_stock() -> ProductionAssessment:
    return selection.choose_of(ProductionAssessment, "surplus-production")


def variants_of(assessment: ProductionAssessment) -> list[ProductionAssessment]:
    """The stock in each of its variants, with the viewer's own fit where there is one."""
    info, record = assessment.stock.info, work.shown().record
    return [require_production(tab.library().assessment(record, variant.id)) for variant in info.variants]


def choose_catch(assessment: ProductionAssessment) -> float:
    """The box beside the slider, for an exact or a larger catch."""
    recent = float(round(assessment.stock.recent_catch.landed))
    return controls.number("catch", _("Exact catch"), recent, 0.0, MAX_CATCH, 1.0, width=100)


def choose_horizon() -> int:
    years = view.read_number("years", DEFAULT_HORIZON, 1, MAX_HORIZON)
    top = SLIDER_HORIZON if years <= SLIDER_HORIZON else MAX_HORIZON
    return controls.slider("years", _("Years ahead"), DEFAULT_HORIZON, 1, top, 1)


def choose_setting(assessment: ProductionAssessment, years: int) -> Setting:
    since = catches.choose_catches_since(assessment.stock)
    return Setting(years, _choose_struck_and_lost(assessment), since)


def choose_yearly_catches(start: int, years: int, catch: float) -> list[float] | None:
    if not controls.toggle("yearly", _("Set a catch for each year")):
        return None
    elements.note(_("Years that you leave alone follow the slider."))
    with st.container(horizontal=True):
        return [_catch_box(f"catch{year}", str(year), catch) for year in range(start, start + years)]


def choose_levels(assessment: ProductionAssessment) -> ReferenceLevels:
    framework = controls.choice("levels", _("Precautionary and limit levels"), framework_names(), kind="radio")
    elements.note(
        _(
            "Above the precautionary level a stock is in the healthy zone; below the limit level, in the critical zone. These levels are computed here and are not adopted ones."
        )
    )
    return remember(assessment, "levels", framework, lambda: assessment.reference_levels(framework))


def entered_years(stock: ProductionStock, setting: Setting) -> list[int]:
    """The years before the scenario whose catch is from the record."""
    return [year for year in catches.entered(stock) if year < stock.final_year + len(setting.catches_since)]


def show_basis(assessment: ProductionAssessment, setting: Setting) -> None:
    """What the answer rests on, and every assumption that the viewer has added."""
    stock = assessment.stock
    elements.basis(assessment, *assumptions(stock, setting, entered_years(stock, setting)))
    elements.warning(_(stock.advice.note))
    warn_of_findings(assessment)


def warn_of_findings(assessment: ProductionAssessment) -> None:
    """A shipped fit's weaknesses stand in its caveats. Nobody has written any for a viewer's own."""
    if assessment.origin == "own":
        found = trust.warnings(assessment_findings(assessment))
        elements.warning(" ".join(found[:MOST_WARNINGS] + ["…"] * (len(found) > MOST_WARNINGS)))


def assessment_findings(assessment: ProductionAssessment) -> list[Finding]:
    return remember(assessment, "findings", (), lambda: checklist(assessment))


def projector(assessment: ProductionAssessment, setting: Setting) -> Projector:
    """Only two are kept: one for 100 years takes 8 MB."""
    return remember(assessment, "projector", setting, lambda: assessment.projector(setting), kept=2)


def risk_curve(assessment: ProductionAssessment, setting: Setting) -> RiskCurve:
    return remember(assessment, "risk-curve", setting, lambda: assessment.risk_curve(setting))


def _choose_struck_and_lost(assessment: ProductionAssessment) -> float | None:
    if not controls.toggle("own_losses", _("Use another struck-and-lost rate")):
        return None
    fitted = round(100 * float(np.median(assessment.posterior["struck_and_lost"])))
    label = _("Animals struck and lost for every 100 landed (the model estimates about {fitted})", fitted=fitted)
    return controls.slider("losses", label, fitted, 0, max(150, fitted), 1) / 100


def _catch_box(name: str, label: str, default: float) -> float:
    return controls.number(name, label, float(default), 0.0, MAX_CATCH, 1.0, width=112)
