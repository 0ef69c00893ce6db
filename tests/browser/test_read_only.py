from playwright.sync_api import expect

from benchmarks.server import SERVE, running_server
from tests.browser.actions import answer, box, enter
from tests.support import NARWHAL


def test_a_read_only_server_can_be_explored_and_keeps_nothing(visit, tmp_path):
    command = [*SERVE[:-1], "--read-only", SERVE[-1]]
    with running_server(command, MARMAM_HOME=str(tmp_path)) as (address, _process):
        page = visit("pbr?from=estimate", address, viewer="public")
        before = answer(page).inner_text()
        enter(page, "Loss factor (removed ÷ landed)", 2)
        expect(answer(page)).not_to_have_text(before)
        page.goto(f"{address}/refit?stock={NARWHAL}")
        expect(box(page, "Total landed, 2020")).to_be_disabled()
        sent = page.request.put(f"{address}/_stcore/upload_file/a/b", data="year,catch")
        assert (sent.status, "read-only" in sent.text()) == (403, True)
        assert "marmam_browser" not in [each["name"] for each in page.context.cookies()]
    assert list(tmp_path.iterdir()) == []
