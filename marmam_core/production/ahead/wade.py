"""Wade's (1998) trials of PBR, as replicated by Brandon and others (2017), through the loop that tests a board's rules.

A stock starts at 30% of K, with theta 1, Rmax 0.04 and no process error. For 100 years, a survey every fourth year has
the truth as its mean, and kills are normal around PBR with a CV of 0.3. The goal is that 95% of runs end above half of K.
"""

from functools import cache
from typing import NamedTuple

import numpy as np

from marmam_core.advice.pbr import CatchLimit
from marmam_core.advice.uncertainty import log_sd
from marmam_core.messages import Message
from marmam_core.production.ahead.loop import OperatingModel, run
from marmam_core.production.ahead.procedures import SurveyPbr
from marmam_core.production.ahead.rules import AS_BELIEVED, Schedule, Stress
from marmam_core.production.dynamics import Growth

RUNS, CAPACITY, RMAX, KILL_CV = 4_000, 100_000.0, 0.04, 0.3
CVS, TOLERANCE, GOAL = (0.2, 0.8), 0.015, 0.5


class WadeTrial(NamedTuple):
    """One of Wade's trials, with its expected result. `uses_estimate` takes the estimate itself as Nmin."""

    name: Message
    recovery_factor: float
    # The 5th percentile of the last N/K at each of `CVS`, from calculations independent of marmam. They are not Wade's own.
    expected: tuple[float, float]
    stress: Stress = AS_BELIEVED
    uses_estimate: bool = False


TRIALS = (
    WadeTrial(
        Message("Recovery factor 1, with the estimate itself as the minimum"), 1, (0.42, 0.30), uses_estimate=True
    ),
    WadeTrial(Message("Recovery factor 1"), 1, (0.49, 0.57)),
    WadeTrial(Message("Recovery factor 0.5"), 0.5, (0.72, 0.76)),
    WadeTrial(Message("Recovery factor 0.5, kills doubled"), 0.5, (0.49, 0.57), Stress(catch_factor=2)),
    WadeTrial(Message("Recovery factor 0.5, surveys doubled"), 0.5, (0.49, 0.57), Stress(survey_bias=2)),
    WadeTrial(Message("Recovery factor 0.5, true growth rate halved"), 0.5, (0.43, 0.485), Stress(growth_factor=0.5)),
)


@cache
def fifth_percentile(trial: WadeTrial, cv: float) -> float:
    """Run a trial with surveys of this CV, and return the 5th percentile of N/K after 100 years."""
    schedule, rng, same = Schedule(100, 4, cv), np.random.default_rng(0), np.ones(RUNS)
    shape, sd = (schedule.years, RUNS), log_sd(cv)
    errors, taken = rng.lognormal(-(sd**2) / 2, sd, shape), np.maximum(rng.normal(1, KILL_CV, shape), 0)
    growth = Growth(CAPACITY * same, RMAX * same, same)
    operating_model = OperatingModel(
        0.3 * CAPACITY * same, growth, 0 * same, np.ones(shape), errors, taken, np.zeros(shape)
    )
    procedure = SurveyPbr(CatchLimit((), RMAX, trial.recovery_factor, 1.0), 0 if trial.uses_estimate else cv)
    return float(np.quantile(run(operating_model, procedure, schedule, trial.stress).abundance[-1], 0.05)) / CAPACITY
