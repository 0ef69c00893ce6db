"""Advice that could move against the evidence, or be misread, as a user meets it."""

import math
from dataclasses import replace

import pytest
from pytest import approx

from marmam_core import (
    InputError,
    Objective,
    Option,
    Survey,
    advise,
    fit,
    load_assessment,
    open_assessment,
    outlook,
    project,
    risk,
    saving,
)
from marmam_core.advice.fair_quotas import Search
from marmam_core.records import archive
from marmam_core.records import home as settings
from marmam_core.records.library import Library, empty_record
from marmam_core.records.record import Fitting
from marmam_core.records.store import file_id
from tests.support import (
    BAFFIN,
    BELUGA,
    NARWHAL,
    ROOT,
    WALRUS,
    address,
    declining,
    form_on,
    kept,
    made_up,
    once_fitted,
    open_page,
    page_text,
    record_of,
    save,
    shown_in,
    widget,
)


def files_of(case):
    folder = ROOT / "tests/fixtures" / case
    return "--species", "cetacean", "--catches", folder / "catches.csv", "--surveys", folder / "surveys.csv"


# The baseline


def test_dead_whales_lower_the_advised_catch_unless_a_late_baseline_is_asked_for_and_warned_of(marmam, tmp_path):
    def told(landed, *options):
        (tmp_path / "c.csv").write_text("year,landed\n" + "".join(f"{year},{landed}\n" for year in range(2019, 2027)))
        return marmam.json("advise", NARWHAL, "--catches", tmp_path / "c.csv", *options)

    assert told(0)["catch"] > 50 + told(250)["catch"] and told(0)["baseline_year"] == 2019
    late = told(250, "--baseline", 2027)
    assert late["catch"] > 50 + told(0, "--baseline", 2027)["catch"]
    assert any("Measure from 2019 to count them" in each for each in late["warnings"])


def test_a_chosen_objective_keeps_its_years_in_later_seasons_and_in_its_file(marmam, tmp_path):
    app = open_page("harvest")
    widget(app, "aim").select("lose-at-most").run()
    assert address(app)["rev"] == "published"
    widget(app, "adopt-objective").click().run()
    assert (record_of(app).objective.baseline_year, record_of(app).objective.target_year) == (2019, 2037)
    text = page_text(widget(app, "season").set_value(2030).run())
    assert "in 2037" in text and "2040" not in text
    (tmp_path / "x.marmam").write_bytes(archive.to_bytes(Library(settings.store(), ""), record_of(app)))
    told = marmam.json("advise", tmp_path / "x.marmam", "--season", 2030)
    assert (told["baseline_year"], told["target_year"], told["objective"]["years"]) == (2019, 2037, 7)
    assert "target year must come after the season" in marmam.refusal("advise", tmp_path / "x.marmam", "--season", 2037)


def test_an_objective_whose_year_has_passed_is_named_and_can_be_mended_on_the_page(narwhal):
    aim = Objective(baseline_year=2019, target_year=2025)
    app = open_page("harvest", rev=kept(empty_record(narwhal.stock.info).replace(objective=aim)))
    assert "The target year must come after the season" in page_text(app)
    next(each for each in app.slider if each.key.startswith("years")).set_value(5).run()
    assert "the stock in 2032 would probably be" in page_text(app)


def surveyed(narwhal, estimate, cv, landed=89):
    stock = narwhal.stock.extended_to(2026, dict.fromkeys(range(2019, 2026), landed))
    return fit(stock.replace(surveys=[*stock.surveys, Survey(year=2026, estimate=estimate, cv=cv)]))


def test_a_low_survey_that_moves_the_baseline_is_shown_with_the_catch_from_the_earlier_one(narwhal, walrus):
    result = advise(surveyed(narwhal, 5000, 0.2, landed=300))
    assert result.largest.whole and result.given(objective=Objective(baseline_year=2019)).largest.catch is None
    said = " ".join(map(str, result.warnings))
    assert "Measured from 2019, no catch would meet the objective." in said
    assert "The latest survey (5,000 in 2026) is below the model's minimum" in said
    assert not any(advise(each).warns_of("moved-baseline") for each in (narwhal, walrus))


def test_a_small_fall_before_a_new_survey_is_named_when_it_changes_the_catch_a_lot(narwhal):
    result = advise(surveyed(narwhal, 11_000, 0.25, landed=150))
    earlier = result.given(objective=Objective(baseline_year=2019)).largest.whole
    assert result.outlook.last_assessed[1] > 0.95 * result.outlook.median_abundance_in(2019)
    assert result.largest.whole > 1.5 * earlier
    assert f"Measured from 2019, it would be {earlier:.0f}." in " ".join(map(str, result.warnings))


def test_a_survey_with_no_information_keeps_the_baseline_and_the_warnings(narwhal):
    before, after = advise(narwhal), advise(surveyed(narwhal, 9000, 5))
    assert after.objective == before.objective and after.largest.catch == approx(before.largest.catch, abs=5)
    assert [each.kind for each in after.warnings] == [each.kind for each in before.warnings]


def test_last_seasons_limit_never_comes_from_a_trial_of_this_seasons_survey(narwhal):
    result = advise(surveyed(narwhal, 11_000, 0.2), replaced_fit=surveyed(narwhal, 8000, 0.2))
    assert result.last_season.limit.talc == advise(narwhal, season=2026).limit.talc > result.limit.talc


# Good and bad years


def test_a_solved_catch_says_when_it_would_not_survive_bad_years(narwhal):
    result = advise(narwhal)
    assert f"At 5% it would be {int(result.largest_with_bad_years)}." in page_text(open_page("risk"))
    assert result.largest_with_bad_years == result.given(variation=0.05).largest.catch
    assert not result.given(variation=0.05).warns_of("bad-years")
    assert not result.given(objective=Objective(chance=0.5)).warns_of("bad-years")


def test_the_table_of_risks_names_the_catches_that_bad_years_would_cut(narwhal):
    result = advise(narwhal)
    pairs = zip(result.catch_by_risk, result.given(variation=0.05).catch_by_risk, strict=True)
    cut = [f"{usual.whole:.0f}" for usual, bad in pairs if (bad.catch or 0) < 0.75 * usual.catch]
    assert f"cut by over a quarter: {', '.join(cut[:-1])} and {cut[-1]}." in page_text(open_page("risk"))


def test_the_change_from_the_paper_never_passes_our_figure_off_as_published():
    assert "from the published figure to our estimate, fell from 151 for 2019" in page_text(open_page("stock"))
    assert "Our estimate of the TALC rose from 252 for 2017" in page_text(open_page("stock", stock=WALRUS))


def test_the_prior_on_the_variation_is_edited_as_a_percentage(fits_wait):
    fits_wait.set()
    app = open_page("refit")
    assert shown_in(app, "settings")["variation"] == "0.29"
    save(app, "settings", {"variation": 2})
    assert "About 2.0% a year" in str(form_on(app, "settings"))
    refitted = Library(settings.store(), "").assessment(once_fitted(widget(app, "fit").click().run()), None)
    assert refitted.variation == approx(0.02, rel=0.1)


# A stock's own growth rate


def test_a_slow_stock_is_warned_of_its_pbr_and_can_take_its_own_rate(marmam, tmp_path):
    options = "--prior", "rmax=fixed:0.02", "--recovery-factor", 1, "--out", tmp_path / "x.marmam"
    marmam.text("fit", *files_of("slow-growth"), *options)
    usual, own = (marmam.json("advise", tmp_path / "x.marmam", *each) for each in ((), ("--rmax", 0.02)))
    assert own["talc"] == approx(usual["talc"] / 2) and round(own["talc"]) == approx(41, abs=1)
    assert [any("more than the stock can yield" in w for w in each["warnings"]) for each in (usual, own)] == [
        True,
        False,
    ]

    app = open_page("stock", rev=kept(fit=open_assessment(tmp_path / "x.marmam")))
    assert "assumes a maximum growth rate of 0.04, and the fit's is 0.02" in page_text(app)
    text = page_text(widget(app, "use-rmax").click().run())
    assert f"for 2027 {round(own['talc'])} Landed" in text and "more than the stock can yield" not in text


def test_years_assumed_after_catches_that_include_losses_take_the_losses_once(marmam, tmp_path):
    marmam.text("fit", *files_of("losses-included"), "--losses-included", "--out", tmp_path / "x.marmam")
    assert marmam.json("advise", tmp_path / "x.marmam", "--season", 2027)["abundance"]["q50"] == approx(4900, rel=0.03)


# A stock that is already low


@pytest.fixture(scope="module")
def depleted():
    return fit(declining("catches-full.csv", "at-capacity"))


@pytest.mark.parametrize("page", ["stock", "harvest", "risk", "compare", "ahead"])
def test_a_depleted_stocks_state_comes_first_and_its_recovery_replaces_the_chance_of_falling(depleted, page):
    text = page_text(open_page(page, rev=kept(fit=depleted)))
    state = str(advise(depleted).warnings[0])
    assert "below its critical level" in state and text.index(state) < min(
        text.index(each) for each in ("TALC", " in 100")
    )
    assert "falling below the critical level" not in text
    assert page == "stock" or "back above the critical level" in text


def test_more_catch_delays_recovery_and_a_catch_above_the_talc_is_named(depleted):
    result = advise(depleted, options=[Option("", (each,)) for each in (0, 10, 30)])
    recoveries = [each.recovery for each in result.long_runs]
    assert [each.chance for each in recoveries] == sorted((each.chance for each in recoveries), reverse=True)
    assert recoveries[0].likely_year < (recoveries[1].likely_year or math.inf) and recoveries[2].likely_year is None
    unhunted = project(depleted, 0, years=50, catches_since=list(result.outlook.catches_since.values()))
    assert recoveries[0].chance == approx((unhunted.abundance[-1] >= result.levels.limit).mean(), abs=0.02)
    assert any(each.kind == "above-talc" and "30 a year" in str(each) for each in result.warnings)


def test_a_catch_larger_than_the_stock_is_named_first():
    stock = made_up("slow-growth")
    stock = stock.replace(surveys=[each.replace(estimate=each.estimate / 5) for each in stock.surveys])
    slip = stock.replace(landed_catches=[5000 if year == 2025 else 5 for year in stock.landed_by_year])
    assert "The catch of 2025 (5,000) would take the whole stock" in str(advise(fit(slip)).warnings[0])


def test_an_entered_catch_larger_than_the_stock_is_named_too(narwhal):
    assert "The catch of 2021 (50,000)" in str(advise(narwhal, catches={2021: 50_000}).warnings[0])


# Why the limit changed


def test_a_second_refit_is_held_against_the_first(fits_wait):
    fits_wait.set()
    app, talcs = open_page("refit"), []
    for estimate in (12_000, 15_000):
        save(app, "/surveys", rows={"surveys": {3: {"estimate": estimate}}})
        record = once_fitted(widget(app, "fit").click().run())
        talcs.append(round(outlook(Library(settings.store(), "").assessment(record, None)).limit.talc))
    gain = talcs[1] - talcs[0]
    assert f"rose from {talcs[0]} to {talcs[1]} for 2027: the changes to the surveys added {gain}." in page_text(app)


@pytest.mark.parametrize("stock_id", [NARWHAL, BAFFIN, BELUGA])
def test_a_replaced_fit_of_the_users_own_is_never_called_the_shipped_one(stock_id):
    shipped = load_assessment(stock_id)
    first, second = (
        saving.to_bytes(shipped.stock.assess(replace(shipped.posterior, seed=seed), "own")) for seed in (1, 2)
    )
    record = empty_record(shipped.stock.info).with_fitting(
        shipped.stock, Fitting(fit=file_id(second), replaced=file_id(first))
    )
    app = open_page("refit", rev=Library(settings.store(), "someone").add(record, None, [first, second]).id)
    drawn = page_text(app) + str([each.proto for kind in ("plotly_chart", "bidi_component") for each in app.get(kind)])
    assert "The fit before" in drawn and "Shipped fit" not in drawn and "shipped fit gives" not in drawn


# Baffin Bay


def test_a_second_search_changes_nothing_on_the_command_line_or_the_page(marmam, tmp_path):
    first = marmam.json("allocate", "--optimise", "--out", tmp_path / "q.csv")
    second = marmam.json("allocate", "--optimise", "--hunts", tmp_path / "q.csv", "--out", tmp_path / "again.csv")
    assert (
        second["stocks"] == first["stocks"] and (tmp_path / "again.csv").read_text() == (tmp_path / "q.csv").read_text()
    )
    app = open_page("quotas", season="published", find=1)
    adopted = address(widget(app, "adopt-found").click().run())
    assert record_of(app).quotas and "find" not in adopted
    assert address(widget(widget(app, "find").click().run(), "adopt-found").click().run()) == adopted


def test_the_command_that_follows_the_paper_says_where_the_dashboard_uses_a_pbr(marmam):
    assert any("--pbr eclipse-sound" in each for each in marmam.json("allocate")["warnings"])
    assert not any("--pbr" in each for each in marmam.json("allocate", "--pbr", "eclipse-sound")["warnings"])


def test_no_hunt_is_held_back_for_a_stock_that_no_hunt_is_cut_for():
    result = advise(load_assessment(BAFFIN), season=None, search=Search())
    solution, group = result.solution, result.fit.stock
    at, found = group.hunt_index("arctic-bay-summer"), solution.outcome.plan.removals
    assert found[at] >= 210 and solution.feasible
    more = result.given(
        removals=dict(zip((hunt.id for hunt in group.hunts), found, strict=True)) | {"arctic-bay-summer": found[at] + 1}
    )
    assert more.outcome.short


@pytest.mark.slow
def test_a_survey_that_halves_eclipse_sound_lowers_its_limit_and_the_switch_is_only_offered():
    baffin = load_assessment(BAFFIN)
    group, at = baffin.stock, baffin.stock.stock_index("eclipse-sound")
    eclipse = group.stocks[at]
    surveyed = eclipse.replace(
        surveys=[*eclipse.surveys, eclipse.latest_count.replace(year=2023, estimate=5000, cv=0.25)]
    )
    refitted = fit(
        group.with_catches({}, 2023).replace(stocks=[surveyed if each == eclipse else each for each in group.stocks])
    )
    before, after = (advise(each, search=Search()) for each in (baffin, refitted))
    assert after.outcome.stocks[at].uses_pbr and after.outcome.stocks[at].pbr < 0.6 * before.outcome.stocks[at].pbr
    hunt = group.hunt_index("pond-inlet-summer")
    assert after.solution.outcome.plan.removals[hunt] <= before.solution.outcome.plan.removals[hunt]

    app = open_page("quotas", rev=kept(fit=refitted))
    stock = after.outcome.stocks[at]
    assert f"It stays on its PBR, {round(stock.pbr)} removed a year" in page_text(app)
    assert f"the model's limit is {round(stock.model_limit)}." in page_text(app)
    widget(app, "switch-eclipse-sound").click().run()
    assert set(record_of(app).pbr_stocks) == set(group.pbr_stocks) - {"eclipse-sound"}


# Bad input


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ("--rmax inf", "growth rate"),
        ("--variation nan", "variation"),
        ("--variation 5", "variation"),
        ("--chance 7", "probability"),
        ("--objective lose-at-most:nan", "percentage"),
        ("--baseline 1900", "baseline year"),
        ("--baseline 2028", "baseline year"),
        ("--until 2020", "target year"),
    ],
)
@pytest.mark.parametrize("command", ["advise", "report", "rule"])
def test_a_bad_option_is_named(marmam, tmp_path, command, options, cause):
    own = {"report": ("--season", 2027, "--out", tmp_path / "x.pdf"), "rule": ("--rule", "survey-pbr")}.get(command, ())
    assert cause in marmam.refusal(command, NARWHAL, *own, *options.split()).replace("_", " ").replace(
        "rmax", "growth rate"
    )


def test_a_recovery_factor_that_is_no_number_is_named(marmam):
    assert "recovery factor" in marmam.refusal("advise", NARWHAL, "--recovery-factor", "nan")


@pytest.mark.parametrize("bad", [math.nan, math.inf, -1])
@pytest.mark.parametrize(
    ("attempt", "cause"),
    [
        (lambda fit, bad: outlook(fit, 2027, {2020: bad}), "catch"),
        (lambda fit, bad: outlook(fit, bad), "season"),
        (lambda fit, bad: advise(fit, catches={bad: 500}), "year of a catch"),
        (lambda fit, bad: advise(fit, catches={2020.5: 500}), "year of a catch"),
        (lambda fit, bad: advise(fit, variation=f"{bad}%"), "variation"),
        (lambda fit, bad: outlook(fit, recovery_factor=bad), "recovery factor"),
        (lambda fit, bad: advise(fit, rmax=bad), "growth rate"),
        (lambda fit, bad: advise(fit, variation=bad), "variation"),
        (lambda fit, bad: advise(fit, struck_and_lost=bad), "lost"),
        (lambda fit, bad: advise(fit, options=[Option("", (bad,))]).outcomes, "catch"),
        (lambda fit, bad: advise(fit, objective=Objective(baseline_year=bad)), "baseline year"),
        (lambda fit, bad: advise(fit, objective=Objective(target_year=bad)), "target year"),
        (lambda fit, bad: project(fit, bad), "catch"),
        (lambda fit, bad: risk(fit, catches_since=[bad]), "catch"),
        (lambda fit, bad: risk(fit, variation=bad), "variation"),
        (lambda fit, bad: advise(load_assessment(BAFFIN), catches={"upernavik-summer": {2020: bad}}), "catch"),
        (lambda fit, bad: advise(load_assessment(BAFFIN), probability=bad).outcome, "probability"),
    ],
)
def test_a_bad_number_is_named(narwhal, attempt, cause, bad):
    with pytest.raises(InputError, match=cause):
        attempt(narwhal, bad)
