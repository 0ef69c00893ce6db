"""The explorer's controls."""

from contextlib import nullcontext
from dataclasses import replace

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from marmam_core.beluga.assessment import BelugaAssessment
from marmam_core.beluga.goal import RecoveryGoal
from marmam_core.beluga.scenario import FULL_TRAJECTORIES, MAX_YEARS, PRESETS, QUICK_TRAJECTORIES, Scenario
from marmam_core.beluga.stock import MODEL
from marmam_core.results.beluga import Result
from marmam_ui.beluga.wording import goal as beluga_goal
from marmam_ui.beluga.wording import scenario as wording
from marmam_ui.dashboard import controls, elements, selection, view, widgets
from marmam_ui.i18n import _

CHANGES = ("warming", "baseline_hazard", "dystocia_hazard")
WARMINGS = controls.steps(-1, 3, 0.1)
FACTORS = controls.steps(0, 2, 0.05)


def choose_stock() -> Result:
    """Draw the pickers, and return the result about the chosen beluga stock."""
    result: Result = selection.choose_of(MODEL)
    return result


def choose_scenario(assessment: BelugaAssessment, below: DeltaGenerator, goal: RecoveryGoal | None = None) -> Scenario:
    """Draw the controls of a scenario, and return it.

    Args:
        assessment: The fit, whose last year dates the controls.
        below: The place for the lesser controls. The main ones are drawn in the current container.
        goal: With one, the hazard that it cuts has no control, and the paper's scenarios are not offered.
    """
    first = assessment.stock.final_year + 1
    with below:
        futures_place, more = (
            st.container(),
            widgets.expander(_("More choices"), bool(goal) and any(map(view.has, CHANGES[1:]))),
        )
    with more if goal else nullcontext():
        meaning = _("The paper's baseline hazard: the risk of dying from any cause but giving birth, at all ages.")
        baseline = _choose_hazard("baseline", _("General mortality"), meaning, goal)
    warming = _choose_warming(assessment)
    with more if goal else nullcontext():
        meaning = _("The paper's dystocia hazard: a pregnant female's risk of dying in or after labour.")
        dystocia = _choose_hazard("dystocia", _("Deaths from birth complications"), meaning, goal)
    with more:
        start = controls.slider("start_year", _("Mortality changes from"), first, first, first + MAX_YEARS - 1, 1)
        years = controls.slider("years", _("Years ahead"), MAX_YEARS, 1, MAX_YEARS, 1)
    scenario = Scenario(warming, baseline, dystocia, years, None if start == first else start)
    with futures_place:
        presets, regimes = st.columns([1, 2]) if goal is None else (None, st.container())
        if presets:
            with presets:
                _choose_preset(scenario)
        with regimes:
            return choose_futures(scenario, more)


def choose_futures(scenario: Scenario, more: DeltaGenerator) -> Scenario:
    """Draw which past the future resembles and, in `more`, how many futures to run. Return the scenario with both."""
    regime = controls.choice("regime", _("The years ahead resemble"), wording.regime_names(), kind="radio")
    with more:
        precise = controls.toggle("precise", _("Run {count} futures (slower)", count=float(FULL_TRAJECTORIES)))
    return replace(scenario, regime=regime, trajectories=FULL_TRAJECTORIES if precise else QUICK_TRAJECTORIES)


def choose_goal() -> RecoveryGoal:
    """Draw the aim, the chance wanted and the hazard to cut, and return them as a goal."""
    aims = {aim: name.capitalize() for aim, name in beluga_goal.aim_names().items()}
    levers = {lever: name.capitalize() for lever, name in beluga_goal.lever_names().items()}
    targets = _(
        "The paper suggests two targets: 80 in 100 of staying above the critical level, and 90 in 100 of not shrinking by over 1% a year for a generation."
    )
    main = st.container()
    aim = controls.choice("aim", _("Aim"), aims, help=targets)
    with main:
        wanted = controls.slider("chance", _("Chance wanted (in 100)"), 90 if aim == "growth" else 80, 1, 99, 1)
    return RecoveryGoal(wanted / 100, aim, controls.choice("lever", _("What to cut"), levers))


def _choose_warming(assessment: BelugaAssessment) -> float:
    label = _("Warming of the Gulf by {year}", year=assessment.stock.final_year + MAX_YEARS)
    meaning = _(
        "The water at 200 m. Warmer years are harder on calves. The figure for 2020 to 2024 is our average of DFO's regional series."
    )
    with st.container(gap=None):
        warming = controls.scale("warming", label, 0, WARMINGS, wording.degrees, help=meaning)
        elements.note(_("Zero is the water of 2010–2022. That of 2020–2024 was already about 0.6\u00a0°C warmer."))
    return warming


def _choose_hazard(name: str, label: str, meaning: str, goal: RecoveryGoal | None) -> float:
    if goal and goal.lever in (name, "both"):
        return 1.0
    return controls.scale(f"{name}_hazard", label, 1, FACTORS, wording.factor_change, help=meaning)


def _choose_preset(scenario: Scenario) -> None:
    """Draw the list of the paper's scenarios. It only mirrors and sets the sliders, so it is not in the address."""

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
