"""All that the take-home file's slider can say, worked out beforehand."""

from typing import Any

import numpy as np

from marmam_core.advice.recovery import LEVEL_NAMES
from marmam_core.production.comparison import LONG_RUN_YEARS
from marmam_core.results.production.result import Result
from marmam_core.results.production.warnings import NOTABLE_COLLAPSE, NOTABLE_LONG_RUN_RISK
from marmam_ui.briefing.content import Slider
from marmam_ui.i18n import _, numbers
from marmam_ui.production.charts import harvest

# A warning is told in these steps, since its exact chance at every catch would take too long to find.
HIGHER_RISKS = (0.25, 0.5, 0.75, 0.95)
RECOVERY_STEPS = 25


def slider(result: Result) -> Slider:
    """Return the take-home file's slider, with its chart, its words and its warnings at every catch.

    It starts at the catch that is shared, or else at the first option's, and reaches every option's.
    """
    start = result.request.sharing[0] if result.request.sharing else result.options[0].catches[0]
    catches = harvest.CatchRange.reaching(max(start, *(max(each.catches) for each in result.options)), result.outlook)
    every = np.arange(0, catches.top + catches.step / 2, catches.step).tolist()
    wiping_out = [
        _step(
            catch,
            _(
                "The chance that the stock is wiped out by {end} is at least {chance}.",
                end=result.objective.target_year,
                chance=numbers.chance(chance),
            ),
        )
        for chance, catch in result.catches_that_collapse(every, (NOTABLE_COLLAPSE, *HIGHER_RISKS)).items()
    ]
    falling = [
        _step(
            catch,
            _(
                "If this catch went on, the chance of falling below the critical level within {years} years is at least {chance}.",
                years=LONG_RUN_YEARS,
                chance=numbers.chance(chance),
            ),
        )
        for chance, catch in result.catches_that_fall(every, (NOTABLE_LONG_RUN_RISK, *HIGHER_RISKS)).items()
    ]
    return Slider(
        {
            "slider": harvest.slider_data(result, catches, start),
            "picture": harvest.picture_data(result),
            "grid": harvest.grid_data(result, catches),
            "warnings": [wiping_out, falling, _recovering(result, every[:: max(len(every) // RECOVERY_STEPS, 1)])],
        }
    )


def _recovering(result: Result, catches: list[float]) -> list[dict[str, Any]]:
    """Return the slider's steps on recovery. Each holds up to the next catch, since a larger one can only be slower."""
    steps = []
    for catch, long_run in zip(
        catches, result.long_runs_at(tuple(catches)) if result.level_to_regain else (), strict=False
    ):
        if recovery := long_run.recovery:
            words = _(
                "If this catch went on, the stock could not be counted on to be back above {level} before {year}.",
                level=LEVEL_NAMES[recovery.level],
                year=recovery.likely_year or recovery.last_year,
            )
            steps.append(_step(catch, words))
    return steps


def _step(catch: float, words: str) -> dict[str, Any]:
    return {"from": catch, "words": words}
