"""How far the beluga's results move with a real temperature series, and with the 1990 survey's own CV.

python -m benchmarks.beluga_inputs FOLDER

The folder has `yearly_temperature.csv`, which is not part of the project.
"""

import sys
from pathlib import Path

import numpy as np

from marmam_core import fit, load_assessment
from marmam_core.advice.uncertainty import log_sd
from marmam_core.beluga.assessment import BelugaAssessment
from marmam_core.beluga.projection import compare
from marmam_core.beluga.records import Temperature
from marmam_core.beluga.scenario import FULL_TRAJECTORIES, Scenario
from marmam_core.stocks.assessment import Assessment

CV_OF_1990 = 0.5


def print_row(name: str, fitted: Assessment) -> None:
    assert isinstance(fitted, BelugaAssessment)
    draws, warmed = fitted.posterior, compare(fitted, Scenario(1.0, trajectories=FULL_TRAJECTORIES))
    sizes = draws["final_abundance"].mean(), fitted.abundance.at(1990)[0], np.median(draws["carrying_capacity"])
    cells = [name, draws.diagnostics.reliable, *(f"{each:,.0f}" for each in sizes), f"{fitted.limit.pbr:.1f}"]
    cells += [f"{draws['temperature_effect'].mean():.2f}", f"{warmed.baseline.outcome.mean_final_abundance:,.0f}"]
    cells += [f"{warmed.baseline.outcome.probability_above_limit:.0%}", f"{warmed.change:.0%}"]
    print(f"| {' | '.join(map(str, cells))} |", flush=True)


def main(folder: Path) -> None:
    shipped = load_assessment("st-lawrence-beluga")
    assert isinstance(shipped, BelugaAssessment)
    stock, rows = shipped.stock, np.loadtxt(folder / "yearly_temperature.csv", delimiter=",", skiprows=1).tolist()
    vague = stock.stand_ins.replace(early_survey=stock.stand_ins.early_survey.replace(spread=log_sd(CV_OF_1990)))
    temperatures = [Temperature(year=int(year), temperature_c=degrees) for year, degrees in rows]
    print("| Inputs | Reliable | 2022 | 1990 | K | PBR | beta | Mean in 2122 | Above the limit then | At +1 °C |")
    print_row("Shipped", shipped)
    print_row("1990 at a CV of 0.5", fit(stock.replace(stand_ins=vague)))
    print_row("Yearly temperatures", fit(stock.replace(temperatures=temperatures)))


if __name__ == "__main__":
    main(Path(sys.argv[1]))
