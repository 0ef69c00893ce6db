"""A stock's observations as arrays. A series that is absent is None, which selects its stand-in in the model."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from marmam_core.arrays import AnyArray
from marmam_core.beluga.hunt import risen_share
from marmam_core.beluga.records import CELLS
from marmam_core.beluga.stock import BelugaStock


class YearlySeries(NamedTuple):
    """Observations, each with its standard error or its sample's size.

    `weights @ yearly` picks or averages each one's years. Indexing would do too, but its gradient is slower.
    """

    weights: AnyArray  # [observation, year or step]
    value: AnyArray
    scale: AnyArray = None


class HuntData(NamedTuple):
    """The yearly removals of the hunt, the rise in mortality, and any counts of grey animals in the catch."""

    removals: AnyArray  # [step]
    risen: AnyArray  # chi [step]
    grey: YearlySeries | None


class Inputs(NamedTuple):
    """All that the model takes from a stock. A series that the stock lacks is None."""

    stand_ins: dict[str, tuple[float, float]]  # centre and spread of those in use
    early_survey_weights: AnyArray  # [year]
    temperature_anomaly: AnyArray  # [step]
    carcasses: AnyArray  # [sex and age class, step]
    surveys: YearlySeries
    grey: YearlySeries
    young: YearlySeries | None
    young_summaries: YearlySeries
    necropsies: YearlySeries | None
    hunt: HuntData | None


def model_inputs(stock: BelugaStock) -> Inputs:
    """Return a stock's observations and stand-ins as the arrays that the model takes."""
    years, steps = range(stock.first_year, stock.final_year + 1), stock.step_years

    def series(rows: Sequence[Any], span: range, *columns: str, when: str = "year") -> YearlySeries:
        chosen = np.array([np.isin(span, getattr(row, when)) for row in rows], dtype=float).reshape(-1, len(span))
        values = (np.array([getattr(row, name) for row in rows]) for name in columns)
        return YearlySeries(chosen / chosen.sum(axis=1, keepdims=True), *values)

    carcasses = np.zeros((CELLS, len(steps)))
    for row in stock.carcasses:
        carcasses[:, row.year - steps.start] = row.counts
    necropsies = series(stock.necropsies, steps, "dystocia_deaths", "mature_females_examined")
    examined = [row for row in stock.catches if row.examined]
    hunt = None
    if stock.catches:
        grey = series(examined, stock.hunt_years, "grey", "examined") if examined else None
        hunt = HuntData(
            np.array(list(stock.removals.values())), risen_share(len(stock.catches), stock.rise_timing), grey
        )
    return Inputs(
        stand_ins={name: (belief.centre, belief.spread) for name, belief in stock.active_stand_ins.items()},
        early_survey_weights=np.isin(years, stock.stand_ins.early_survey_year).astype(float),
        temperature_anomaly=stock.temperature_anomaly,
        carcasses=carcasses,
        surveys=series(stock.surveys, years, "estimate", "se"),
        grey=series(stock.grey, years, "proportion_grey"),
        young=series(stock.young, years, "young", "total") if stock.young else None,
        young_summaries=series(stock.young_summaries, years, "share", "sd", when="years"),
        necropsies=necropsies if stock.necropsies else None,
        hunt=hunt,
    )
