"""Harvest rules over 1,000 futures of 50 years, beside refitting at each survey; and the next survey's worth."""

import resource
from functools import partial

import numpy as np

from benchmarks.measure import report, seconds
from marmam_core import Objective, Rule, Survey, fit, futures, load_assessment, next_survey, outlook
from marmam_core.api.production import require_production
from marmam_core.production.ahead.outcome import RuleOutcome
from marmam_core.production.outlook import Outlook
from marmam_core.production.stock import ProductionStock

REFITTED_FUTURES = 3


def as_surveyed(now: Outlook, outcome: RuleOutcome, future: int, surveys: int) -> ProductionStock:
    """The stock that a board would fit after that future's first surveys."""
    every, paths = outcome.schedule.survey_every, outcome.paths
    year = now.season + every * (surveys - 1)
    landed = now.catches_since | dict(zip(range(now.season, year), paths.landed[:, future].tolist(), strict=False))
    flown = [
        Survey(year=now.season + every * at, estimate=paths.estimates[at, future], cv=outcome.schedule.survey_cv)
        for at in range(surveys)
    ]
    stock = now.stock.extended_to(year, landed)
    return stock.replace(surveys=[*stock.surveys, *flown])


def main() -> None:
    now = outlook(load_assessment("northern-hudson-bay-narwhal"), 2027)

    def run(rule: str, years: int = 10) -> RuleOutcome:
        return futures(now, Objective(years=years)).try_rule(Rule.named(rule))

    report("Survey rule", seconds(partial(run, "survey-pbr"), 5), "s", under=0.1)
    report("Model rule", in_loop := seconds(partial(run, "model-pbr"), 5), "s", under=1)
    for years in (10, 50):
        report(
            f"Objective rule, looking {years} years ahead", seconds(partial(run, "objective", years), 3), "s", under=5
        )
    report("Model rule in all six trials", seconds(lambda: futures(now).stress_trials(Rule("model-pbr"))), "s")
    report("The survey's worth", seconds(lambda: next_survey(now, 0.25).mean, 5), "s", under=0.3)
    report("Peak memory", resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1000, "MB", under=500)

    outcome, gaps = run("model-pbr"), []

    def refit_each_survey(future: int) -> None:
        for at, limit in enumerate(outcome.paths.limits[:, future]):
            gaps.append(limit / require_production(fit(as_surveyed(now, outcome, future, at + 1))).modelled_talc - 1)

    refit_each_survey(REFITTED_FUTURES)  # compiles
    refitting = 1000 * float(np.mean([seconds(partial(refit_each_survey, each)) for each in range(REFITTED_FUTURES)]))
    report(f"Refitting at each survey, scaled from {REFITTED_FUTURES} futures", refitting, "s")
    report("Times faster", refitting / in_loop, "")
    report(f"Largest gap in the limit, of {len(gaps)} refits", 100 * max(map(abs, gaps)), "%")


if __name__ == "__main__":
    main()
