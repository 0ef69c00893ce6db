"""The beluga's briefing: the published figures first, then a scenario from the partial refit."""

from dataclasses import asdict, dataclass, field, replace
from typing import get_args

from marmam_core.beluga import published
from marmam_core.beluga.assessment import BelugaAssessment
from marmam_core.beluga.goal import Aim, Goal, Lever, solve
from marmam_core.beluga.projection import compare, paper_scenarios, project
from marmam_core.beluga.scenario import MAX_YEARS, PRESETS, Regime, Scenario
from marmam_core.catalogue import stock_folder
from marmam_core.records.record import Record
from marmam_ui.beluga.charts.scenario import scenario_chart
from marmam_ui.beluga.wording import fit as beluga_fit
from marmam_ui.beluga.wording import goal as beluga_goal
from marmam_ui.beluga.wording import presets as beluga_presets
from marmam_ui.beluga.wording import scenario as wording
from marmam_ui.briefing.content import Alert, Block, Case, Figures, Note, Picture, Section
from marmam_ui.briefing.settings import Settings, set_arguments
from marmam_ui.i18n import _
from marmam_ui.wording.assessment import provenance


@dataclass(frozen=True)
class Choices:
    scenario: Scenario = field(default_factory=Scenario)
    # With a goal, the briefing is about the smallest cut that reaches it.
    goal: Goal | None = None


def read(assessment: BelugaAssessment, given: Settings, saved: Record | None) -> Choices:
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
        return Choices(scenario)
    goal = Goal(
        probability, given.choice("aim", get_args(Aim), "limit"), given.choice("lever", get_args(Lever), "baseline")
    )
    goal.require_open(scenario)
    return Choices(scenario, goal)


def case(assessment: BelugaAssessment, choices: Choices) -> Case:
    solution = solve(assessment, choices.scenario, choices.goal) if choices.goal else None
    scenario = solution.projection.scenario if solution else choices.scenario
    comparison = compare(assessment, scenario)
    regimes = [project(assessment, replace(scenario, regime=each)) for each in wording.regime_names()]
    future: list[Block] = [
        Figures(wording.outcome_figures(assessment, comparison)),
        Picture(scenario_chart(assessment, comparison)),
        wording.outcome_table(assessment, comparison),
        Note(wording.thresholds_note()),
    ]
    options = list(dict.fromkeys(map(wording.scenario_name, (scenario, scenario.baseline))))
    return Case(
        assessment=assessment,
        question=_("What would it take for the population to recover?")
        if solution
        else _("What do warming and changes in mortality do to the population's recovery?"),
        lead=[Figures(beluga_fit.headline(assessment)), Note(provenance(assessment, "published"))],
        answer=beluga_goal.solution_sentence(solution) if solution else wording.answer(assessment, comparison),
        after_answer=[
            beluga_goal.solution_ceiling(assessment, solution) if solution else "",
            Alert(wording.extrapolation(scenario)),
            Alert(beluga_fit.capacity_caution(assessment)),
        ],
        sections=[
            Section(options[0], future),
            *([_paper_scenarios(assessment, scenario)] if scenario.is_baseline and not solution else []),
            Section(
                _("Which past will the future resemble?"),
                [Note(wording.regime_explanation(assessment)), wording.regime_table(regimes)],
            ),
        ],
        assumptions=[wording.assumptions(assessment, comparison.chosen)],
        options=[] if scenario.is_baseline else options,
        arguments=set_arguments(
            asdict(choices.scenario) | (asdict(choices.goal) if choices.goal else {}), asdict(Scenario())
        ),
        results=asdict(comparison.chosen.outcome) | {"end_year": comparison.chosen.end_year},
    )


def page_settings(assessment: BelugaAssessment) -> dict[str, str]:
    return {}


def take_home(assessment: BelugaAssessment, choices: Choices) -> dict[str, Case]:
    """The presets are the paper's scenarios."""
    presets = [Choices(choices.scenario.with_changes(*changes)) for changes in PRESETS]
    named = {wording.scenario_name(each.scenario): each for each in presets}
    first = next((name for name, each in named.items() if each == choices), _("As chosen"))
    cases = {name: case(assessment, each) for name, each in ({first: choices} | named).items()}
    # What a preset changes comes first, so that it shows on a phone.
    return {name: replace(each, lead=(), after_answer=[*each.after_answer, *each.lead]) for name, each in cases.items()}


def _paper_scenarios(assessment: BelugaAssessment, like: Scenario) -> Section:
    """The options to weigh where the reader has chosen none."""
    ours = paper_scenarios(assessment, replace(like, years=MAX_YEARS))
    printed = published.scenarios(stock_folder(assessment.stock.info.id))
    return Section(
        _("The paper's scenarios"),
        [beluga_presets.presets_table(ours, printed), Note(beluga_presets.calibration_note())],
    )
