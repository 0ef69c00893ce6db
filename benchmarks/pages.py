"""In Chromium: each page's control-to-paint time against an empty page's, and the harvest slider's drag.

python -m benchmarks.pages [WORD ...]      only the controls whose title holds one of the words
"""

import statistics
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

import psutil
from playwright.sync_api import Page

from benchmarks.browser import Move, Profile, WatchedPage, chromium, new_tab
from benchmarks.measure import report
from benchmarks.server import SERVE, STREAMLIT, running_server

EMPTY_PAGE = "import streamlit as st\nst.write(st.slider('Value', 0, 100, 10))\n"
EMPTY_SERVER = (
    *STREAMLIT,
    "empty.py",
    "--server.address=localhost",
    "--browser.gatherUsageStats=false",
    "--server.port",
)
# The first move loads what the page has yet to load, and is not counted.
MOVES = 12


def nudge(name: str) -> Move:
    return lambda page, _: page.get_by_role("slider", name=name).first.press("ArrowRight")


def click(text: str) -> Move:
    return lambda page, _: page.get_by_text(text, exact=True).click()


def alternate(*texts: str) -> Move:
    return lambda page, move: page.get_by_role("radiogroup").get_by_text(texts[move % len(texts)]).first.click()


def retype(name: str, first: int) -> Move:
    def move(page: Page, number: int) -> None:
        box = page.get_by_role("spinbutton", name=name)
        box.fill(str(first + number))
        page.wait_for_timeout(100)
        box.press("Enter")

    return move


# The link, the control, and the target ratio. A slider never returns to a value, so no result comes from a cache.
CONTROLS: dict[str, tuple[str, Move, int]] = {
    "Harvest: catch": ("harvest", nudge("Landed catch"), 2),
    "Harvest: horizon": ("harvest", nudge("Years ahead"), 2),
    "Probability of decline: risk": ("risk", nudge("Accepted chance"), 2),
    "Probability of decline: horizon": ("risk", nudge("Years ahead"), 2),
    "PBR calculator": ("pbr?recovery_factor=0.3", nudge("Recovery factor"), 2),
    "Stocks": ("", alternate("70% and 30% of the largest", "80% and 40% of the most productive abundance"), 3),
    "Compare options": ("compare", nudge("Years ahead"), 3),
    "Shared quotas: chance": ("quotas", nudge("Chance that each stock"), 3),
    "Shared quotas: a quota": ("quotas", retype("Qaanaaq (summer)", 150), 3),
    "Beluga scenarios": ("beluga", nudge("arming"), 3),
    "Extinction risk: mortality": ("viability", nudge("Unobserved mortality"), 3),
    "Extinction risk: bycatch": ("viability", nudge("Bycatch, as a multiple"), 3),
    "Refit": ("refit", click("Estimate one error for all surveys"), 3),
    "Your data": ("data", alternate("Paste", "Upload"), 3),
    "Can this fit be trusted?": ("trust", alternate("Survey residuals", "Kobe plot"), 3),
    "Evidence": ("evidence", alternate("Français", "English"), 3),
    "Glossary": ("glossary", alternate("Français", "English"), 3),
}


def cpu_clock(process_id: int) -> Callable[[], float]:
    return lambda: float(sum(psutil.Process(process_id).cpu_times()[:2]))


def compare(page: WatchedPage, move: Move, empty: WatchedPage) -> tuple[Profile, Profile]:
    """The two take turns, because a machine's speed drifts."""

    def to_and_fro(tab: Page, number: int) -> None:
        tab.get_by_role("slider").press("ArrowLeft" if number % 2 else "ArrowRight")

    own, baseline = zip(*((page.time(move, n), empty.time(to_and_fro, n)) for n in range(MOVES)), strict=True)
    return Profile.median(own[1:]), Profile.median(baseline[1:])


def drag(page: Page, address: str) -> None:
    page.goto(f"{address}/harvest?years=50")
    page.wait_for_function("window.marmamLive?.grid")
    report(
        "Grid for 50 years, sent once", page.evaluate("JSON.stringify(marmamLive.grid).length") / 1000, "kB", under=300
    )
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


def main(words: list[str], folder: Path) -> None:
    (folder / "empty.py").write_text(EMPTY_PAGE)
    with (
        chromium() as browser,
        running_server(EMPTY_SERVER, folder) as (empty_address, empty_server),
        running_server(SERVE) as (address, server),
    ):
        empty = WatchedPage(browser, empty_address, cpu_clock(empty_server.pid))
        for title, (link, move, target) in CONTROLS.items():
            if not words or any(word.lower() in title.lower() for word in words):
                page = WatchedPage(browser, f"{address}/{link}", cpu_clock(server.pid))
                own, baseline = compare(page, move, empty)
                page.tab.close()
                times = "{:.0f} ms, empty {:.0f}; server {:.0f}, browser {:.0f}".format(
                    own.paint, baseline.paint, *own[1:]
                )
                report(f"{title:<32}{times:<48}", own.paint / baseline.paint, "×", under=target)
        if not words:
            drag(new_tab(browser), address)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as temporary:
        main(sys.argv[1:], Path(temporary))
