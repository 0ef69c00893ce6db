"""Baffin Bay in a later season, and with goals by country, against independent calculations."""

from dataclasses import replace

import numpy as np
import pytest

from marmam_core import InputError, load_assessment
from marmam_core.advice.quantiles import reached_with
from marmam_core.allocation import carrying, sharing
from marmam_core.allocation.board import Plan, evaluate
from marmam_core.allocation.catch_file import read_hunt_catches
from marmam_core.allocation.goals import Goal
from marmam_core.allocation.objective import removal_limits
from marmam_core.allocation.optimiser import find_quotas
from marmam_core.allocation.outlook import AllocationOutlook
from marmam_core.records import archive
from marmam_core.records.library import empty_record
from tests.support import BAFFIN, ROOT, rewritten, text_table

FITTED = load_assessment(BAFFIN)
GROUP = FITTED.stock
MELVILLE, UPERNAVIK = GROUP.stock_index("melville-bay"), GROUP.hunt_index("upernavik-summer")
ENTERED = {"upernavik-summer": dict.fromkeys(range(2015, 2021), 140.0), "qaanaaq-summer": {2016: 300.0}}
OUTLOOK = AllocationOutlook.of(FITTED, 2027, ENTERED)
FIXTURE = ROOT / "tests/fixtures/version-3-hunts.marmam"


class Herds:
    """The paper's model again, with an age axis [draw, stock, age] and none of the engine's formulas."""

    def __init__(self, count):
        draw = {name: FITTED.posterior[name][:count] for name in FITTED.posterior.draws}
        self.k, self.p, self.p0 = draw["carrying_capacity"], draw["adult_survival"], draw["calf_survival"]
        self.most, self.gamma = draw["max_birth_rate"], draw["density_shape"]
        self.mature = np.arange(1, 16) >= np.floor(draw["maturity_age"])[..., None]
        self.survival = np.where(np.arange(15) == 0, (self.p + self.p0)[..., None] / 2, self.p[..., None])
        profile = np.cumprod(self.survival, axis=2) / self.survival
        profile[..., -1] /= 1 - self.p
        self.steady = 2 / (self.p0 * (profile * self.mature).sum(axis=2))
        self.n = profile
        for _ in range(400):  # held at its first size, a stock settles into the ages of that density
            self.n = self.step(self.n * (draw["initial_abundance"] / self.n.sum(axis=2))[..., None], 0)
        self.n *= (draw["initial_abundance"] / self.n.sum(axis=2))[..., None]
        for removals in FITTED.posterior.extras["removals"].T:
            self.n = self.step(self.n, np.minimum(removals, self.n.sum(axis=2) / 2))
        self.n *= (draw["final_abundance"] / self.n.sum(axis=2))[..., None]

    def step(self, n, removals):
        size = n.sum(axis=2) + 1e-9
        births = np.maximum(0, self.steady + (self.most - self.steady) * (1 - (size / self.k) ** self.gamma))
        alive = n * self.survival * np.maximum(0, 1 - removals / size)[..., None]
        later = np.concatenate([(self.p0 * births / 2 * (n * self.mature).sum(axis=2))[..., None], alive[..., :-1]], 2)
        later[..., -1] += alive[..., -1]
        return later

    def hunt(self, by_hunt, reach):
        within = reach * (self.n.sum(axis=2)[:, None] + 1e-9)
        self.n = self.step(self.n, np.einsum("j,dji->di", by_hunt, within / within.sum(axis=2, keepdims=True)))


def test_the_carried_stocks_and_their_limits_match_a_separate_model():
    herds, available = (
        Herds(500),
        sharing.draw_availability(GROUP.hunts, None, 8000, sharing.streams(FITTED.posterior.seed)[0]),
    )
    for year in range(2015, 2027):
        by_hunt = np.array([np.mean(hunt.removals[39:44]) for hunt in GROUP.hunts])
        by_hunt[UPERNAVIK] = 140 * 1.15
        if year >= 2016:
            by_hunt[1] = 345 if year == 2016 else (sum(GROUP.hunts[1].removals[40:44]) + 345) / 5
        herds.hunt(by_hunt, available[:500])
    size = herds.n.sum(axis=2)
    assert np.column_stack([OUTLOOK.abundance(index)[:500] for index in range(8)]) == pytest.approx(size, abs=1)
    limits, papers = (
        np.column_stack([OUTLOOK.limits_for(at, aim)[:500] for at in range(8)]) for aim in ("increase", "paper")
    )
    is_set_by_growth = (limits > 0.1) & (limits < papers)
    assert (limits <= papers).all()
    for beyond in (-0.1, 0.1):
        later = herds.n
        for _ in range(5):
            later = herds.step(later, np.maximum(limits + beyond, 0))
        grew = later.sum(axis=2) > FITTED.posterior["final_abundance"][:500]
        assert np.all(grew[is_set_by_growth] == (beyond < 0)) and np.mean(is_set_by_growth) > 0.5
    fall = 1 - np.median(size, axis=0) / np.median(FITTED.posterior["final_abundance"][:500], axis=0)
    assert list(OUTLOOK.falls()) == np.flatnonzero(fall > 0.05).tolist() == [MELVILLE]


def test_the_rebuilt_ages_and_histories_give_back_what_the_fit_stored():
    for index in range(8):
        rebuilt = removal_limits(carrying.biology_of(FITTED.posterior, index), FITTED.ages(index))
        for chance in (0.5, 0.7, 0.95):
            assert reached_with(rebuilt, chance) == pytest.approx(FITTED.removals_at(index, chance), abs=1)
        path = np.median(carrying.replay(FITTED.posterior, index).abundance, axis=1)
        assert path == pytest.approx(FITTED.history(index).median, rel=0.03)
    fans = [OUTLOOK.removal_history(index) for index in range(8)]
    assert sum(fan.median for fan in fans) == pytest.approx(OUTLOOK.hunting.hunted.sum(axis=1), rel=0.05)
    assert fans[2].at(2016) == pytest.approx([345] * 3) and fans[MELVILLE].at(2011)[2] > fans[MELVILLE].at(2011)[1] + 10


def test_the_papers_year_ignores_later_catches():
    plan = Plan.of(GROUP)
    assert evaluate(AllocationOutlook.of(FITTED, None, ENTERED), plan).stocks == evaluate(FITTED, plan).stocks


def test_a_stock_outranks_its_country_and_the_search_meets_each_chance():
    goals = Goal.parse("greenland", "increase:0.9"), Goal.parse("melville-bay", "0.55"), Goal.parse("canada", "0.8")
    plan = replace(Plan.of(GROUP), goals=goals)
    assert plan.chances(GROUP).tolist() == [0.8, 0.8, 0.9, 0.55, 0.8, 0.8, 0.8, 0.8]
    assert [index for index, aim in enumerate(plan.aims(GROUP)) if aim == "increase"] == [2, MELVILLE]
    found = find_quotas(FITTED, plan).outcome
    assert all(each.probability >= each.required for each in found.stocks)
    assert found.stocks[2].probability < 0.91 and found.stocks[MELVILLE].probability < 0.56
    assert found.stocks[2].limit == FITTED.removals_at(2, 0.9, "increase") <= FITTED.removals_at(2, 0.9)
    assert FITTED.removals_at(2, 0.5, "increase") < FITTED.removals_at(2, 0.5)


def test_a_higher_level_asks_for_growth_only_below_it():
    share = FITTED.parameters_of(4)["depletion"]
    paper, higher, always = (FITTED.limits_for(4, aim) for aim in ("paper", "grow-below-80", "increase"))
    assert higher == pytest.approx(np.where(share < 0.8, always, paper), rel=1e-3) and 0.1 < np.mean(share < 0.8) < 0.9


def test_a_refit_takes_the_entered_catches_and_notices_a_later_change():
    edited = GROUP.with_catches(ENTERED, 2018)
    assert edited.hunted[-3:, UPERNAVIK] == pytest.approx(161) and edited.entered_years == [2015, 2016, 2017]
    assert edited.fingerprint() != GROUP.with_catches({}, 2018).fingerprint()
    assert edited.unfitted_years(ENTERED, GROUP) == []
    assert edited.unfitted_years({"upernavik-summer": ENTERED["upernavik-summer"] | {2017: 1.0}}, GROUP) == [2016, 2017]


@pytest.mark.parametrize(
    "table",
    [
        "hunt_id,Hunt,2014,2015,2016 / upernavik-summer,Any name,9,100,n/a",
        "Year;hunt_id;landed / 2015;upernavik-summer;100,0 / 2014;upernavik-summer;9",
        "year,hunt_id,removals / 2015,upernavik-summer,115 / 2014,etah-spring,1 / 2016,etah-spring,",
    ],
)
def test_a_table_of_catches_is_read_either_way_round(table):
    found = read_hunt_catches(text_table(table), GROUP, range(2015, 2027))
    assert found.landed == {"upernavik-summer": {2015: pytest.approx(100)}} and "2014 are left out" in str(
        found.notes[0]
    )


@pytest.mark.parametrize(
    ("table", "cause"),
    [
        ("year,landed / 2015,4", "first row names hunt_id"),
        ("year,hunt_id,landed,removals / 2015,etah-spring,4,5", "one of landed and removals"),
        ("hunt_id,2015 / thule,4", "row 2: There is no hunt named thule"),
        ("hunt_id,2015 / etah-spring,-4", "must be a number from 0"),
        ("hunt_id,2015 / etah-spring,many", "“many” is not a number"),
        ("hunt_id,2015,2015 / etah-spring,4,5", "2015 twice"),
        ("hunt_id,2015 / etah-spring,4 / etah-spring,5", "etah-spring, 2015 twice"),
        ("year,hunt_id,landed / 2015/16,etah-spring,4", "is not a year"),
        ("hunt_id,2010 / etah-spring,4", "no catch for a year that can be entered"),
    ],
)
def test_a_bad_table_of_catches_is_refused(table, cause):
    with pytest.raises(InputError, match=cause):
        read_hunt_catches(text_table(table), GROUP, range(2015, 2027))


def test_a_format_3_file_of_catches_and_goals_opens():
    record = empty_record(GROUP.info).with_hunt_catches(ENTERED).with_goals(Goal.parse("greenland", "increase:0.8"))
    assert not {"hunt_catches", "goals"} & empty_record(GROUP.info).model_dump().keys()
    opened = archive.from_bytes(FIXTURE.read_bytes(), FIXTURE.name).record
    assert (opened.hunt_catches, opened.goals) == (ENTERED, record.goals)
    unknown = rewritten(FIXTURE.read_bytes(), lambda m: m["record"]["hunt_catches"].update(thule={"2015": 1}))
    with pytest.raises(InputError, match="that its assessment lacks: thule"):
        archive.from_bytes(unknown, "x.marmam")
