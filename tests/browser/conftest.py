import os
from functools import cache

import pytest
from playwright.sync_api import expect

from benchmarks.browser import chromium
from benchmarks.server import chromium_path, running_server

# In milliseconds. A shorter wait finds failures sooner on a quick machine.
PATIENCE = int(os.environ.get("MARMAM_TEST_PATIENCE", 60_000))
expect.set_options(timeout=PATIENCE)
# An expander slides open for half a second. A test is quick enough to press a button in it that moves before the release.
EXPANDERS_OPEN_AT_ONCE = """HTMLDetailsElement.prototype.animate = function (frames) {
  return Element.prototype.animate.call(this, frames, 0);
}"""


@pytest.fixture(scope="session")
def browser():
    if chromium_path() is None:
        stop = pytest.fail if os.environ.get("CI") else pytest.skip
        stop("Chromium was not found: put it on PATH, or set MARMAM_CHROMIUM")
    with chromium() as launched:
        yield launched


@pytest.fixture(scope="session")
def server(browser):
    with running_server() as (address, _):
        yield address


@pytest.fixture(scope="session")
def context_with(browser):
    """A viewer's tabs share a cookie, and the cache of Streamlit's scripts."""
    return cache(lambda viewer, **options: browser.new_context(**options))


@pytest.fixture
def at_home(browser, tmp_path):
    """Open a take-home file on a phone with the network off. Afterwards, it may have asked for nothing and raised no error."""
    contexts, faults = [], []

    def open_file(content, **options):
        (path := tmp_path / f"copy{len(contexts)}.html").write_bytes(content)
        contexts.append(browser.new_context(offline=True, viewport={"width": 390, "height": 844}, **options))
        page = contexts[-1].new_page()
        page.on(
            "request", lambda sent: sent.url == path.as_uri() or sent.url.startswith("data:") or faults.append(sent.url)
        )
        page.on("pageerror", faults.append)
        page.on("console", lambda said: faults.append(said.text))
        page.goto(path.as_uri())
        return page

    yield open_file
    for context in contexts:
        context.close()
    assert faults == []


@pytest.fixture
def visit(context_with, request):
    """Open a link in a new tab. Afterwards, no page may show an exception or have asked another host."""
    pages, requested = [], []

    def open_link(path, address=None, width=1400, height=1000, viewer="first", **options):
        address = address or request.getfixturevalue("server")
        page = context_with(viewer, **{"locale": "en-CA"} | options).new_page()
        page.set_viewport_size({"width": width, "height": height})
        page.set_default_timeout(PATIENCE)
        page.add_init_script(EXPANDERS_OPEN_AT_ONCE)
        page.on("request", lambda sent: requested.append(sent.url))
        page.goto(path if path.startswith("http") else f"{address}/{path}")
        pages.append(page)
        return page

    yield open_link
    exceptions = sum(page.get_by_test_id("stException").count() for page in pages if not page.is_closed())
    for page in pages:
        page.close()
        page.context.clear_cookies()
    assert exceptions == 0
    assert [url for url in requested if not url.startswith(("http://localhost:", "blob:", "data:"))] == []
