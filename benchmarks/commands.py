"""Two commands against the bare imports that they could not beat by much."""

import statistics
import subprocess
import sys

from benchmarks.measure import report
from benchmarks.production import NARWHAL, WALRUS
from benchmarks.timing import Cost, Stopwatch

REPEATS = 3
MARMAM = ("-m", "marmam_ui.cli.main")


def run(arguments: tuple[str, ...]) -> Cost:
    watch = Stopwatch()
    subprocess.run([sys.executable, *arguments], check=True, capture_output=True)
    return watch.read()


def compare(command: str, imports: str, limit: float) -> None:
    lines = [("-c", f"import {imports}"), (*MARMAM, command, NARWHAL), (*MARMAM, command, WALRUS)]
    # In turns, so that a change in load falls on all alike. The first turn fills the caches and is not counted.
    turns = [[run(line) for line in lines] for _ in range(1 + REPEATS)][1:]
    bare, *costs = (Cost(*map(statistics.median, zip(*own, strict=True))) for own in zip(*turns, strict=True))
    print(f"import {imports}: {bare}")
    for stock, cost in zip(("narwhal", "walrus"), costs, strict=True):
        print(f"marmam {command}, {stock}: {cost}")
        report("  ratio by wall", cost.wall / bare.wall, "times", under=limit)
        report("  ratio by CPU", cost.cpu / bare.cpu, "times")


if __name__ == "__main__":
    compare("fit", "numpyro", 4)
    compare("talc", "pandas, scipy.stats", 1)
