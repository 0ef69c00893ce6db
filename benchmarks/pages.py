"""In Chromium: first paint, each page's control-to-paint time, the drag, and the time from Refit to new advice."""

import statistics
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

from playwright.sync_api import Page, expect, sync_playwright

from benchmarks.measure import report
from benchmarks.server import STREAMLIT, chromium_path, running_server

EMPTY_PAGE = "import streamlit as st\nst.write(st.slider('Value', 0, 100, 10))\n"
MOVES = 7
QUIET_MS = 500
# From the last key or click to the frame after the last change in what the page says or draws.
WATCH = """() => {
  window.timing = {};
  for (const kind of ["keydown", "pointerdown"]) addEventListener(kind, () => (timing = { start: performance.now() }), true);
  const drawn = ["d", "points"];
  const matters = (change) => change.type !== "attributes" || change.oldValue !== change.target.getAttribute(change.attributeName);
  new MutationObserver((changes) => {
    if (changes.some(matters)) requestAnimationFrame(() => setTimeout(() => { timing.last = performance.now(); timing.first ??= timing.last; }));
  }).observe(document.querySelector("[data-testid=stMain]"),
    { subtree: true, childList: true, characterData: true, attributeFilter: drawn, attributeOldValue: true });
}"""
SETTLED = f"""() => timing.last && performance.now() - timing.last > {QUIET_MS}
  && document.querySelector("[data-testid=stApp]").dataset.testScriptState === "notRunning" """

Move = Callable[[Page, int], None]


def nudge(name: str) -> Move:
    return lambda page, _: page.get_by_role("slider", name=name).first.press("ArrowRight")


def click(text: str) -> Move:
    return lambda page, _: page.get_by_text(text, exact=True).click()


def alternate(*texts: str) -> Move:
    return lambda page, move: page.get_by_role("radiogroup").get_by_text(texts[move % len(texts)]).first.click()


# The link, the control, and the target ratio.
CONTROLS: dict[str, tuple[str, Move, int]] = {
    "Harvest: catch": ("harvest", nudge("Landed catch"), 2),
    "Harvest: horizon": ("harvest", nudge("Years ahead"), 2),
    "Risk": ("risk", nudge("Accepted chance"), 2),
    "PBR": ("pbr?recovery_factor=0.3", nudge("Recovery factor"), 2),
    "Home": ("", alternate("70% and 30% of the largest", "80% and 40% of the most productive abundance"), 3),
    "Compare": ("compare", nudge("Years ahead"), 3),
    "Shared quotas": ("quotas", nudge("Chance that each stock"), 3),
    "Beluga": ("beluga", nudge("arming"), 3),
    "Extinction risk": ("viability", nudge(""), 3),
    "Refit": ("refit", click("Estimate one error for all surveys"), 3),
    "Your data": ("data", alternate("Paste", "Upload"), 3),
    "Trust": ("trust", alternate("Survey residuals", "Kobe plot"), 3),
    "Evidence": ("evidence", alternate("Français", "English"), 3),
    "Glossary": ("glossary", alternate("Français", "English"), 3),
}


def timings(page: Page, url: str, move: Move) -> list[dict[str, float]]:
    page.goto(url)
    page.get_by_test_id("stElementContainer").first.wait_for(state="attached")
    page.evaluate(WATCH)
    page.wait_for_timeout(1500)
    expect(page.get_by_test_id("stApp")).to_have_attribute("data-test-script-state", "notRunning", timeout=120_000)
    found = []
    for number in range(MOVES):
        move(page, number)
        page.wait_for_function(SETTLED, polling=100)
        found.append(page.evaluate("timing"))
    return found[1:]


def median_ms(found: list[dict[str, float]], until: str = "last") -> float:
    return statistics.median(each[until] - each["start"] for each in found)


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


def refits(page: Page, address: str, stock: str) -> None:
    def click_to_advice() -> float:
        page.wait_for_timeout(1200)
        expect(page.get_by_text("The fit has finished")).to_have_count(0)
        start = time.perf_counter()
        page.get_by_role("button", name="Refit").click()
        page.wait_for_function(
            """() => document.querySelector(".st-key-result")?.innerText.includes("has finished")
            && document.querySelector(".marmam-answer") && !document.body.innerText.includes("have changed since")""",
            polling=20,
            timeout=120_000,
        )
        return time.perf_counter() - start

    def enter(label: str, value: float) -> None:
        box = page.get_by_role("spinbutton", name=label, exact=True).last
        box.fill(str(value))
        box.press("Enter")
        page.wait_for_timeout(700)

    page.goto(f"{address}/refit?stock={stock}")
    click_to_advice()
    page.get_by_role("button", name="Add a survey").click()
    page.wait_for_timeout(1000)
    enter("Animals", 12_000)
    enter("CV", 0.3)
    report(f"Refit click to advice, survey added: {stock}", click_to_advice(), "s", under=2)
    page.get_by_role("tab", name="Priors").click()
    enter("Second shape (beta)", 6)
    report(f"Refit click to advice, prior changed: {stock}", click_to_advice(), "s", under=2)


if __name__ == "__main__":
    with sync_playwright() as playwright, tempfile.TemporaryDirectory() as folder:
        browser = playwright.chromium.launch(executable_path=chromium_path())
        tab = browser.new_page(viewport={"width": 1400, "height": 1000}, locale="en-CA")
        tab.on("dialog", lambda dialog: dialog.accept())
        Path(folder, "empty.py").write_text(EMPTY_PAGE)
        quiet = ("--server.address", "localhost", "--browser.gatherUsageStats", "false", "--server.port")
        with running_server((*STREAMLIT, "empty.py", *quiet), Path(folder)) as (url, _):
            empty = median_ms(timings(tab, url, nudge("Value")))
        report("Empty Streamlit slider page", empty, "ms")
        started = time.perf_counter()
        with running_server((sys.executable, "-m", "marmam_ui.cli.main", "serve", "--port")) as (url, _):
            tab.goto(url)
            tab.wait_for_function("document.querySelector('.marmam-figures .value')", polling=20)
            report("First TALC on screen, from starting `marmam serve`", time.perf_counter() - started, "s", under=4)
            for title, (link, control, target) in CONTROLS.items():
                took = median_ms(timings(tab, f"{url}/{link}", control))
                report(f"{title} ({took:.0f} ms)", took / empty, "×", under=target)
            drag(tab, url)
            refits(tab, url, "northern-hudson-bay-narwhal")
            refits(tab, url, "hudson-bay-davis-strait-walrus")
