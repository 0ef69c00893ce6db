"""In Chromium: each page's control-to-paint time, and the harvest slider's drag.

python -m benchmarks.pages [WORD ...]      only the controls whose title holds one of the words
"""

import statistics
import sys
from collections.abc import Callable
from datetime import date
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import psutil
from playwright.sync_api import Page

from benchmarks.browser import Move, Profile, WatchedPage, chromium, new_tab
from benchmarks.measure import report
from benchmarks.server import SERVE, running_server
from marmam_core import load_stock
from marmam_core.management.book import AdviceThen, Decision, Landing
from marmam_core.production.stock import ProductionStock
from marmam_core.records import home
from marmam_core.records.library import Library, empty_record
from marmam_core.records.store import Store
from marmam_core.seasons import today

# The first move loads what the page has yet to load, and is not counted.
MOVES = 12


def nudge(name: str) -> Move:
    return lambda page, _: page.get_by_role("slider", name=name).first.press("ArrowRight")


def alternate(*texts: str) -> Move:
    return lambda page, move: page.get_by_role("radiogroup").get_by_text(texts[move % len(texts)]).first.click()


def retype(name: str, first: int, saves: bool = False) -> Move:
    def move(page: Page, number: int) -> None:
        box = page.get_by_role("textbox", name=name)
        box.fill(str(first + number))
        page.wait_for_timeout(100)
        page.get_by_role("button", name="Save", exact=True).click() if saves else box.press("Enter")

    return move


def add_a_landing(page: Page, number: int) -> None:
    page.get_by_role("group", name="A landing").get_by_label("Community").select_option(f"Community {number}")
    page.get_by_role("button", name="Add the landing").click()


def large_book(folder: Path) -> str:
    """Keep a record with 100 communities and 50 seasons, each with a decision and a landing for each. Return its id."""
    stock, years = load_stock("northern-hudson-bay-narwhal"), range(today().year - 49, today().year + 1)
    tags = {f"Community {number}": 2 for number in range(100)}
    terms: dict[str, Any] = {"date": today(), "limit": 200, "tags": tags, "carry_over": "one-year"}
    record = empty_record(stock.info).with_book(
        decisions=[
            Decision(first_season=year, last_season=year, advice=AdviceThen(season=year), **terms) for year in years
        ],
        landings=[Landing(year, date(year, 1, 1), name, 1) for year in years for name in tags],
    )
    assert isinstance(stock, ProductionStock)
    record = record.with_community_catches(stock, {year: dict.fromkeys(tags, 1) for year in years[:-1]})
    return Library(Store(folder / home.STORE_FILE, 10**9), "benchmark").add(record, None).id


# The link and the control. A slider never returns to a value, so no result comes from a cache.
CONTROLS: dict[str, tuple[str, Move]] = {
    "Harvest: catch": ("harvest", nudge("Landed catch")),
    "Harvest: horizon": ("harvest", nudge("Years ahead")),
    "Data and refit: saving a catch": ("refit", retype("Total landed, 2019", 90, saves=True)),
    "Probability of decline: risk": ("risk", nudge("Chance wanted")),
    "Probability of decline: horizon": ("risk", nudge("Years ahead")),
    "PBR calculator": ("pbr?recovery_factor=0.3", nudge("Recovery factor")),
    "One stock": ("stock", alternate("70% and 30% of the largest", "80% and 40% of the most productive abundance")),
    "Compare and decide": ("compare", nudge("Years ahead")),
    "Looking ahead: years between surveys": ("ahead", nudge("Years between surveys")),
    "Looking ahead: a count": ("ahead?ask=survey", nudge("Animals counted")),
    "Shared quotas: chance": ("quotas", nudge("Chance that each stock")),
    "Shared quotas: a quota": ("quotas", retype("Qaanaaq, Summer", 150)),
    "Beluga scenarios": ("beluga", nudge("arming")),
    "Extinction risk: mortality": ("viability", nudge("Unobserved mortality")),
    "Extinction risk: bycatch": ("viability", nudge("Future bycatch, as a multiple")),
    "A new stock": ("data", alternate("Français", "English")),
    "Advice": ("advice", alternate("Français", "English")),
    "This season: adding a landing, large book": ("season?rev={large}", add_a_landing),
    "Advice, large book": ("advice?rev={large}", alternate("Français", "English")),
    "Compare and decide, large book": ("compare?rev={large}", nudge("Years ahead")),
    "Can it be trusted?": ("trust", alternate("Survey residuals", "Kobe plot")),
    "Record and history": ("record", alternate("Français", "English")),
    "Evidence": ("evidence", alternate("Français", "English")),
    "Glossary": ("glossary", alternate("Français", "English")),
}


def cpu_clock(process_id: int) -> Callable[[], float]:
    return lambda: float(sum(psutil.Process(process_id).cpu_times()[:2]))


def drag(page: Page, address: str) -> None:
    page.goto(f"{address}/harvest?years=50")
    page.wait_for_function("window.marmamLive?.grid")
    report("Grid for 50 years", page.evaluate("JSON.stringify(marmamLive.grid).length") / 1000, "kB", under=300)
    page.evaluate(
        """() => { window.lags = []; addEventListener("input", (event) => requestAnimationFrame(() =>
        setTimeout(() => lags.push(performance.now() - event.timeStamp))), true) }"""
    )
    box = page.get_by_role("slider", name="Landed catch").bounding_box()
    assert box
    page.mouse.move(box["x"] + 20, box["y"] + box["height"] / 2)
    page.mouse.down()
    page.mouse.move(box["x"] + box["width"] - 20, box["y"] + box["height"] / 2, steps=100)
    report("Drag to paint, 95th percentile", statistics.quantiles(page.evaluate("lags"), n=20)[-1], "ms", under=50)
    page.mouse.up()


def main(words: list[str]) -> None:
    with (
        TemporaryDirectory() as folder,
        chromium() as browser,
        running_server(SERVE, MARMAM_HOME=folder) as (address, server),
    ):
        large = large_book(Path(folder))
        for title, (link, move) in CONTROLS.items():
            if not words or any(word.lower() in title.lower() for word in words):
                page = WatchedPage(browser, f"{address}/{link.format(large=large)}", cpu_clock(server.pid))
                taken = Profile.median([page.time(move, number) for number in range(MOVES)][1:])
                page.tab.close()
                report(
                    f"{title:<36}server {taken.server_cpu:.0f}, browser {taken.browser_busy:.0f}",
                    taken.paint,
                    "ms",
                    under=500,
                )
        if not words:
            drag(new_tab(browser), address)


if __name__ == "__main__":
    main(sys.argv[1:])
