"""Every page reads and edits the one record that its address names."""

import ast
from datetime import date

import pytest

from marmam_core import outlook, project
from marmam_core.production.comparison import Option
from marmam_core.records import archive
from marmam_core.records import home as settings
from marmam_core.records.library import Library, empty_record
from marmam_core.records.record import Fitting, PageDraft
from marmam_ui.i18n import numbers
from tests.support import (
    BAFFIN,
    BELUGA,
    NARWHAL,
    ROOT,
    WALRUS,
    address,
    download,
    enter_catches,
    kept,
    once_fitted,
    open_page,
    page_text,
    save,
    shown_in,
    widget,
)


@pytest.fixture
def blank(narwhal):
    return empty_record(narwhal.stock.info)


def talc_at(assessment, factor):
    return numbers.limit(outlook(assessment, recovery_factor=factor).limit.talc)


def test_a_recovery_factor_chosen_in_the_calculator_is_on_every_page_and_labelled(narwhal):
    app = open_page("pbr")
    widget(app, "recovery_factor").set_value(0.3).run()
    talc = talc_at(narwhal, 0.3)
    for page, words in {
        "stock": f"Our TALC for 2027 {talc} Landed",
        "harvest": f"the limit for 2027 is {talc}.",
        "risk": f"(TALC) of {talc},",
        "compare": f"TALC {talc} ",
        "pbr": f"(TALC) is {talc} a year",
    }.items():
        text = page_text(open_page(page, **address(app)))
        assert words in text and "recovery factor of 0.3 is a user's choice" in text, page


def test_the_belugas_published_pbr_keeps_its_own_factor():
    text = page_text(open_page("stock", stock=BELUGA, recovery_factor=0.5))
    assert "(PBR) 3.4 Published. Our partial refit: 16" in text


def test_the_quota_board_and_the_calculator_share_a_factor():
    app = open_page("quotas", pbr="smith-sound")
    widget(app, "recovery_factor").set_value(1.0).run()
    assert address(app)["stock"] == BAFFIN and "(PBR) of 198" in page_text(open_page("pbr", **address(app)))


def test_a_catch_entered_on_one_page_is_on_the_others(narwhal):
    enter_catches(inputs := open_page("refit", catch=89, season=2027), {2019: 900}, choosing=["yes"])
    for page in ("risk", "compare", "harvest"):
        assert "Entered catches used for 2019: 900." in (text := page_text(open_page(page, **address(inputs))))
    risk = project(narwhal, 89, catches_since=[900] + [246] * 7).probability_of_decline
    assert f"smaller at all is {numbers.chance(risk)}" in text
    enter_catches(inputs, {2019: None})
    assert "for: 2019–2026 (89 a year)" in page_text(open_page("harvest", **address(inputs)))


def test_changing_stock_keeps_each_stocks_options_and_choices():
    app = open_page("harvest", catch=60)
    widget(app, "pin").click().run()
    before = address(app)
    widget(app, "stock").set_value(WALRUS).run()
    assert "At 76 landed" in page_text(app) and address(app)["rev"] == "published"
    assert address(widget(app, "stock").set_value(NARWHAL).run()) == before
    assert settings.store().require_record(before["rev"]).options == [Option("", (60,))]


def test_history_leads_back_to_any_revision_and_forward_again(narwhal):
    app, revisions = open_page("refit"), []
    for catch in (70, 80, 90):
        enter_catches(app, {2020: catch})
        revisions.append(address(app)["rev"])
    assert "Catch of 2020 changed from 70 to 80" in page_text(app.switch_page("pages/record.py").run())
    for revision in (revisions[0], "published", revisions[2]):
        assert address(widget(app, f"open-{revision}").click().run())["rev"] == revision


def test_visitors_start_from_the_boards_record_and_released_links_keep_their_meaning(narwhal, blank):
    settings.store().set_board(revision := kept(blank.replace(recovery_factor=0.3)))
    for link in ({}, {"stock": NARWHAL, "lang": "en"}):
        app = open_page("harvest", **link)
        assert f"the limit for 2027 is {talc_at(narwhal, 0.3)}." in page_text(app) and address(app)["rev"] == revision
        assert f"The board's record of {date.today():%B}" in page_text(app)
    assert f"catch limit for 2027 {talc_at(narwhal, 0.3)} landed" in page_text(open_page("stocks", stock=WALRUS))
    for link in ({"stock": NARWHAL, "catch": 120}, {"rev": "published"}):
        text = page_text(open_page("harvest", **link))
        assert f" is {talc_at(narwhal, 0.75)}." in text.split("of the limit for ")[1][:14]
        assert "The board has its own record" in text


def test_only_the_key_lets_a_viewer_set_the_boards_record(blank):
    key, revision = settings.give_host_key(), kept(blank.replace(recovery_factor=0.3))
    app = open_page("record", rev=revision, key=key)
    assert "not the host's key" in page_text(widget(app, "host-key").set_value("localhost").run())
    assert "adopt" not in [button.key for button in app.button]
    app = open_page("record", rev=revision)
    widget(widget(app, "host-key").set_value(key).run(), "adopt").click().run()
    assert settings.store().board()[NARWHAL].revision.id == revision and key not in str(address(app))
    widget(app, "withdraw").click().run()
    assert settings.store().board() == {}


def test_opening_a_released_link_stores_nothing_and_a_save_takes_its_data_in(home):
    link = {"landed2019": 900, "option1": "Low", "option1_catch": 40, "recovery_factor": 0.5}
    app = open_page("harvest", **link)
    assert "the stock in 2029 would" in page_text(app) and list(home.iterdir()) == []  # without now=1, as it was
    enter_catches(app := open_page("refit", **address(app)), {2020: 75})
    assert link.keys() & address(app) == {"recovery_factor"}  # it is on trial until it is kept
    assert settings.store().require_record(address(app)["rev"]).recovery_factor is None
    widget(app, "keep-trials").click().run()
    record = settings.store().require_record(address(app)["rev"])
    assert (record.catches, record.recovery_factor, record.options) == (
        {"": {2019: 900, 2020: 75}},
        0.5,
        [Option("Low", (40,))],
    )
    assert link.keys().isdisjoint(address(app))


@pytest.mark.parametrize("page", ["stocks", "harvest", "pbr", "quotas", "refit", "record"])
def test_a_link_to_work_that_is_not_here_shows_no_figures(page):
    app = open_page(page, rev="0123abcd")
    assert "names work that is not on this server" in page_text(app) and "TALC" not in page_text(app)
    assert not widget(app, "start-again").click().run().error


def test_figures_that_lag_behind_the_record_say_so(blank, narwhal):
    edited = blank.with_fitting(narwhal.stock, Fitting(edits={"cv-0": 0.1})).replace(shipped_data="other")
    text = page_text(open_page("harvest", rev=kept(edited.with_catches(narwhal.stock, {2018: 500}))))
    assert "not yet fitted" in text and "catches for 2018 have changed since the fit" in text
    assert "published assessment has changed since" in text


def test_entries_of_the_wrong_kind_in_someones_file_do_no_harm(blank, narwhal):
    edits = {"added": 10**9, "year-0": "x", "cv-1": ("a",), "rmax-family": "unicorn", "seed": 10**30, "used-2": 0.5}
    app = open_page("refit", rev=kept(blank.with_fitting(narwhal.stock, Fitting(edits=edits))))
    assert shown_in(app, "/surveys")["surveys"][0]["year"] == "1982"
    assert "Fill in each survey's" in page_text(widget(app, "fit").click().run())


@pytest.mark.parametrize("cause", ["stores nothing", "is full", "folder cannot be used"])
def test_work_that_is_not_kept_says_so_offers_its_file_and_rides_in_the_link(narwhal, home, monkeypatch, cause):
    (home / "file").touch()
    if cause == "is full":
        monkeypatch.setattr(settings.store().database, "limit_bytes", 1)
    else:
        monkeypatch.setenv(
            *(("MARMAM_STORE_MB", "0") if cause == "stores nothing" else ("MARMAM_HOME", str(home / "file")))
        )
    enter_catches(app := open_page("refit", catch=60), {2019: 95})
    widget(app.switch_page("pages/harvest.py").run(), "pin").click().run()
    assert cause in page_text(app) and "This work is not kept" in page_text(app)
    assert archive.from_bytes(download(app, "record"), "x").record.catches == {"": {2019: 95}}
    assert settings.store().lines() == [] and (cause == "is full" or len(list(home.iterdir())) == 1)
    reloaded = open_page("compare", **address(app))
    assert "for 2019: 95." in page_text(reloaded) and shown_in(reloaded, "options")["options"][0]["catch"] == "60"


def test_a_damaged_store_is_named_and_the_published_figures_stay(home):
    (home / settings.STORE_FILE).write_bytes(b"rubbish" * 1000)
    text = page_text(open_page("stocks"))
    assert "store of records is damaged" in text and "Published for 2019: 151" in text


def test_only_the_two_modules_that_escape_text_hand_any_to_streamlit():
    wordless = {
        "container",
        "columns",
        "rerun",
        "html",
        "fragment",
        "set_page_config",
        "navigation",
        "Page",
        "switch_page",
    }
    wordless |= {"plotly_chart", "session_state", "query_params", "context", "components"}
    used = {
        f"{path.name}: st.{node.attr}"
        for path in [*ROOT.glob("pages/*.py"), *ROOT.glob("marmam_ui/**/dashboard/**/*.py")]
        if path.name not in ("widgets.py", "elements.py")
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8")))
        if isinstance(node, ast.Attribute) and getattr(node.value, "id", "") == "st" and node.attr not in wordless
    }
    assert used == set()


@pytest.mark.parametrize(("meanwhile", "landed"), [("published", {2019: 95}), ("landed2020", {2019: 95, 2020: 77})])
def test_what_is_done_while_a_fit_runs_costs_none_of_the_work(fits_wait, meanwhile, landed):
    app = open_page("refit")
    enter_catches(app, {2019: 95})
    save(app, "/surveys", rows={"surveys": {0: {"cv": 0.4}}})
    widget(app, "fit").click().run()
    widget(app, "published").click().run() if meanwhile == "published" else enter_catches(app, {2020: 77})
    fits_wait.set()
    record = once_fitted(app)
    assert record.catches == {"": landed} and record.has_own_fit and "not yet fitted" not in page_text(app)


def test_another_stock_of_the_same_name_does_not_inherit_its_catches(fits_wait):
    def fit_tables(app, size):
        tables = {
            "catches": "year,catch\n" + "".join(f"{year},{size / 200}\n" for year in range(2000, 2020)),
            "surveys": "year,estimate,cv\n" + "".join(f"{year},{size},0.2\n" for year in (2003, 2010, 2018)),
        }
        for name, text in tables.items():
            save(app, f"{name}-new/paste", {"text": text})
        warned = "a stock of this name" in page_text(app)
        return once_fitted(widget(app, "fit").click().run()), warned

    fits_wait.set()
    form = PageDraft(page="data", entries={"catches-new/way": "paste", "surveys-new/way": "paste"})
    draft = Library(settings.store(), "someone").add(form, None).id
    first, warned = fit_tables(open_page("data", draft=draft), 30_000)
    assert not warned
    revision = kept(first.replace(catches={"": {2021: 300}}))
    second, warned = fit_tables(open_page("data", draft=draft, rev=revision), 2000)
    assert warned and (second.stock_id, second.catches) == (first.stock_id, {})
