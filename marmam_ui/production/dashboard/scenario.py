"""What the advice pages share: the stock and season, the assumptions, and what the answer rests on."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import streamlit as st

from marmam_core.advice.objective import Objective
from marmam_core.advice.reference import Framework, ReferenceLevels
from marmam_core.advice.risk import MAX_CATCH, RiskCurve
from marmam_core.api.production import require_production
from marmam_core.production.ahead.rules import RuleComparison
from marmam_core.production.assessment import ProductionAssessment
from marmam_core.production.comparison import Option, long_run_risks
from marmam_core.production.outlook import Outlook
from marmam_core.production.projection import Projector, Setting
from marmam_core.production.trust import Finding, completed, fit_findings
from marmam_ui.dashboard import briefing, controls, elements, selection, tab, view, work
from marmam_ui.dashboard.memo import remember
from marmam_ui.i18n import _
from marmam_ui.production.briefing import case as writer
from marmam_ui.production.briefing.case import Choices, Shares
from marmam_ui.production.dashboard import catches, objective
from marmam_ui.production.wording import season, sharing
from marmam_ui.production.wording.harvest import assumptions
from marmam_ui.production.wording.objective import LongRun
from marmam_ui.wording.assessment import framework_names, provenance


def choose_stock() -> Outlook:
    return selection.choose_of(Outlook, "surplus-production")


def variants_of(outlook: Outlook) -> list[ProductionAssessment]:
    """The stock in each of its variants, with the record's own fit where there is one."""
    record = work.shown().record
    return [require_production(tab.library().assessment(record, each.id)) for each in outlook.stock.info.variants]


def offer_briefing(
    outlook: Outlook,
    options: Sequence[Option],
    shared: tuple[int, Shares] | None = None,
    rules: RuleComparison | None = None,
) -> None:
    """With the record's objective; and with its harvest rules, unless others are given. The copy has its pinned options."""
    record = work.shown().record
    choices = Choices.of(outlook, options, objective.chosen(), chosen_framework(), shared, rules or record.rules)
    kept = replace(choices, options=record.options or options, sharing=sharing.chosen(record, outlook.stock))
    briefing.button(writer, outlook, choices, kept)


def choose_catch(outlook: Outlook) -> float:
    """The box beside the slider, for an exact or a larger catch."""
    return controls.number("catch", _("Exact catch"), outlook.recent_landed, 0.0, MAX_CATCH, 1.0, width=100)


def choose_struck_and_lost(outlook: Outlook) -> float | None:
    if not controls.toggle("own_losses", _("Use another struck-and-lost rate")):
        return None
    fitted = round(100 * float(np.median(outlook.posterior["struck_and_lost"])))
    label = _("Animals struck and lost for every 100 landed (the model estimates about {fitted})", fitted=fitted)
    return controls.slider("losses", label, fitted, 0, max(150, fitted), 1) / 100


def choose_yearly_catches(start: int, years: int, catch: float) -> list[float] | None:
    if not controls.toggle("yearly", _("Set a catch for each year")):
        return None
    elements.note(_("Years that you leave alone follow the slider."))
    with st.container(horizontal=True):
        return [
            controls.number(f"catch{year}", str(year), catch, 0.0, MAX_CATCH, 1.0, width=112)
            for year in range(start, start + years)
        ]


def chosen_framework() -> Framework:
    return "largest" if view.choices().get("levels") == "largest" else "productivity"


def choose_levels(outlook: Outlook) -> ReferenceLevels:
    framework = controls.choice("levels", _("Precautionary and limit levels"), framework_names(), kind="radio")
    elements.note(
        _(
            "Above the precautionary level a stock is in the healthy zone; below the limit level, in the critical zone. These levels are computed here and are not adopted ones."
        )
    )
    return remember(outlook, "levels", framework, lambda: outlook.reference_levels(framework))


def show_basis(outlook: Outlook, struck_and_lost: float | None = None) -> None:
    """On a page with the objective and the catches: what the answer rests on, and the way to mend what is weak."""
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", key="beside-cautions"):
        elements.cautions(season.cautions(outlook, findings(outlook)))
        if outlook.assumed_years and outlook.assumed_years[-1] >= outlook.last_assessed[0]:
            catches.offer()
        if season.fall_warning(outlook):
            objective.offer_last_assessed(outlook)
    chosen = assumptions(outlook.stock, struck_and_lost)
    elements.note(provenance(outlook), season.entered_sentence(outlook), *chosen, season.age_note(outlook))


def show_cautions(outlook: Outlook) -> None:
    elements.note(season.age_note(outlook))
    elements.cautions(season.cautions(outlook, findings(outlook)))


def findings(outlook: Outlook) -> list[Finding]:
    of_fit = remember(outlook.posterior, "findings", (), lambda: fit_findings(outlook))
    return remember(outlook, "checklist", (), lambda: completed(of_fit, outlook))


def projector(outlook: Outlook, setting: Setting) -> Projector:
    """Only the last is kept: one for 100 years takes 8 MB."""
    return remember(outlook, "projector", setting, lambda: outlook.projector(setting), kept=1)


def curve(outlook: Outlook, aim: Objective, framework: Framework, struck_and_lost: float | None) -> RiskCurve:
    """It is the same for every chance."""
    key = aim.aim, aim.amount, aim.years, framework, struck_and_lost
    return remember(outlook, "curve", key, lambda: outlook.curve(aim, framework, struck_and_lost), kept=8)


def largest_catch(
    outlook: Outlook, aim: Objective, framework: Framework, lost: float | None
) -> tuple[float | None, float]:
    """With the risk under no hunt."""

    def solve() -> tuple[float | None, float]:
        prepared, target = projector(outlook, outlook.setting(aim.years, lost)), outlook.target(aim, framework)
        return prepared.catch_at(aim.accepted_risk, target), prepared.project(0).probability_below(target)

    return remember(outlook, "largest", (aim, framework, lost), solve)


def long_run_of(outlook: Outlook, options: Sequence[Option], framework: Framework) -> list[float]:
    key = framework, *((each.catches, each.struck_and_lost) for each in options)
    return remember(outlook, "long-run", key, lambda: long_run_risks(outlook, options, outlook.setting(), framework))


def long_run(outlook: Outlook, framework: Framework, lost: float | None) -> LongRun:
    return lambda landed: long_run_of(outlook, [Option("", (catch,), lost) for catch in landed], framework)
