"""Stocks with a known truth. The dynamics are written out again here, apart from the engine's on purpose."""

from collections.abc import Mapping, Sequence

import numpy as np

from marmam_core.messages import Message
from marmam_core.tables.catches import Catches
from marmam_core.tables.surveys import SurveyEntry, Surveys

FIRST_YEAR = 1970
TYPICAL = {
    "carrying_capacity": 12_000.0,
    "initial_abundance": 12_000.0,
    "rmax": 0.04,
    "theta": 2.39,
    "struck_and_lost": 0.25,
    "process_precision": 100_000.0,
    "catchability": 0.003,
}


def history(rng: np.random.Generator, truth: Mapping[str, float], landed: Sequence[float]) -> list[float]:
    """Abundance in each year with a catch, and in the year after."""
    path = [truth["initial_abundance"]]
    for catch in landed:
        grown = path[-1] * (1 + truth["rmax"] * (1 - (path[-1] / truth["carrying_capacity"]) ** truth["theta"]))
        noise = np.exp(rng.normal(0, truth["process_precision"] ** -0.5))
        path.append(max(grown * noise - catch * (1 + truth["struck_and_lost"]), 1.0))
    return path


def observe(
    rng: np.random.Generator, path: Sequence[float], steps: Sequence[int], cv: float, catchability: float | None = None
) -> Surveys:
    """Surveys so many years after the first; an index if there is a catchability."""
    sd, is_index = np.sqrt(np.log(1 + cv**2)), catchability is not None
    values = [path[step] * (catchability or 1) * np.exp(rng.normal(0, sd)) for step in steps]
    return Surveys(
        tuple(
            SurveyEntry(FIRST_YEAR + int(step), float(value), cv, is_index, Message("simulated"))
            for step, value in zip(steps, values, strict=True)
        )
    )


def as_catches(landed: Sequence[float]) -> Catches:
    return Catches({year: float(catch) for year, catch in enumerate(landed, FIRST_YEAR)})
