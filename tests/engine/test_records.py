"""A record, its file, and how its catches join a stock's own."""

import json

import pytest
from pytest import approx

from marmam_core import InputError, Objective, Survey, load_assessment, open_assessment, project, saving
from marmam_core.production.comparison import Option, across_variants
from marmam_core.production.projection import Setting
from marmam_core.records import archive, home
from marmam_core.records.catches import catch_table, open_years, recent_shares, unfitted_years, with_catches
from marmam_core.records.library import Library, empty_record
from marmam_core.records.record import Fitting, Record, Sharing
from marmam_core.records.store import file_id
from tests.support import BAFFIN, BELUGA, NARWHAL, ROOT, SHARK, WALRUS, released_talc, rewritten

FIXTURES = ROOT / "tests/fixtures"
LANDED = dict(enumerate([95.0, 110, 130, 88, 140, 120, 101, 99], 2019))


@pytest.fixture
def library():
    return Library(home.store(), "me")


def reopened(library, content):
    opened = archive.from_bytes(content, "x.marmam")
    return library.add(opened.record, None, opened.files).record, opened.variant


def test_entered_catches_lead_up_to_a_scenario_and_into_a_fit(narwhal):
    stock, partial = narwhal.stock, {2019: 95.0, 2021: 130.0}
    assert list(open_years(stock, {}, 2026)) == list(LANDED)
    fitted = with_catches(stock, partial | {2026: 99.0}, 2023)
    assert (fitted.landed_catches[-5:], fitted.assumed_catch_years) == (
        (stock.landed_catches[-1], 95, 85, 130, 92),
        (2020, 2022),
    )
    assert with_catches(stock, LANDED, 2018).fingerprint() == stock.fingerprint()
    assert catch_table(stock, LANDED).landed == stock.landed_by_year | LANDED


def test_a_catch_changed_after_a_fit_is_noticed(narwhal):
    fitted = with_catches(narwhal.stock, LANDED, 2026)
    assert unfitted_years(fitted, LANDED | {2026: 5}, narwhal.stock) == []
    assert unfitted_years(fitted, LANDED | {2021: 5}, narwhal.stock) == [2021]
    assert unfitted_years(fitted, {year: LANDED[year] for year in LANDED if year != 2020}, narwhal.stock) == [2020]


def test_catches_are_shared_only_by_variants_of_the_same_area(walrus):
    record = empty_record(walrus.stock.info).with_catches(walrus.stock, {2020: 70})
    shared = [bool(record.catches_of(load_assessment(WALRUS, each.id).stock)) for each in walrus.stock.info.variants]
    assert shared == [True, True, False, False]
    assert record.with_catches(walrus.stock, {2020: None}).is_published


def test_a_years_communities_add_up_to_its_catch_or_are_dropped(narwhal):
    stock = narwhal.stock
    record = empty_record(stock.info).with_community_catches(stock, {2019: {"A": 60, "B": 35}, 2020: {"A": 5}})
    assert record.catches_of(stock) == {2019: 95, 2020: 5} and recent_shares(record, stock) == (
        [("A", 65), ("B", 35)],
        [2019, 2020],
    )
    assert list(record.with_catches(stock, {2019: 95, 2020: 110}).community_catches(stock)) == [2019]


def test_variants_are_ranked_over_the_same_years_as_a_refitted_one(walrus):
    later = with_catches(walrus.stock, {2018: 600, 2019: 600}, 2020)
    chosen, other = later.assess(walrus.posterior, "own"), load_assessment(WALRUS, "haulout-80")
    (found,) = across_variants(chosen, [other], [Option("", (150,))], Setting(catches_since=(70,)))
    since = [walrus.stock.landed_by_year[2017], 600, 600, 70]
    assert found.risks == (project(other, 150, catches_since=since).probability_of_decline,)


def test_later_catches_do_not_change_what_the_larger_area_adds(walrus):
    later = with_catches(walrus.stock, dict.fromkeys(range(2018, 2026), 170), 2026).assess(walrus.posterior, "own")
    foxe, options = [load_assessment(WALRUS, "foxe-mixing")], [Option("", (150,))]
    assert [across_variants(each, foxe, options, Setting())[0].added_catch for each in (walrus, later)] == [102, 102]


@pytest.mark.parametrize("stock_id", [NARWHAL, WALRUS, BAFFIN, BELUGA])
def test_the_recovery_factor_scales_our_limits_and_leaves_the_fit(library, stock_id):
    shipped = load_assessment(stock_id)
    chosen = library.assessment(empty_record(shipped.stock.info).replace(recovery_factor=0.2))
    assert chosen.stock.fingerprint() == shipped.stock.fingerprint()
    for before, after in zip(shipped.advice(), chosen.advice(), strict=True):
        factor = 1 if before.origin == "published" else 0.2 / before.limit.recovery_factor
        assert after.limit.pbr == approx(factor * before.limit.pbr)


def test_a_record_comes_back_whole_from_its_file(library, walrus):
    other = load_assessment(WALRUS, "foxe-mixing")
    fit = saving.to_bytes(other)
    record = empty_record(walrus.stock.info).with_catches(walrus.stock, {2020: 70}).replace(recovery_factor=0.4)
    record = record.with_options([Option("=A1 <b>", (10.0, 20.0), 0.3)])
    record = record.with_fitting(
        other.stock, Fitting(fit=file_id(fit), edits={"cv-0": 0.5, "used-1": False, "seed": 3})
    )
    library.add(record, None, [fit])
    elsewhere = Library(None, "another")
    again, variant = reopened(elsewhere, archive.to_bytes(library, record))
    assert (again.replace(shipped_data=""), variant) == (record, "base")
    assert [elsewhere.assessment(again, each).origin for each in ("base", "foxe-mixing")] == ["recomputed", "own"]
    assert elsewhere.assessment(again, "foxe-mixing").limit == other.limit.with_recovery_factor(0.4)


def test_a_file_brings_its_fit_to_a_server_that_lacks_the_stock(library, walrus, data_copy):
    record = empty_record(walrus.stock.info).with_catches(walrus.stock, {2020: 70})
    content = archive.to_bytes(library, record, "haulout-80")
    expected = load_assessment(WALRUS, "haulout-80").limit
    (data_copy / WALRUS).rename(data_copy / "renamed")
    again, variant = reopened(library, content)
    assert again.stock_id.startswith("own-") and again.catches == record.catches
    assert library.assessment(again, variant).limit == expected


@pytest.mark.parametrize("stock_id", [NARWHAL, BAFFIN, BELUGA, SHARK])
def test_a_file_of_format_1_becomes_a_record_with_the_same_numbers(library, stock_id):
    before = load_assessment(stock_id)
    record, variant = reopened(library, saving.to_bytes(before))
    assert library.assessment(record, variant).summary() == before.summary() | {"origin": "own"}


def test_the_version_1_fixture_becomes_a_record(library):
    fitted = library.assessment(*reopened(library, (FIXTURES / "version-1.marmam").read_bytes()))
    recorded = json.loads((FIXTURES / "version-1.json").read_text())["talc_and_risk_at_150"]
    assert [released_talc(fitted), project(fitted, 150, baseline=fitted.year).probability_of_decline] == approx(
        recorded, rel=1e-9
    )


def assert_is_the_fixtures_record(library, record):
    recorded, fitted = json.loads((FIXTURES / "version-2.json").read_text()), library.assessment(record)
    assert (record.catches_of(fitted.stock), record.recovery_factor) == (LANDED, 0.6)
    assert record.options == [Option("Steady", (100.0,)), Option("Taper", (150.0, 120.0), 0.3)]
    assert record.objective == Objective("at-least", 10_000, 0.8, 15)
    assert record.community_catches(fitted.stock) == {2026: {"Naujaat": 60, "Coral Harbour": 39}}
    assert record.sharing == Sharing(catch=100, is_typed=True, shares=[("Naujaat", 2), ("Coral Harbour", 1)])
    assert fitted.stock.surveys[-1] == Survey(year=2026, estimate=9000, cv=0.2)
    assert record.fitting(fitted.stock).edits["estimate-4"] == 9000
    risk = project(fitted, 150, catches_since=[99], baseline=2027).probability_of_decline
    assert [released_talc(fitted), risk] == approx(recorded["talc_and_risk_at_150"], rel=1e-9)


def test_a_version_2_file_opens_whole(library):
    record, _variant = reopened(library, (FIXTURES / "version-2.marmam").read_bytes())
    assert_is_the_fixtures_record(library, record)
    assert open_assessment(FIXTURES / "version-2.marmam").limit == library.assessment(record).limit


def test_a_version_1_store_opens_whole(library):
    (home.folder() / home.STORE_FILE).write_bytes((FIXTURES / "store-1.sqlite").read_bytes())
    board = home.store().board()[NARWHAL].revision
    assert_is_the_fixtures_record(library, board.record)
    assert len(library.history(NARWHAL, board.id)) == 4
    form = Library(home.store(), "0" * 32).latest()["/data"].content
    assert form.entries == {"name": "Île"} and library.file(form.attachments["catches-new/file"].id).startswith(b"year")


@pytest.mark.parametrize(
    "change",
    [
        lambda record: record.update(stock_id=WALRUS),
        lambda record: record.update(recovery_factor=7),
        lambda record: record["catches"][""].update({"2020": -1}),
        lambda record: record["fittings"][""].update(fit="0" * 64),
        lambda record: record["fittings"].update(other=record["fittings"][""]),
        lambda record: record.update(pinned=record["pinned"] * 3),
    ],
)
def test_an_altered_record_is_refused(change):
    content = rewritten((FIXTURES / "version-2.marmam").read_bytes(), lambda manifest: change(manifest["record"]))
    with pytest.raises(InputError, match=r"x\.marmam is damaged"):
        archive.from_bytes(content, "x.marmam")


def test_a_shared_catch_follows_its_own_option_past_another():
    record = Record(stock_id="a", name="A", model="surplus-production").with_sharing(Sharing(catch=120))
    assert record.with_shared_catch_moved({100: 120, 120: 150}).sharing.catch == 150
