"""What a first visit costs a satellite link, and what each kind of page adds to it.

python -m benchmarks.transfer
"""

from playwright.sync_api import Browser

from benchmarks.browser import chromium, new_tab
from benchmarks.link import Link
from benchmarks.measure import report
from benchmarks.server import APP, SERVE, running_server
from benchmarks.walk import at_rest


def megabytes(browser: Browser, address: str, page: str) -> tuple[float, float]:
    """Return all that the server sends for the home page with nothing cached, and then for another page."""
    with Link(address) as link, new_tab(browser) as tab:
        received = []
        for path in ("", page):
            tab.goto(f"{link.address}/{path}")
            at_rest(tab, 2000)
            received.append(link.bytes_received / 1e6)
    return received[0], received[1] - received[0]


def kilobytes_a_move(browser: Browser, address: str, page: str) -> float:
    """Return what the server sends when a page's first slider is moved."""
    with Link(address) as link, new_tab(browser) as tab:
        tab.goto(f"{link.address}/{page}")
        at_rest(tab, 2000)
        before = link.bytes_received
        tab.get_by_role("slider").first.press("ArrowLeft")
        at_rest(tab, 2000)
        return (link.bytes_received - before) / 1e3


def main() -> None:
    with chromium() as browser:
        for title, command in (("marmam serve", SERVE), ("Baseline: streamlit run app.py", APP)):
            with running_server(command) as (address, _server):
                first, quotas = megabytes(browser, address, "quotas")
                is_ours = command == SERVE
                report(f"{title}: first visit", first, "MB", **{"under": 1.5} if is_ours else {})
                report(f"{title}: Shared quotas", quotas, "MB", **{"under": 2} if is_ours else {})
                report(f"{title}: trying a catch", megabytes(browser, address, "harvest")[1], "MB")
                for page in ("harvest", "risk", "quotas") if is_ours else ():
                    report(f"{title}: a move on {page}", kilobytes_a_move(browser, address, page), "kB")


if __name__ == "__main__":
    main()
