"""A Chromium tab, and the time that a page takes to answer a key or a click."""

import statistics
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import NamedTuple

from playwright.sync_api import Browser, Page, expect, sync_playwright

from benchmarks.server import chromium_path

QUIET_MS = 400
# From the last key or click to the frame after the last change in what the page says or draws.
WATCH = """() => {
  window.timing = {};
  for (const kind of ["keydown", "pointerdown"]) addEventListener(kind, () => (timing = { start: performance.now() }), true);
  const drawn = ["d", "points"];
  const matters = (change) => change.type !== "attributes" || change.oldValue !== change.target.getAttribute(change.attributeName);
  new MutationObserver((changes) => {
    if (changes.some(matters)) requestAnimationFrame(() => setTimeout(() => (timing.last = performance.now())));
  }).observe(document.querySelector("[data-testid=stMain]"),
    { subtree: true, childList: true, characterData: true, attributeFilter: drawn, attributeOldValue: true });
}"""
SETTLED = f"""() => timing.last && performance.now() - timing.last > {QUIET_MS}
  && document.querySelector("[data-testid=stApp]").dataset.testScriptState === "notRunning" """

# Takes the number of the move.
Move = Callable[[Page, int], None]


class Profile(NamedTuple):
    """Milliseconds. The server and the browser work side by side, so their times do not add up to the first."""

    paint: float
    server_cpu: float
    browser_busy: float

    @classmethod
    def median(cls, profiles: Sequence["Profile"]) -> "Profile":
        return cls(*map(statistics.median, zip(*profiles, strict=True)))


@contextmanager
def chromium() -> Iterator[Browser]:
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium_path())


def new_tab(browser: Browser) -> Page:
    tab = browser.new_page(viewport={"width": 1400, "height": 1000}, locale="en-CA")
    tab.on("dialog", lambda dialog: dialog.accept())
    return tab


class WatchedPage:
    def __init__(self, browser: Browser, url: str, server_seconds: Callable[[], float]) -> None:
        self.tab, self.server_seconds = new_tab(browser), server_seconds
        self.tools = self.tab.context.new_cdp_session(self.tab)
        self.tools.send("Performance.enable")
        self.tab.goto(url)
        self.tab.get_by_test_id("stElementContainer").first.wait_for(state="attached")
        self.tab.evaluate(WATCH)
        self.tab.wait_for_timeout(1500)
        expect(self.tab.get_by_test_id("stApp")).to_have_attribute(
            "data-test-script-state", "notRunning", timeout=120_000
        )

    def time(self, move: Move, number: int) -> Profile:
        before = self._clocks()
        move(self.tab, number)
        self.tab.wait_for_function(SETTLED, polling=100)
        timing = self.tab.evaluate("timing")
        server, browser = (1000 * (now - then) for now, then in zip(self._clocks(), before, strict=True))
        return Profile(timing["last"] - timing["start"], server, browser)

    def _clocks(self) -> tuple[float, float]:
        metrics = {each["name"]: each["value"] for each in self.tools.send("Performance.getMetrics")["metrics"]}
        return self.server_seconds(), metrics["TaskDuration"]
