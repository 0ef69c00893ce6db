"""The explorer's controls."""

from dataclasses import replace

import streamlit as st

from marmam_core.beluga.assessment import BelugaAssessment
from marmam_core.beluga.goal import Goal
from marmam_core.beluga.scenario import FULL_TRAJECTORIES, MAX_YEARS, PRESETS, QUICK_TRAJECTORIES, Scenario
from marmam_core.beluga.stock import MODEL
from marmam_ui.dashboard import controls, elements, selection, view, widgets
from marmam_ui.i18n import _
from marmam_ui.wording import beluga as wording
from marmam_ui.wording import beluga_goal

CHANGES = ("warming", "baseline_hazard", "dystocia_hazard")
WARMINGS = controls.steps(-1, 3, 0.1)
FACTORS = controls.steps(0, 2, 0.05)


def choose_stock() -> BelugaAssessment:
    return selection.choose_of(BelugaAssessment, MODEL)


def choose_scenario(assessment: BelugaAssessment, goal: Goal | None = None) -> Scenario:
    """With a goal, the hazard that it cuts has no control, and nor do the presets."""
    preset_place, first = st.container(), assessment.stock.final_year + 1
    warming = controls.scale(
        "warming",
        _("Warming of the Gulf by {year}", year=assessment.stock.final_year + MAX_YEARS),
        0,
        WARMINGS,
        wording.degrees,
        help=_("The water at 200 m. Warmer years are harder on calves."),
    )
    elements.note(
        _(
            "Zero is the water of 2010 to 2022. That of 2020 to 2024 was already about 0.6 °C warmer, by our average of DFO's regional series."
        )
    )
    hazards = {
        "baseline": (
            _("General mortality"),
            _("The paper's baseline hazard: the risk of dying from any cause but giving birth, at all ages."),
        ),
        "dystocia": (
            _("Deaths from birth complications"),
            _("The paper's dystocia hazard: a pregnant female's risk of dying in or after labour."),
        ),
    }
    baseline, dystocia = (
        1.0
        if goal and goal.lever in (name, "both")
        else controls.scale(f"{name}_hazard", label, 1, FACTORS, wording.factor_change, help=meaning)
        for name, (label, meaning) in hazards.items()
    )
    start = controls.slider("start_year", _("Mortality changes from"), first, first, first + MAX_YEARS - 1, 1)
    years = controls.slider("years", _("Years ahead"), MAX_YEARS, 1, MAX_YEARS, 1)
    scenario = Scenario(warming, baseline, dystocia, years, None if start == first else start)
    if goal is None:
        with preset_place:
            _choose_preset(scenario)
    return choose_futures(scenario)


def choose_futures(scenario: Scenario) -> Scenario:
    regime = controls.choice("regime", _("The years ahead resemble"), wording.regime_names(), kind="radio")
    elements.note(_("This choice can matter more than any measure. It is explained below."))
    precise = controls.toggle("precise", _("Run {count} futures (slower)", count=float(FULL_TRAJECTORIES)))
    return replace(scenario, regime=regime, trajectories=FULL_TRAJECTORIES if precise else QUICK_TRAJECTORIES)


def choose_goal() -> Goal:
    aims = {aim: name.capitalize() for aim, name in beluga_goal.aim_names().items()}
    levers = {lever: name.capitalize() for lever, name in beluga_goal.lever_names().items()}
    aim = controls.choice("aim", _("Aim"), aims)
    wanted = controls.slider("chance", _("Chance wanted (in 100)"), 90 if aim == "growth" else 80, 1, 99, 1)
    elements.note(
        _(
            "The paper suggests two targets: 80 in 100 of staying above the limit level, and 90 in 100 of not shrinking by over 1% a year for a generation."
        )
    )
    return Goal(wanted / 100, aim, controls.choice("lever", _("What to cut"), levers))


def _choose_preset(scenario: Scenario) -> None:
    """The list only mirrors and sets the sliders, so it has no place of its own in the URL."""

    def store(chosen: str) -> None:
        if chosen != "own":
            for name, value, unchanged in zip(CHANGES, PRESETS[int(chosen)], PRESETS[0], strict=True):
                view.keep(name, None if value == unchanged else value)
            view.keep("start_year", None)

    options = {
        str(number): f"{number}. {wording.scenario_name(Scenario(*changes))}" for number, changes in enumerate(PRESETS)
    }
    is_preset = scenario.changes in PRESETS and not (scenario.start_year and scenario.changes_hazards)
    if not is_preset:
        options["own"] = _("Your own mix")
    chosen = str(PRESETS.index(scenario.changes)) if is_preset else "own"
    widgets.choice("preset", _("The paper's scenarios"), chosen, store, options)
