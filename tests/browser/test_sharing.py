"""A tablet joins `serve --share`, on loopback."""

import pytest
from playwright.sync_api import expect
from websockets.exceptions import InvalidStatus
from websockets.sync.client import connect

from benchmarks.server import shared_server
from tests.browser.actions import answer, downloaded, settle, upload
from tests.support import NARWHAL

pytestmark = pytest.mark.slow


def test_a_tablet_joins_with_the_code_and_a_stranger_gets_nothing(visit):
    with shared_server() as (address, code):
        page = visit(f"harvest?stock={NARWHAL}&catch=123", address, viewer="tablet")
        for typed, then in (("AAAA-AAAA", page.get_by_role("alert")), (code.lower(), answer(page))):
            page.get_by_label("Type the code").fill(typed)
            page.get_by_role("button", name="Participer").click()
            expect(then).to_be_visible()
        page.reload()
        expect(answer(page)).to_contain_text("123")
        settle(page)
        assert "join" not in page.url
        assert b"Scenario" in downloaded(page, "(CSV)")

        stranger = visit(page.url, address, viewer="stranger")
        expect(stranger.get_by_label("Type the code")).to_be_visible()
        script = page.locator("script[src]").first.evaluate("script => script.src")
        for url in (script, f"{address}/_stcore/health"):
            assert (page.request.get(url).status, stranger.request.get(url).status) == (200, 403), url

        page.get_by_text("Invite the room").click()
        expect(page.get_by_role("img", name="QR code")).to_be_visible()
        expect(page.get_by_text(code)).to_be_visible()

        scanned = visit(f"data?join={code}", address, viewer="phone")
        with scanned.expect_response(lambda response: "upload_file" in response.url) as uploaded:
            upload(scanned, "Catch file", "catches.csv", b"Year,Landed\n2000,5\n2001,7\n")
        assert uploaded.value.ok and "join" not in scanned.url

        assert "Type the code" in stranger.request.put(uploaded.value.url).text()
        with pytest.raises(InvalidStatus, match="403"):
            connect(f"{address.replace('http', 'ws')}/_stcore/stream", proxy=None)

    # As a restarted server answers, without the wait for one.
    page.route("**/*", lambda route: route.fulfill(status=403, content_type="text/html", body="A new code"))
    expect(page.get_by_text("A new code")).to_be_visible()
