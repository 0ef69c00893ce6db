"""A read-only server refuses what it is sent, whatever its pages show."""

import pytest

from marmam_core import InputError, load_stock, read_only
from marmam_core.jobs.pool import WorkerPool
from marmam_core.records import home
from marmam_core.records.library import empty_record
from tests.interface.test_publishing import set_boards_record
from tests.support import NARWHAL, address, components, enter_catches, open_page, page_text, save, widget


@pytest.fixture
def revisions(monkeypatch):
    """Make the server read-only, over a board's record. Afterwards, its folder must be as it was."""
    made = set_boards_record()
    before = {each: each.read_bytes() for each in home.folder().iterdir()}
    monkeypatch.setenv(read_only.VARIABLE, "1")
    yield made
    assert {each: each.read_bytes() for each in home.folder().iterdir()} == before


def test_the_store_and_the_workers_refuse(revisions):
    for change in (lambda: home.store().clear_board(NARWHAL), lambda: WorkerPool().submit(print)):
        with pytest.raises(InputError, match="read-only"):
            change()


def test_a_form_that_is_sent_all_the_same_and_a_refit_are_refused(revisions):
    app = open_page("refit", stock=NARWHAL)
    assert not app.get("file_uploader")
    assert "read-only" in enter_catches(app, {2020: 50})["problem"]
    widget(app, "fit").click().run()
    assert "read-only" in app.error[0].value.replace("\\", "")
    assert address(app)["rev"] == revisions[-1]


def test_options_can_be_pinned_and_renamed_in_the_tab(revisions):
    app = open_page("harvest", stock=NARWHAL, catch=120)
    widget(app, "pin").click().run()
    assert "This work is not kept" in page_text(app)
    app.switch_page("pages/compare.py").run()
    assert "saved" in save(app, "/options", rows={"options": {0: {"name": "Mine"}}})
    assert "Mine (120 a year)" in page_text(app)


def test_only_observations_that_are_cleared_today_can_be_read(revisions):
    first, present = revisions
    store = home.store()
    assert store.require_record(first) == empty_record(load_stock(NARWHAL).info)
    for found in (store.require(present), store.board()[NARWHAL].revision, *store.history(present)):
        assert [each.words for each in found.record.book.observations] == ["Cleared"]
    app = open_page("season", stock=NARWHAL)
    assert "Cleared" in page_text(app) and "Uncleared" not in f"{page_text(app)}{components(app)}"
