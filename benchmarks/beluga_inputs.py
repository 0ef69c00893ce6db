"""How far the beluga's results move with real data from outside the paper, and with the 1990 survey's own CV.

python -m benchmarks.beluga_inputs FOLDER [CASE ...]

The folder has the three files named below, which are not part of the project.
"""

import sys
from pathlib import Path
from typing import Any

import numpy as np

from marmam_core import catalogue, fit, load_assessment
from marmam_core.advice.uncertainty import log_sd
from marmam_core.beluga.assessment import BelugaAssessment
from marmam_core.beluga.folder import PrintedSurvey, rescaled_surveys
from marmam_core.beluga.hunt import FIRST_CATCH_YEAR
from marmam_core.beluga.projection import compare
from marmam_core.beluga.records import Catch, Temperature, YoungSummary
from marmam_core.beluga.scenario import FULL_TRAJECTORIES, Scenario
from marmam_core.beluga.stock import BelugaStock
from marmam_core.stocks.assessment import Assessment
from marmam_core.tables.folder import CsvRow, read_rows

BELUGA = "st-lawrence-beluga"
TEMPERATURES, SURVEYS = "yearly_temperature.csv", "photo_surveys_old_scale_1988_2009.csv"
CATCHES = "catches_1912_1959.csv"
CV_OF_1990 = 0.5
# The paper rejects the survey of 1988, for its design.
FIRST_SURVEY = 1990
# The file gives no sample sizes. This is assumed, from the two that are in print: 284 and 311.
COUNTED = 300
# Assumed, a year. The paper's text gives at least 20 from 1960 on, and adds 5 lost. Nothing is known of 1866-1911, so
# two levels far apart show what depends on those years.
LATE_CATCH, EARLY_CATCHES = 25, (0, 300)


class OldSurvey(CsvRow):
    year: int
    estimate: float
    se: float
    proportion_young: float


def cases(stock: BelugaStock, folder: Path) -> dict[str, dict[str, Any]]:
    """What each refit changes in the shipped stock."""
    old = [row for row in read_rows(folder / SURVEYS, OldSurvey) if row.year >= FIRST_SURVEY]
    printed = [PrintedSurvey(**dict(row), method="photo", basis="previous_photo") for row in old]
    others = [each for each in stock.surveys if each.method != "photo" or each.year > old[-1].year]
    surveys = {"surveys": rescaled_surveys(printed, catalogue.stock_folder(BELUGA)) + others, "has_full_surveys": True}
    young = [
        YoungSummary(years=(row.year,), low=row.proportion_young, high=row.proportion_young, counted=COUNTED)
        for row in old
    ]
    temperatures = {"temperatures": read_rows(folder / TEMPERATURES, Temperature)}
    hunts = {f"catches-{early}": {"catches": padded_catches(stock, folder, early)} for early in EARLY_CATCHES}
    vague = stock.stand_ins.early_survey.replace(spread=log_sd(CV_OF_1990))
    return {
        "vague-1990": {"stand_ins": stock.stand_ins.replace(early_survey=vague)},
        "temperature": temperatures,
        "surveys": surveys,
        "all": surveys | temperatures | {"young_summaries": young},
        **hunts,
    }


def padded_catches(stock: BelugaStock, folder: Path, early: float) -> list[Catch]:
    known = read_rows(folder / CATCHES, Catch)
    before = [Catch(year=year, removals=early) for year in range(FIRST_CATCH_YEAR, known[0].year)]
    after = [Catch(year=year, removals=LATE_CATCH) for year in range(known[-1].year + 1, stock.first_year + 1)]
    return before + known + after


def print_row(name: str, fitted: Assessment) -> None:
    assert isinstance(fitted, BelugaAssessment)
    draws, warmed = fitted.posterior, compare(fitted, Scenario(1.0, trajectories=FULL_TRAJECTORIES))
    sizes = draws["final_abundance"].mean(), fitted.abundance.at(1990)[0], np.median(draws["carrying_capacity"])
    cells = [name, draws.diagnostics.reliable, *(f"{each:,.0f}" for each in sizes), f"{fitted.limit.pbr:.1f}"]
    cells += [f"{draws['temperature_effect'].mean():.2f}", f"{warmed.baseline.outcome.mean_final_abundance:,.0f}"]
    cells += [f"{warmed.baseline.outcome.probability_above_limit:.0%}", f"{warmed.change:.0%}"]
    cells += [f"{np.median(draws[name]):,.0f}" for name in ("historical_capacity", "initial_abundance")]
    cells += [f"{np.median(draws['crowding_rise']):.2f}"]
    print(f"| {' | '.join(map(str, cells))} |", "" if draws.diagnostics.reliable else draws.diagnostics, flush=True)


def main(folder: Path, chosen: list[str]) -> None:
    shipped = load_assessment(BELUGA)
    assert isinstance(shipped, BelugaAssessment)
    changes = cases(shipped.stock, folder)
    print(
        "| Inputs | Reliable | 2022 | 1990 | K | PBR | beta | Mean in 2122 | Above the limit | At +1 °C | 1865 | 1979 | θ |"
    )
    print_row("shipped", shipped)
    for name in chosen or changes:
        print_row(name, fit(shipped.stock.replace(**changes[name])))


if __name__ == "__main__":
    main(Path(sys.argv[1]), sys.argv[2:])
