import subprocess
import sys
from pathlib import Path

import pytest

from marmam_core import open_assessment
from marmam_core.records import home
from marmam_core.records.library import empty_record
from marmam_core.records.store import Store
from tests.support import NARWHAL, kept


@pytest.fixture
def record(narwhal):
    return (
        empty_record(narwhal.stock.info).with_catches(narwhal.stock, {2019: 95, 2020: 110}).replace(recovery_factor=0.5)
    )


def test_the_host_lists_exports_and_removes(marmam, record, narwhal, tmp_path):
    assert "No records" in marmam.text("records", "list")
    first, second = kept(record), kept(fit=narwhal, author="another")
    marmam.text("records", "board", first)
    listed = marmam.json("records", "list")["records"]
    assert [(each["revision"], each["stock"], each["is_boards"]) for each in listed] == [
        (second, NARWHAL, False),
        (first, NARWHAL, True),
    ]
    assert "catches for 2019–2020, a recovery factor of 0.5" in marmam.text("records", "list")

    marmam.text("records", "export", first, "--out", path := tmp_path / "x.marmam")
    assert marmam.json("talc", path)["talc"] == pytest.approx(narwhal.limit.talc * 0.5 / 0.75)

    assert marmam.json("records", "remove", "--older-than", 1)["removed"] == 0
    assert marmam.json("records", "remove", "--older-than", 0)["removed"] == 1
    assert "Withdraw it first" in marmam.refusal("records", "remove", first)
    marmam.text("records", "withdraw", NARWHAL)
    marmam.text("records", "remove", first)
    assert home.store().lines() == []


def test_a_fit_of_a_saved_record_uses_its_catches(marmam, record, tmp_path):
    marmam.text("records", "export", kept(record), "--out", path := tmp_path / "x.marmam")
    (surveys := tmp_path / "surveys.csv").write_text(
        "year,estimate,cv\n2011,12485,0.26\n2018,19232,0.28\n2021,15000,0.3"
    )
    marmam.text("fit", path, "--surveys", surveys, "--out", path)
    stock = open_assessment(path).stock
    assert (stock.final_year, stock.landed_catches[-2:], stock.assumed_catch_years) == (2021, (95, 110), ())


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["remove"], "Give either"),
        (["remove", "nothing"], "no revision nothing"),
        (["board", "' OR 1 --"], "no revision"),
        (["withdraw", NARWHAL], "has no board's record"),
        (["export", "nothing", "--out", "x.csv"], "must end in .marmam"),
    ],
)
def test_bad_commands_are_refused(marmam, record, arguments, cause):
    kept(record)
    assert cause in marmam.refusal("records", *arguments)
    assert len(home.store().lines()) == 1


def test_a_backup_is_restored_over_a_store_that_was_killed_in_mid_write(marmam, record, tmp_path):
    first = kept(record)
    copy = tmp_path / "copy.sqlite"
    assert marmam.json("records", "backup", copy)["revisions"] == 1
    later, journal = kept(record), home.folder() / f"{home.STORE_FILE}-journal"
    die = "c = sqlite3.connect(sys.argv[1]); c.execute('PRAGMA cache_size = 1'); c.execute('DELETE FROM revisions'); "
    die += "c.execute(\"INSERT INTO files VALUES ('x', zeroblob(3000000))\"); os._exit(1)"
    subprocess.run([sys.executable, "-c", f"import os, sqlite3, sys; {die}", home.folder() / home.STORE_FILE])
    assert journal.exists()
    replaced = marmam.json("records", "restore", copy)["replaced"]
    assert [each.id for each in home.store().lines()] == [first] and not journal.exists()
    assert [each.id for each in Store(Path(replaced), 10**9).lines()] == [later, first]


def test_only_a_sound_backup_is_written_or_restored(marmam, record, tmp_path):
    assert "no store" in marmam.refusal("records", "backup", tmp_path / "x")
    kept(record)
    (notes := tmp_path / "notes.txt").write_text("minutes")
    assert "not an earlier backup" in marmam.refusal("records", "backup", notes) and notes.read_text() == "minutes"
    assert "not an earlier backup" in marmam.refusal("records", "backup", home.folder() / home.STORE_FILE)
    assert "cannot be written" in marmam.refusal("records", "backup", tmp_path / "no" / "x")
    marmam.text("records", "backup", copy := tmp_path / "copy.sqlite")
    copy.write_bytes(copy.read_bytes()[:6000])
    for file, cause in ((notes, "not a store"), (copy, "damaged"), (tmp_path / "x", "does not exist")):
        assert cause in marmam.refusal("records", "restore", file)
    assert len(home.store().lines()) == 1 and len(list(home.folder().iterdir())) == 1
