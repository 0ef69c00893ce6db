"""What a survey is worth, against an independent calculation and against refits."""

import numpy as np
import pytest
from pytest import approx

from marmam_core import Survey, fit, load_assessment, next_survey, outlook
from tests.support import NARWHAL, WALRUS, declining


@pytest.mark.parametrize(
    ("cv", "after", "rise"), [(0.1, [166, 132, 206], 0.67), (0.25, [156, 134, 183], 0.59), (0.4, [153, 137, 171], 0.57)]
)
def test_the_narwhals_survey_matches_an_independent_calculation(narwhal, cv, after, rise):
    found = next_survey(narwhal, cv)
    assert [found.talc_now, found.mean, found.quantile(0.1), found.quantile(0.9)] == approx([150, *after], rel=0.03)
    assert found.probability_of_rise == approx(rise, abs=0.025)


def test_a_higher_count_gives_a_higher_talc(narwhal):
    found = next_survey(narwhal, 0.25)
    assert [found.if_counted(count).talc for count in (9_000, 20_000)] == approx([130, 175], rel=0.03)
    assert (np.diff(found.talcs) > -0.05).all()


@pytest.mark.parametrize(("name", "count"), [(NARWHAL, 9_000), (WALRUS, 5_500), (WALRUS, 12_000), ("declining", 700)])
def test_one_count_agrees_with_a_refit(name, count):
    now = outlook(fit(declining("catches.csv").with_extra_error()) if name == "declining" else load_assessment(name))
    stock = now.stock.extended_to(now.season)
    refit = fit(stock.replace(surveys=[*stock.surveys, Survey(year=now.season, estimate=count, cv=0.25)]))
    found, status = next_survey(now, 0.25).if_counted(count), refit.status()
    assert not found.needs_refit and abs(refit.limit.talc / now.limit.talc - 1) > 0.03
    assert [found.talc, found.abundance[0]] == approx([refit.limit.talc, np.median(refit.abundance)], rel=0.02)
    assert found.status.above_precautionary == approx(status.above_precautionary, abs=0.025)
    assert found.status.settled_zone == status.settled_zone


def test_thin_weights_ask_for_a_refit(narwhal):
    assert next_survey(narwhal, 0.1).if_counted(5_000).needs_refit
    assert next_survey(narwhal, 0.02).thin_share > 0.1 > next_survey(narwhal, 0.25).thin_share
