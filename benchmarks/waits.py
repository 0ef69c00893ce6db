"""In Chromium: from starting the server to the first TALC, and from a click on Refit to the new advice."""

import compileall
import statistics
import time

from playwright.sync_api import Browser, Page, expect

from benchmarks.browser import chromium, new_tab
from benchmarks.measure import report
from benchmarks.server import ROOT, SERVE, running_server
from marmam_core.seasons import today

REPEATS = 5
NEW_ADVICE = """() => document.querySelector(".st-key-result")?.innerText.includes("has finished")
  && document.querySelector(".marmam-answer") && !document.body.innerText.includes("not yet fitted")"""


def report_times(name: str, times: list[float], target: float) -> None:
    report(f"{name} ({min(times):.1f} to {max(times):.1f})", statistics.median(times), "s", under=target)


def first_paint(browser: Browser) -> float:
    """In a tab with nothing cached."""
    with new_tab(browser) as tab:
        start = time.perf_counter()
        with running_server(SERVE) as (address, _):
            tab.goto(address)
            tab.wait_for_function("document.querySelector('.marmam-card .value')", polling=20)
            return time.perf_counter() - start


def refits(page: Page, address: str, stock: str) -> None:
    def enter(label: str, value: float) -> None:
        box = page.get_by_role("textbox", name=label).last
        box.fill(str(value))
        page.get_by_role("button", name="Save", exact=True).click()
        page.wait_for_timeout(1000)

    def click_to_advice(label: str, value: float) -> float:
        enter(label, value)
        expect(page.get_by_text("The fit has finished")).to_have_count(0)
        page.evaluate("addEventListener('pointerdown', () => (window.clicked = performance.now()), true)")
        page.get_by_role("button", name="Refit").click()
        shown = page.wait_for_function(f"({NEW_ADVICE})() && performance.now() - clicked", polling=20, timeout=120_000)
        return float(shown.json_value() / 1000)

    page.goto(f"{address}/refit?stock={stock}")
    page.get_by_role("tab", name="Priors").click()
    click_to_advice("Random seed", 1)  # warms the worker
    page.get_by_role("tab", name="Surveys").click()
    page.get_by_role("button", name="Add a survey").click()
    page.keyboard.type(str(today().year))
    page.get_by_role("textbox", name="CV").last.fill("0.3")
    added = [click_to_advice("Estimate", 12_000 - 1000 * number) for number in range(REPEATS)]
    report_times(f"Survey added: {stock}", added, 2)
    page.get_by_role("tab", name="Priors").click()
    changed = [click_to_advice("Second shape (beta)", 5 + number) for number in range(REPEATS)]
    report_times(f"Then a prior changed: {stock}", changed, 2)


if __name__ == "__main__":
    for package in ("marmam_core", "marmam_ui"):
        compileall.compile_dir(ROOT / package, quiet=1)  # as an install or any earlier run does
    with chromium() as opened:
        report_times("First TALC, from starting `marmam serve`", [first_paint(opened) for _ in range(REPEATS)], 4)
        with running_server(SERVE) as (url, _):
            for stock_id in ("northern-hudson-bay-narwhal", "hudson-bay-davis-strait-walrus"):
                refits(new_tab(opened), url, stock_id)
