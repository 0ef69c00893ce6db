"""A published site, against the dashboard and with its host gone."""

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from benchmarks.server import free_port, running_server
from benchmarks.static_host import static_host
from marmam_core import catalogue
from marmam_core.records import home as records_home
from marmam_ui.publishing.site import publish
from tests.browser.actions import settle
from tests.interface.test_publishing import keep_only_the_narwhal, set_boards_record
from tests.support import NARWHAL

# The lead, its sentences and its doubts.
ANSWER = ".marmam-one:has(+ .marmam-plain), .marmam-plain, .marmam-label + .marmam-cautions"
TOLD = ".marmam-answer, .marmam-verdict"
KEPT_COPY = "the copy kept on this device"


@pytest.fixture
def phone(browser):
    """Open a tab that has a cache of its own. Afterwards, none may have raised an error."""
    contexts, faults = [], []

    def new_tab(**options):
        contexts.append(browser.new_context(viewport={"width": 390, "height": 844}, **options))
        (page := contexts[-1].new_page()).on("pageerror", faults.append)
        return page

    yield new_tab
    for context in contexts:
        context.close()
    assert faults == []


def texts(page, selector):
    page.locator(selector).first.wait_for()
    return page.locator(selector).all_text_contents()


def once_kept(page):
    expect(page.locator("h1")).to_be_visible()
    page.evaluate("navigator.serviceWorker.ready")


@pytest.mark.slow
def test_the_site_has_the_dashboards_figures_and_keeps_them_with_no_signal(visit, phone, data_copy, tmp_path):
    keep_only_the_narwhal(data_copy)
    _first, revision = set_boards_record()
    with running_server(MARMAM_HOME=str(records_home.folder())) as (address, _process):
        publish(tmp_path / "limits")
        cards = texts(visit("", address), ".marmam-card")
        answer = texts(visit(f"advice?stock={NARWHAL}", address), ANSWER)
        season = visit(f"season?stock={NARWHAL}", address)
        left, table = texts(season, ".marmam-one")[0], texts(season, ".marmam-table")[0]
        said = texts(visit(f"harvest?rev={revision}&catch=200", address), TOLD)
    assert "decided by the board" in cards[0] and left.startswith("Tags left in 2026")

    def check(page, first_page):
        page.goto(first_page)
        expect(page.locator(".marmam-card")).to_have_text(cards)
        expect(page.get_by_text("Figures of December 21, 2026.")).to_be_in_viewport()
        page.get_by_role("link", name="Advice").click()
        expect(page.locator(ANSWER)).to_have_text([*answer, left, *texts(page, f"#tags :is({ANSWER})")[1:]])
        expect(page.locator("#tags .marmam-table").first).to_have_text(table)
        page.get_by_role("slider").fill("200")
        expect(page.locator(".slider").locator(TOLD)).to_have_text(said)
        assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")

    check(phone(offline=True), (tmp_path / "limits/index.html").as_uri())
    page, port = phone(), free_port()
    with static_host(tmp_path, port) as host:
        page.goto(f"{host}/limits/")
        once_kept(page)
        expect(page.get_by_text(KEPT_COPY)).to_be_hidden()
    check(page, f"{host}/limits/")
    expect(page.get_by_text(KEPT_COPY)).to_be_visible()
    page.get_by_role("link", name="Français").click()
    expect(page.get_by_text("Chiffres du 21 décembre 2026.")).to_be_visible()

    # A later edition shows at the first visit with a signal, and then takes the place of every kept page.
    records_home.store().clear_board(NARWHAL)
    publish(tmp_path / "limits")
    earlier = page.evaluate("caches.keys()")
    with static_host(tmp_path, port):
        page.goto(f"{host}/limits/")
        expect(page.get_by_text("No limit in force is recorded here")).to_be_visible()
        for _look in range(300):
            if earlier[0] not in page.evaluate("caches.keys()"):
                break
            page.wait_for_timeout(100)
    page.get_by_role("link", name="Advice").click()
    expect(page.get_by_text(KEPT_COPY)).to_be_visible()
    expect(page.get_by_text("No limit in force is recorded here")).to_be_visible()


@pytest.mark.slow
def test_every_stock_reads_as_on_the_dashboard_in_both_languages_with_scripts_off(visit, phone, tmp_path):
    publish(site := tmp_path / "site")
    page = phone(java_script_enabled=False, offline=True)
    for code, ending in (("en", "html"), ("fr", "fr.html")):
        assert (site / f"index.{ending}").stat().st_size < 100_000
        dashboard = visit(f"?lang={code}")
        expect(dashboard.locator(".marmam-card")).to_have_count(len(catalogue.stock_ids()))
        page.goto((site / f"index.{ending}").as_uri())
        assert texts(page, ".marmam-card") == texts(dashboard, ".marmam-card")
        for stock_id in catalogue.stock_ids():
            dashboard = visit(f"advice?stock={stock_id}&lang={code}")
            dashboard.locator(".marmam-plain").wait_for()
            settle(dashboard)
            page.goto((site / f"{stock_id}.{ending}").as_uri())
            assert texts(page, ANSWER) == texts(dashboard, ANSWER)
            assert all((site / each.get_attribute("href")).is_file() for each in page.get_by_role("link").all())
            dashboard.close()
    page = phone()
    for name in ("index.html", f"{NARWHAL}.fr.html"):
        page.goto((site / name).as_uri())
        found = Axe().run(page).response["violations"]
        assert [each["id"] for each in found if each["impact"] in ("serious", "critical")] == []
