"""The beluga's briefing: the published figures first, then a scenario from the partial refit."""

from dataclasses import asdict, replace
from typing import get_args

from marmam_core.beluga.assessment import BelugaAssessment
from marmam_core.beluga.goal import Aim, Lever, RecoveryGoal
from marmam_core.beluga.scenario import PRESETS, Regime, Scenario
from marmam_core.results.beluga import Request, Result
from marmam_ui.beluga.briefing.answer import answer
from marmam_ui.beluga.wording import fit as beluga_fit
from marmam_ui.beluga.wording import goal as beluga_goal
from marmam_ui.beluga.wording import presets as beluga_presets
from marmam_ui.beluga.wording import scenario as wording
from marmam_ui.briefing.content import Case, Figures, Note, Section
from marmam_ui.briefing.settings import Settings, set_arguments
from marmam_ui.i18n import _

__all__ = ["answer", "case", "page_settings", "read", "take_home"]


def read(fit: BelugaAssessment, saved: Request, given: Settings) -> Request:
    """Return the request that the settings of `marmam report` spell: a scenario and, with `probability`, a goal."""
    usual = Scenario()
    scenario = Scenario(
        given.number("warming", usual.warming),
        given.number("baseline_hazard", usual.baseline_hazard),
        given.number("dystocia_hazard", usual.dystocia_hazard),
        given.whole("years", usual.years),
        given.whole("start_year", None),
        given.choice("regime", get_args(Regime), usual.regime),
        given.whole("trajectories", usual.trajectories),
    )
    if (probability := given.number("probability", None)) is None:
        return replace(saved, scenario=scenario)
    goal = RecoveryGoal(
        probability, given.choice("aim", get_args(Aim), "limit"), given.choice("lever", get_args(Lever), "baseline")
    )
    return replace(saved, scenario=scenario, goal=goal)


def case(result: Result) -> Case:
    """Return the briefing's content for one scenario or goal, with the arguments that repeat it."""
    assessment, request, solution = result.assessment, result.request, result.solution
    scenario, comparison = result.scenario, result.comparison
    options = list(dict.fromkeys(map(wording.scenario_name, (scenario, scenario.baseline))))
    return Case(
        result=result,
        question=_("What would it take for the population to recover?")
        if solution
        else _("What do warming and changes in mortality do to the population's recovery?"),
        headline=beluga_goal.answer(result),
        options=[Figures(wording.outcome_figures(assessment, comparison))],
        sections=[_paper_scenarios(result)] if scenario.is_baseline and not solution else [],
        appendix=[
            Section(_("Where the stock stands"), [Figures(beluga_fit.headline(assessment))]),
            Section(options[0], [wording.outcome_table(assessment, comparison), Note(wording.thresholds_note())]),
            Section(
                _("Which past will the future resemble?"),
                [Note(wording.regime_explanation(assessment)), wording.regime_table(result.regimes)],
            ),
        ],
        assumptions=[wording.assumptions(assessment, comparison.chosen)],
        choices=[] if scenario.is_baseline else options,
        arguments=set_arguments(
            asdict(request.scenario) | (asdict(request.goal) if request.goal else {}), asdict(Scenario())
        ),
        results=asdict(comparison.chosen.outcome) | {"end_year": comparison.chosen.end_year},
    )


def page_settings(fit: BelugaAssessment, saved: Request) -> dict[str, str]:
    """Return no settings, since the beluga's page opens with the command's defaults."""
    return {}


def take_home(result: Result) -> dict[str, Case]:
    """Return the take-home file's cases by name: the chosen scenario, then each of the paper's."""
    presets = [result.given(scenario=result.request.scenario.with_changes(*changes), goal=None) for changes in PRESETS]
    named = {wording.scenario_name(each.scenario): each for each in presets}
    first = next((name for name, each in named.items() if each == result), _("As chosen"))
    return {name: case(each) for name, each in ({first: result} | named).items()}


def _paper_scenarios(result: Result) -> Section:
    """Return the paper's scenarios, as the options to weigh where the reader has chosen none."""
    ours, printed = result.paper_scenarios, result.published_scenarios
    return Section(
        _("The paper's scenarios"),
        [beluga_presets.presets_table(ours, printed), Note(beluga_presets.calibration_note())],
    )
