"""`marmam publish`: what a site holds, what it leaves out, and how its folder is replaced."""

import io
import shutil
import sqlite3
import zipfile
from contextlib import closing
from datetime import date
from pathlib import Path

import pytest

from marmam_core import InputError, Option, load_stock
from marmam_core.management.book import Landing, Observation
from marmam_core.records import home
from marmam_core.records.library import empty_record
from marmam_ui.publishing.folder import replace_folder
from tests.engine.test_tags import decided
from tests.support import NARWHAL, kept, pdf_text

MARKUP = "<img src=x onerror=a()>"


def seen(words, may_be_published):
    return Observation(date=date(2026, 8, 1), words=words, given_by="A", may_be_published=may_be_published)


def set_boards_record():
    """Return the ids of two revisions: the board's first record, and its present one, which withdraws an observation."""
    record = empty_record(load_stock(NARWHAL).info).with_book(observations=[seen("Withdrawn", True)])
    first = kept(record)
    decision = decided({"Naujaat": 105, MARKUP: 42, "": 10}, 2026, 2027)
    record = record.with_book(
        decisions=[decision.replace(advice=decision.advice.replace(revision=first))],
        landings=[Landing(2026, None, "Naujaat", 112), Landing(2026, None, MARKUP, 12)],
        observations=[seen("Cleared", True), seen("Uncleared", False), seen("Withdrawn", False)],
    )
    home.store().set_board(present := kept(record.with_options([Option("Pinned by the board", (120,))])))
    return first, present


def keep_only_the_narwhal(data):
    for other in (each for each in data.iterdir() if each.is_dir() and each.name != NARWHAL):
        shutil.rmtree(other)


def words_of(path):
    content = path.read_bytes()
    if path.suffix == ".docx":
        with zipfile.ZipFile(io.BytesIO(content)) as word:
            content = b"".join(map(word.read, word.namelist()))
    return pdf_text(content) if path.suffix == ".pdf" else content.decode(errors="replace")


def test_a_site_holds_the_boards_record_and_nothing_private(marmam, data_copy, tmp_path):
    keep_only_the_narwhal(data_copy)
    revisions = set_boards_record()
    visitors = empty_record(load_stock(NARWHAL).info).with_book(decisions=[decided({"Visitor": 900})])
    private = [*revisions, kept(visitors, author="another"), "Visitor", "Uncleared", "Withdrawn"]
    told = marmam.json("publish", "--out", site := tmp_path / "site")
    assert any("Pinned by the board" in words_of(each) for each in site.rglob("*briefing*.pdf"))
    texts = {each.name: words_of(each) for each in site.iterdir()}
    assert sorted(told["files"]) == sorted(texts)
    assert told["bytes"] == sum(each.stat().st_size for each in site.iterdir())
    assert [(name, word) for name, text in texts.items() for word in private if word in text] == []
    assert all("Cleared" in texts[f"{NARWHAL}.{ending}"] for ending in ("html", "briefing.pdf", "submission.fr.docx"))
    assert "La limite en vigueur" in texts["index.fr.html"]
    assert "&lt;img src=x" in texts[f"{NARWHAL}.html"] and MARKUP not in texts[f"{NARWHAL}.html"]


def test_a_damaged_boards_record_is_not_replaced_by_the_published_figures(marmam, tmp_path):
    set_boards_record()
    with closing(sqlite3.connect(home.folder() / home.STORE_FILE)) as connection, connection:
        connection.execute("UPDATE revisions SET content = '{'")
    assert "is damaged" in marmam.refusal("publish", "--out", tmp_path / "site")
    assert not (tmp_path / "site").exists()


def contents(folder):
    return {str(each.relative_to(folder)): each.read_bytes() for each in folder.rglob("*") if each.is_file()}


def test_a_folder_with_anyone_elses_file_is_refused(marmam, tmp_path):
    replace_folder(site := tmp_path / "site", {"index.html": b"ours"})
    (other := tmp_path / "other").mkdir()
    for path in (site / "CNAME", other / "index.html"):
        path.write_text("theirs")
    before = contents(tmp_path)
    assert "holds CNAME" in marmam.refusal("publish", "--out", site)
    assert "holds index.html" in marmam.refusal("publish", "--out", other)
    assert "cannot be written" in marmam.refusal("publish", "--out", other / "index.html")
    assert "does not exist" in marmam.refusal("publish", "--out", tmp_path / "no" / "site")
    assert contents(tmp_path) == before


def test_publishing_again_leaves_nothing_of_the_site_before(tmp_path):
    replace_folder(tmp_path / "site", {"index.html": b"old", "gone.html": b"old"})
    replace_folder(tmp_path / "site", {"index.html": b"new"})
    assert sorted(contents(tmp_path)) == ["site/index.html", "site/marmam-files.txt"]
    assert (tmp_path / "site/index.html").read_bytes() == b"new"


@pytest.mark.parametrize("call", ["write_bytes", "rename"])
@pytest.mark.parametrize("fault", [OSError(28, "No space left on device"), KeyboardInterrupt()])
def test_a_failure_part_of_the_way_leaves_the_site_before(tmp_path, monkeypatch, call, fault):
    replace_folder(tmp_path / "site", {"a.html": b"old", "b.html": b"old"})
    before, real, calls = contents(tmp_path), getattr(Path, call), []

    def fail_the_second_time(*arguments):
        calls.append(arguments)
        if len(calls) == 2:
            raise fault
        return real(*arguments)

    monkeypatch.setattr(Path, call, fail_the_second_time)
    with pytest.raises((InputError, KeyboardInterrupt)):
        replace_folder(tmp_path / "site", {"a.html": b"new", "b.html": b"new"})
    assert contents(tmp_path) == before
