"""The server's memory while a viewer opens every page for every stock."""

from benchmarks.browser import chromium
from benchmarks.measure import megabytes, report
from benchmarks.server import ROOT, running_server
from marmam_core import stock_ids

if __name__ == "__main__":
    with chromium() as browser, running_server() as (address, server):
        page, peak = browser.new_page(), 0.0
        for script in sorted(ROOT.glob("pages/*.py")):
            for stock in stock_ids():
                page.goto(f"{address}/{script.stem.removeprefix('stocks')}?stock={stock}&lang=en")
                page.get_by_text("It is not official advice").wait_for()
                peak = max(peak, megabytes(server.pid))
        report("Server memory while browsing, highest after any page", peak, "MB", under=400)
