"""How soon a published site shows a limit on a satellite link: `python -m benchmarks.published_site`."""

import os
import queue
import socket
import statistics
import tempfile
import time
from contextlib import suppress
from pathlib import Path

from playwright.sync_api import sync_playwright

from benchmarks.link import Link
from benchmarks.measure import report, seconds
from benchmarks.server import chromium_path, running_server
from benchmarks.static_host import static_host
from marmam_ui.publishing.site import publish

ROUND_TRIP_SECONDS, BYTES_A_SECOND, PACKET_BYTES = 0.6, 256_000 / 8, 1400
TARGET_SECONDS, TARGET_KILOBYTES, REPEATS = 2, 100, 5
LIMIT = ".marmam-one .value"
# The first frame that has a limit in it, in milliseconds since the visit began.
WATCH = f"""const look = () => document.querySelector("{LIMIT}")?.textContent
  ? setTimeout(() => (document.body.dataset.shownAt = performance.now())) : requestAnimationFrame(look);
requestAnimationFrame(look);"""


class SatelliteLink(Link):
    """A steady link, whose connections share its speed. Unlike Chromium's own throttling, it charges for handshakes."""

    _free_at = 0.0

    def _read(self, source: socket.socket, under_way: "queue.SimpleQueue[tuple[float, bytes]]", counts: bool) -> None:
        connected = time.monotonic() + ROUND_TRIP_SECONDS  # TCP's handshake, which loopback does at once
        with suppress(OSError):
            while data := source.recv(PACKET_BYTES):
                sent = max(time.monotonic(), connected)
                if counts:  # towards the browser
                    sent = self._free_at = max(sent, self._free_at) + len(data) / BYTES_A_SECOND
                under_way.put((sent + ROUND_TRIP_SECONDS / 2, data))
        under_way.put((0, b""))


def first_visit(address: str, path: str, pays_handshakes: bool = True) -> float:
    """Return the seconds until a browser with an empty cache shows a limit. Without handshakes, Chromium throttles."""
    with SatelliteLink(address) as link, sync_playwright() as playwright:
        # Playwright's own way round a self-signed certificate would connect twice.
        browser = playwright.chromium.launch(executable_path=chromium_path(), args=["--ignore-certificate-errors"])
        page = browser.new_page(viewport={"width": 390, "height": 844})
        page.add_init_script(WATCH)
        if pays_handshakes:
            address = link.address.replace("http", address.partition(":")[0])
        else:
            speeds = dict.fromkeys(("downloadThroughput", "uploadThroughput"), BYTES_A_SECOND)
            tools = page.context.new_cdp_session(page)
            tools.send("Network.enable")
            tools.send(
                "Network.emulateNetworkConditions", {"offline": False, "latency": 1000 * ROUND_TRIP_SECONDS} | speeds
            )
        page.goto(f"{address}/{path}", wait_until="commit")
        shown_at = page.locator("body[data-shown-at]").get_attribute("data-shown-at", timeout=300_000)
        return float(str(shown_at)) / 1000


def main() -> None:
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        os.environ["MARMAM_HOME"] = str(folder / "home")
        report("Publish the shipped stocks", seconds(lambda: publish(folder / "site")), "s")
        sizes = {each.name: each.stat().st_size / 1000 for each in (folder / "site").iterdir()}
        report("The first page", sizes["index.html"], "kB", under=TARGET_KILOBYTES)
        report("All pages, which are kept for use with no signal", sum(sizes[x] for x in sizes if ".html" in x), "kB")
        report("The whole site", sum(sizes.values()), "kB")
        (folder / "bare.html").write_text('<p class="marmam-one"><b class="value">149</b></p>', encoding="utf-8")
        for name in ("Throttled", "HTTP", "HTTPS"):
            with static_host(folder, is_secure=name == "HTTPS") as address:
                bare, site = (
                    statistics.median(first_visit(address, path, name != "Throttled") for _visit in range(REPEATS))
                    for path in ("bare.html", "site/")
                )
            report(f"{name}: a page of one number (baseline)", bare, "s")
            report(f"{name}: a limit on the site's first page", site, "s", under=TARGET_SECONDS)
    with running_server() as (address, _process):
        report("HTTP: a limit on the dashboard's home page (baseline)", first_visit(address, ""), "s")


if __name__ == "__main__":
    main()
