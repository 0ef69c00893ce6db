"""A made-up stock with 30 hunts: its fit, and the planner's edit and search, in the engine and in Chromium."""

from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

from benchmarks.browser import Profile, WatchedPage, chromium
from benchmarks.measure import report, seconds
from benchmarks.pages import MOVES, cpu_clock, nudge, retype
from benchmarks.server import SERVE, running_server
from marmam_core import Hunt, example, find_plan, fit, new_stock, read_surveys, saving
from marmam_core.production.stock import ProductionStock
from marmam_core.records import archive, home
from marmam_core.records.library import Library
from marmam_core.records.store import Store
from marmam_core.tables.catches import Catches

HUNTS = 30


def thirty_hunts() -> ProductionStock:
    rng = np.random.default_rng(0)
    hunts = [Hunt(name=f"Hunt {at}", share=share, se=0.04) for at, share in enumerate(rng.uniform(0.05, 0.6, HUNTS))]
    years: dict[int, dict[tuple[str, ...], float]] = {
        year: {(hunt.name,): float(rng.poisson(11)) for hunt in hunts} for year in range(1985, 2027)
    }
    catches = Catches({year: sum(own.values()) for year, own in years.items()}, by_community=years)
    return new_stock("Thirty hunts", "cetacean", catches, read_surveys(example.tables()["surveys"]), hunts=hunts)


def main() -> None:
    fitted = fit(stock := thirty_hunts())
    report("Fit, warm", seconds(lambda: fit(stock)), "s")
    report("Fit, warm, with the shares held at their means", _warm_fit(stock.replace(hunts=(), landed_by_hunt=())), "s")
    for chance in (None, 0.8):
        search = partial(find_plan, fitted, limit=60, chance=chance)
        report(f"Search, with a chance of {chance}", seconds(search, 5), "s", under=1)
    with TemporaryDirectory() as folder, chromium() as browser:
        opened = archive.from_bytes(saving.to_bytes(fitted), "thirty")
        library = Library(Store(Path(folder) / home.STORE_FILE, 10**9), "benchmark")
        planner = f"plan?rev={library.add(opened.record, None, opened.files).id}"
        controls = {
            "Baseline: a quota of Shared quotas": ("quotas", retype("Qaanaaq, Summer", 150), None),
            "Planner: an edit": (planner, retype("Hunt 3, Landed", 20), 500),
            "Planner: a search": (f"{planner}&sure=0.8", retype("Most from this stock", 40), 1000),
            "Planner: the horizon": (planner, nudge("Years ahead"), None),
        }
        with running_server(SERVE, MARMAM_HOME=folder) as (address, server):
            for title, (link, move, target) in controls.items():
                page = WatchedPage(browser, f"{address}/{link}", cpu_clock(server.pid))
                taken = Profile.median([page.time(move, number) for number in range(MOVES)][1:])
                page.tab.close()
                report(f"{title:<40}server {taken.server_cpu:.0f}", taken.paint, "ms", under=target)


def _warm_fit(stock: ProductionStock) -> float:
    fit(stock)
    return seconds(lambda: fit(stock))


if __name__ == "__main__":
    main()
