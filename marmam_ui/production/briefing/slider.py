"""All that the take-home file's slider can say, worked out beforehand."""

from bisect import bisect_left
from collections.abc import Callable
from functools import cache
from typing import Any

import numpy as np

from marmam_core.advice.objective import Objective
from marmam_core.advice.reference import Framework
from marmam_core.production.comparison import LONG_RUN_YEARS
from marmam_core.production.outlook import Outlook
from marmam_ui.briefing.content import Slider
from marmam_ui.i18n import _, numbers
from marmam_ui.production.charts import harvest
from marmam_ui.production.wording.harvest import NOTABLE_COLLAPSE
from marmam_ui.production.wording.objective import NOTABLE_LONG_RUN_RISK

# A warning is told in these steps, since its exact chance at every catch would take too long to find.
HIGHER_RISKS = (0.25, 0.5, 0.75, 0.95)


def slider(
    outlook: Outlook, aim: Objective, framework: Framework, lost: float | None, start: float, reach: float
) -> Slider:
    """It starts at one catch, and reaches at least another."""
    catches, levels = harvest.CatchRange.reaching(max(start, reach), outlook), outlook.reference_levels(framework)
    projector, long_run = (outlook.projector(outlook.setting(years, lost)) for years in (aim.years, LONG_RUN_YEARS))

    def falls(catch: float) -> float:
        return long_run.probabilities_ever_below(np.full((1, LONG_RUN_YEARS), catch), levels.limit)[0]

    def falling(chance: str) -> str:
        return _(
            "If this catch went on, the chance of falling below the limit level within {years} years is at least {chance}.",
            years=LONG_RUN_YEARS,
            chance=chance,
        )

    def wiping_out(chance: str) -> str:
        return _(
            "The chance that the stock is wiped out by {end} is at least {chance}.",
            end=outlook.season + aim.years,
            chance=chance,
        )

    return Slider(
        {
            "slider": harvest.slider_data(catches, start),
            "picture": harvest.picture_data(outlook, aim, levels, projector.project(0)),
            "grid": harvest.grid_data(projector, outlook.curve(aim, framework, lost), aim, catches),
            "warnings": [
                _steps(
                    catches,
                    lambda catch: projector.project(catch).probability_of_collapse,
                    NOTABLE_COLLAPSE,
                    wiping_out,
                ),
                _steps(catches, falls, NOTABLE_LONG_RUN_RISK, falling),
            ],
        }
    )


def _steps(
    catches: harvest.CatchRange, risk: Callable[[float], float], least: float, words: Callable[[str], str]
) -> list[dict[str, Any]]:
    """The smallest catch at which a risk that grows with the catch reaches each level."""
    every, known = np.arange(0, catches.top + catches.step / 2, catches.step).tolist(), cache(risk)
    found = {level: bisect_left(every, level, key=known) for level in (least, *HIGHER_RISKS)}
    return [
        {"from": every[at], "words": words(numbers.chance(level))} for level, at in found.items() if at < len(every)
    ]
