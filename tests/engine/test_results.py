"""A result keeps its figures by its request, explains a change in its limit, and has one function for that limit."""

from dataclasses import replace
from statistics import NormalDist

import numpy as np
from pytest import approx

from marmam_core import Objective, Option, Rule, Survey, advise, fit, load_assessment, next_survey
from marmam_core.advice.limit import LimitTerms
from marmam_core.production.influence import influences
from marmam_core.results.production.result import Result
from marmam_core.results.result import figure
from tests.support import BAFFIN


def test_every_limit_of_a_modelled_stock_comes_from_one_function(narwhal, monkeypatch):
    def limits():
        result = advise(replace(narwhal), futures=100)
        outcome = result.rule_outcome(Rule("model-pbr"))
        tried = next_survey(result.outlook, 0.25).if_counted(12_000)
        return [replace(narwhal).limit.talc, result.limit.talc, tried.talc, np.median(outcome.paths.limits[0])]

    before, nmin = limits(), LimitTerms.nmin
    monkeypatch.setattr(LimitTerms, "nmin", lambda *arguments: nmin(*arguments) / 2)
    assert limits() == approx(np.array(before) / 2)


def test_the_prior_check_moves_the_walruss_whole_limit(walrus):
    capacity, prior = walrus.posterior["carrying_capacity"], walrus.stock.priors.carrying_capacity
    scores = np.clip(
        [NormalDist().inv_cdf(each) for each in ((capacity - 5000) / 55_000).clip(1e-9, 1 - 1e-9)], -3.5, 3.5
    )
    assert prior.arguments == (5000, 60_000)
    moved = np.quantile(walrus.abundance, 0.2, weights=np.exp(-scores), method="inverted_cdf")
    modelled, east_baffin = walrus.limit.parts
    expected = (0.85 * moved + east_baffin.nmin) / (modelled.nmin + east_baffin.nmin) - 1
    assert influences(walrus)["carrying_capacity"].lower.talc == approx(expected, abs=0.002)


def test_a_figure_is_kept_until_a_choice_that_it_uses_changes(narwhal):
    class Counting(Result):
        calls = ()

        @figure("options", "objective.chance", kept=2)
        def seen(self):
            Counting.calls += (self.request,)
            return len(Counting.calls)

    result = Counting(narwhal, advise(narwhal, objective=Objective()).request)
    unused = result.given(options=[Option("", (5,))], objective=Objective(chance=0.9))
    assert [each.seen() for each in (unused, result, result.given(variation=0.02), result)] == [1, 1, 2, 1]
    assert Counting.calls[0] == result.request
    assert [each.seen() for each in (replace(result, fit=replace(narwhal)), result.given(variation=0.02))] == [3, 4]


def test_each_cause_of_a_change_in_the_limit_has_its_own_step(narwhal):
    stock = narwhal.stock.extended_to(2026)
    surveyed = fit(stock.replace(surveys=[*stock.surveys, Survey(year=2026, estimate=10_000, cv=0.25)]))
    earlier = advise(narwhal, season=2026)
    later = advise(surveyed, season=2029, catches={2026: 300, 2027: 300, 2028: 300}, recovery_factor=0.5)
    method, catches, surveys, choices = (change := later.changes_from(earlier)[""]).steps
    assert (change.before, change.after) == approx((earlier.limit.talc, later.limit.talc))
    assert sum(step.whole_change for step in change.steps) == round(change.after) - round(change.before)
    assert method.change == 0 and str(surveys.what) == "the new survey"
    assert catches.after == approx(advise(narwhal, season=2029, catches=later.outlook.landed_by_year).limit.talc)
    assert surveys.after == approx(later.given(recovery_factor=None).limit.talc) and surveys.change < -10
    assert choices.after == approx(choices.before * 0.5 / 0.75)


def test_the_steps_from_the_paper_start_at_its_figure(narwhal):
    change = advise(narwhal).change_since_published
    assert (change.before, change.steps[0].after) == (151, approx(narwhal.limit.talc))


def test_a_summer_stocks_steps_run_between_its_two_limits():
    earlier = advise(load_assessment(BAFFIN), season=2020)
    later = earlier.given(season=2027, recovery_factor=0.3, probability=0.8)
    changes = list(later.changes_from(earlier).values())
    for result, end in ((earlier, "before"), (later, "after")):
        assert [getattr(each, end) for each in changes] == approx([each.limit or 0 for each in result.outcome.stocks])
