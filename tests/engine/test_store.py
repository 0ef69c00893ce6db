"""The store keeps what it has accepted, and says so when it cannot accept."""

import os
import random
import sqlite3
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

import pytest

from marmam_core import InputError
from marmam_core.records import home as settings
from marmam_core.records.database import StoreError
from marmam_core.records.library import Library, is_kept
from marmam_core.records.record import Attachment, PageDraft, Record
from marmam_core.records.store import Store, file_id
from tests.support import ROOT

BLANK = Record(stock_id="a-stock", name="A stock", model="surplus-production")
WRITE_FOREVER = """
import os
from marmam_core.records import home
from marmam_core.records.library import Library
from marmam_core.records.record import Attachment, PageDraft
from marmam_core.records.store import file_id
library = Library(home.store(), "writer")
while True:
    content = os.urandom(3_000_000)
    form = PageDraft(page="data", attachments={"file": Attachment(name="x", id=file_id(content))})
    print(library.add(form, None, [content]).id, flush=True)
"""


def with_file(size):
    content = os.urandom(size)
    return PageDraft(page="data", attachments={"file": Attachment(name="x", id=file_id(content))}), content


def line(library, factors, parent=None):
    ids = []
    for factor in factors:
        ids.append(parent := library.add(BLANK.replace(recovery_factor=factor), parent).id)
    return ids


@pytest.fixture
def path(home):
    return home / settings.STORE_FILE


def test_two_viewers_editing_from_one_revision_neither_touch_nor_list_each_other():
    first, second = (Library(settings.store(), name) for name in ("first", "second"))
    (shared,) = line(first, [0.5])
    with ThreadPoolExecutor(2) as threads:
        ours, theirs = threads.map(line, (first, second), ([0.1] * 20, [0.9] * 20), (shared, shared))
    assert second.revision(shared).record.recovery_factor == 0.5
    for library, ids in ((first, ours), (second, theirs)):
        assert [each.id for each in library.history("a-stock", ids[-1])] == [*ids[::-1], shared]
        assert library.latest()["a-stock"].id == ids[-1]
    stranger = Library(settings.store(), "stranger")
    assert (stranger.latest(), stranger.history("a-stock", None)) == ({}, [])


def test_looking_makes_no_file_and_writing_makes_a_private_one(home, path):
    library = Library(settings.store(), "a-browsers-secret")
    assert (library.latest(), settings.store().board(), list(home.iterdir())) == ({}, {}, [])
    line(library, [0.5])
    assert b"a-browsers-secret" not in path.read_bytes()
    assert settings.is_host_key(settings.give_host_key()) and settings.give_host_key() == settings.give_host_key()
    assert os.name == "nt" or {each.stat().st_mode & 0o777 for each in home.iterdir()} == {0o600}


def test_nothing_is_the_hosts_key_but_the_key():
    assert not settings.is_host_key("")
    key = settings.give_host_key()
    assert not any(map(settings.is_host_key, ("", key[:-1], key + "0", "é")))


def test_a_kill_in_mid_write_loses_nothing_that_was_accepted(path):
    accepted, rng, journal = [], random.Random(0), path.with_name(path.name + "-journal")
    killed_in_mid_write = 0
    while killed_in_mid_write < 3:
        writer = subprocess.Popen([sys.executable, "-c", WRITE_FOREVER], cwd=ROOT, stdout=subprocess.PIPE, text=True)
        accepted.append(writer.stdout.readline().strip())
        while not journal.exists():
            assert writer.poll() is None
        time.sleep(rng.uniform(0, 0.004))
        writer.kill()
        accepted += writer.communicate()[0].split()
        killed_in_mid_write += journal.exists()
        stored = settings.store().made_by("writer", "/data")
        assert set(accepted) <= {each.id for each in stored}
        assert all(file_id(settings.store().file(used)) == used for each in stored for used in each.content.file_ids)
    with closing(sqlite3.connect(path)) as connection:
        assert connection.execute("PRAGMA integrity_check").fetchall() == [("ok",)]


def test_a_full_store_keeps_its_limit_and_its_old_work_and_takes_the_rest_once_it_has_room(path):
    library = Library(Store(path, 1_000_000), "me")
    (old,) = line(library, [0.5])
    (filler, content), (form, refused) = with_file(700_000), with_file(700_000)
    filling = library.add(filler, None, [content])
    unkept = library.add(form, old, [refused])
    assert is_kept(filling.id) and not is_kept(unkept.id) and "is full" in str(library.refusal)
    assert path.stat().st_size <= 1_000_000 and library.revision(old) and library.file(file_id(refused)) == refused
    library.kept.remove([filling.id])
    assert path.stat().st_size < 100_000 and content[:64] not in path.read_bytes()
    again = library.add(form, unkept.id)
    assert is_kept(again.id) and again.parent == old and library.kept.file(file_id(refused)) == refused


def test_a_read_only_store_still_opens_its_work(path, monkeypatch):
    library = Library(settings.store(), "me")
    (old,) = line(library, [0.5])
    # Permissions do not stop root, whom CI may run as.
    connect = sqlite3.connect
    monkeypatch.setattr(sqlite3, "connect", lambda file, **how: connect(f"file:{file}?mode=ro", uri=True, **how))
    (new,) = line(library, [0.6], old)
    assert not is_kept(new) and "read-only" in str(library.refusal)
    assert [each.record.recovery_factor for each in library.history("a-stock", new)] == [0.6, 0.5]


def test_a_folder_that_cannot_be_made_is_named(home):
    (home / "file").touch()
    library = Library(Store(home / "file" / "records.sqlite", 10**6), "me")
    assert not is_kept(line(library, [0.5])[0]) and "folder cannot be used" in str(library.refusal)


@pytest.mark.parametrize("cause", ["damaged", "newer marmam"])
def test_a_store_that_cannot_be_read_is_named_and_left_alone(path, cause):
    library = Library(settings.store(), "me")
    (old,) = line(library, [0.5])
    if cause == "damaged":
        path.write_bytes(b"not a database" * 500)
    else:
        with closing(sqlite3.connect(path)) as connection:
            connection.execute("PRAGMA user_version = 2")
    before = path.read_bytes()
    with pytest.raises(StoreError, match=cause):
        library.revision(old)
    assert not is_kept(line(library, [0.6])[0]) and path.read_bytes() == before


def test_removing_work_leaves_what_others_and_the_board_rest_on():
    store = settings.store()
    ours = line(Library(store, "first"), [0.1, 0.2, 0.3, 0.4])
    theirs = line(Library(store, "second"), [0.8, 0.9], ours[-1])
    store.set_board(ours[1])
    assert [each.id for each in store.lines()] == [theirs[-1], ours[-1], ours[1]]
    assert store.remove([theirs[-1]]) == 2
    with pytest.raises(InputError, match="Withdraw it first"):
        store.remove([ours[-1], ours[1]])
    assert store.remove([ours[-1]]) == 2
    assert [each.id for each in store.history(store.board()["a-stock"].revision.id)] == [ours[1], ours[0]]
