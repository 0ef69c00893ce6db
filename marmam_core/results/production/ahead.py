"""The figures of looking ahead: how a harvest rule fares, and what the next survey is worth."""

import math
from dataclasses import dataclass, replace
from typing import Self

from marmam_core.advice.recovery import Recovery
from marmam_core.inference.posterior import Progress, no_progress
from marmam_core.production.ahead.futures import Futures, part_of
from marmam_core.production.ahead.next_survey import Counted, NextSurvey
from marmam_core.production.ahead.outcome import Found, RuleOutcome, Safety
from marmam_core.production.ahead.rules import Rule, RuleComparison, Schedule
from marmam_core.results.production.figures import AHEAD, FUTURE, OPTIONS, RULES, HarvestFigures
from marmam_core.results.result import figure

COMPARED_CVS = (0.1, 0.15, 0.25, 0.4, 0.6)


@dataclass(frozen=True)
class Trial:
    """How a rule fares in one stress trial."""

    safety: Safety
    recovery: Recovery | None


class AheadFigures(HarvestFigures):
    """The figures of harvest rules and of the next survey. Those that take seconds report their progress."""

    # Harvest rules

    @property
    def rules(self) -> RuleComparison:
        """The chosen rules, or else those that a board would look at first."""
        usual = Rule("model-pbr"), Rule("survey-pbr"), Rule("constant", self.outlook.whole_talc)
        return self.request.rules or RuleComparison(usual)

    @property
    def need(self) -> float:
        """The landed catch that the communities need each year: the stated one, or else the recent catch."""
        return self.rules.need_in(self.outlook.recent_landed)

    def rule_outcomes(self, progress: Progress = no_progress) -> list[RuleOutcome]:
        """Return how each of `rules` fares, in order."""
        rules = self.rules.rules
        return [self.rule_outcome(rule, part_of(progress, at, len(rules))) for at, rule in enumerate(rules)]

    def rule_outcome(self, rule: Rule, progress: Progress = no_progress) -> RuleOutcome:
        """Return how one rule fares, on the schedule of `rules` and under the request's stress."""
        return self._for_rule(rule)._tried(rule, self.rules.schedule, progress=progress)

    def rule_risks(self, progress: Progress = no_progress) -> list[float]:
        """Return each rule's chance of missing the objective."""
        objective, schedule, risks = self.objective, self.rules.schedule, []
        for rule, outcome in zip(self.rules.rules, self.rule_outcomes(progress), strict=True):
            if objective.years > schedule.years or outcome.truths.max() >= len(self.target):
                outcome = self._tried(rule, replace(schedule, years=objective.years), progress=progress)
            risks.append(outcome.risk(objective))
        return risks

    def stress_trials(self, progress: Progress = no_progress) -> list[dict[str, Trial]]:
        """Return, for each rule, how it fares in each trial."""
        rules, schedule = self.rules.rules, self.rules.schedule
        return [
            self._for_rule(rule)._stressed(rule, schedule, progress=part_of(progress, at, len(rules)))
            for at, rule in enumerate(rules)
        ]

    def largest_factor(self, rule: Rule, in_every_trial: bool, progress: Progress = no_progress) -> Found:
        """Return the largest recovery factor with which a rule meets the objective."""
        return self._found(replace(rule, amount=None), self.rules.schedule, in_every_trial, progress=progress)

    @property
    def constant_catches(self) -> list[tuple[float, float]]:
        """Catches to hold the rules against, each with its chance of not ending above the precautionary level."""
        most = round(max(self.outlook.whole_talc, *(each.median_mean_catch for each in self.rule_outcomes())))
        # Few enough sizes that most changes to a rule find them already run.
        unit = 10 ** math.floor(math.log10(max(most, 10))) / 2
        return self._constant_catches(unit * math.ceil(most / unit), Schedule(self.rules.schedule.years))

    def _for_rule(self, rule: Rule) -> Self:
        return self if rule.kind == "objective" else self.without("objective")

    @property
    @figure(*OPTIONS, *RULES, "stress", "struck_and_lost", kept=4)
    def _futures(self) -> Futures:
        request = self.request
        return Futures(self.outlook, self.objective, request.levels, request.futures, request.variation, self.die_off)

    @figure(*OPTIONS, *RULES, "struck_and_lost", kept=24)  # up to 3 MB each
    def _tried(self, rule: Rule, schedule: Schedule, *, progress: Progress) -> RuleOutcome:
        return self._futures.try_rule(rule, schedule, self.request.stress, progress)

    @figure(*OPTIONS, *RULES, "stress", "struck_and_lost", kept=32)
    def _stressed(self, rule: Rule, schedule: Schedule, *, progress: Progress) -> dict[str, Trial]:
        level, outcomes = self.level_to_regain, self._futures.under_stress(rule, schedule, progress)
        return {name: Trial(each.safety, level and each.recovery(level)) for name, each in outcomes}

    @figure(*OPTIONS, *RULES, "stress", "struck_and_lost", kept=32)
    def _found(self, rule: Rule, schedule: Schedule, in_every_trial: bool, *, progress: Progress) -> Found:
        return self._futures.find_factor(rule, schedule, in_every_trial, progress)

    @figure(*OPTIONS, *RULES, "stress", "struck_and_lost", "objective")
    def _constant_catches(self, around: float, schedule: Schedule) -> list[tuple[float, float]]:
        return self._futures.constant_catches(around, schedule)

    # The next survey

    @property
    def survey(self) -> NextSurvey:
        """A survey in the season, with the request's CV or else that of the rules' schedule."""
        cv = self.request.survey_cv
        return self._survey_at(self.rules.schedule.survey_cv if cv is None else cv)

    @property
    def compared_surveys(self) -> list[NextSurvey]:
        """That survey at its own CV and at each of `COMPARED_CVS`, the most precise first."""
        return [self._survey_at(cv) for cv in sorted({*COMPARED_CVS, self.survey.cv})]

    @property
    @figure(*OPTIONS, *FUTURE, *RULES)
    def counted(self) -> Counted | None:
        """The advice if the survey counts what the request says."""
        count = self.request.survey_count
        return None if count is None else self.survey.if_counted(count, self.request.levels)

    @figure(*OPTIONS, *FUTURE, *AHEAD, "levels", kept=48)
    def _survey_at(self, cv: float) -> NextSurvey:
        return NextSurvey(self.outlook, cv)
