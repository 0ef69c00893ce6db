"""A moved control of the extinction risk page, at 5,000 draws, and the checks against the report."""

from dataclasses import replace
from functools import partial
from typing import Any

from benchmarks.measure import report, seconds
from marmam_core import load_assessment, validate
from marmam_core.viability.assessment import ViabilityAssessment
from marmam_ui.viability.charts.outcome import critical_chart, extinction_chart, trajectory_chart
from marmam_ui.viability.wording import method
from marmam_ui.viability.wording import outcome as wording

SHARK = "atlantic-basking-shark"


def recompute(assessment: ViabilityAssessment, changes: list[dict[str, Any]], charts: bool = False) -> None:
    """Every figure on the page, for the next of `changes`. Each is new, so no cache holds its result."""
    outcome = assessment.outcome(replace(assessment.stock.base, draws=5000, **changes.pop()))
    for part in (wording.results_table, wording.decline_sentence, wording.critical_sentence):
        part(outcome)
    for table in (method.switches_table, method.parameter_table):
        table(outcome)
    for chart in (critical_chart, extinction_chart, trajectory_chart) if charts else ():
        chart(outcome)


if __name__ == "__main__":
    shark = load_assessment(SHARK)
    assert isinstance(shark, ViabilityAssessment)
    report("Viability: the first result, with nothing cached", seconds(partial(recompute, shark, [{}])), "s")
    steps, ranges = range(1, 8), shark.stock.ranges
    moves: dict[str, list[dict[str, Any]]] = {
        "unobserved mortality": [{"extra_mortality": step / 300} for step in steps],
        "yearly variability": [{"sigma": step / 100} for step in steps],
        "extinction threshold": [{"threshold": 40 * step} for step in steps],
        "bycatch period": [{"bycatch_from": 1992 + step} for step in steps],
        "bycatch multiplier": [{"bycatch_multiplier": step / 10} for step in steps],
        "life-history range": [{"ranges": ranges.replace(max_age=(40 + step, 60))} for step in steps],
    }
    for name, changes in moves.items():
        took = seconds(partial(recompute, shark, changes), len(changes))
        report(f"Viability, 5,000 draws: move the {name}", took, "s", under=0.3)
    slowest = [{"bycatch_multiplier": step / 11} for step in steps]
    took = seconds(partial(recompute, shark, slowest, True), len(slowest))
    report("Viability: move the bycatch multiplier, and build the charts", took, "s")
    took = sum(seconds(partial(shark.grid, reading)) for reading in shark.stock.readings)
    report("Viability: both grids of 48 scenarios, once for a server", took, "s")
    report("Viability: validate, 20,000 draws", seconds(lambda: validate(SHARK)), "s")
