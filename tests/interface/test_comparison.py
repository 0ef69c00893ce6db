import json

import numpy as np
import pytest
from pytest import approx

from marmam_core import InputError, Objective, advise, load_assessment, project
from marmam_core.production.comparison import Option, VariantRisks, across_variants, compare_options, ranking_holds
from marmam_core.production.projection import Setting
from marmam_ui.i18n import numbers
from marmam_ui.production.charts.harvest import CatchRange, grid_data
from tests.support import WALRUS, open_page, page_text, widget


def test_each_option_equals_its_own_projection(narwhal):
    flat, falling = compare_options(narwhal, [Option("a", (120,), 0.5), Option("b", (200, 100))], Setting(4))
    assert np.array_equal(flat.projection.abundance, project(narwhal, 120, years=4, struck_and_lost=0.5).abundance)
    assert np.array_equal(falling.projection.abundance, project(narwhal, [200, 100, 100, 100]).abundance)
    with pytest.raises(InputError, match="from 1 to 5"):
        compare_options(narwhal, [flat.option] * 6)


def test_the_foxe_basin_hunt_goes_on_in_the_variants_that_include_it(walrus):
    foxe = load_assessment(WALRUS, "foxe-mixing")
    same, wider = across_variants(walrus, [walrus, foxe], [Option("a", (100,))], Setting())
    assert (same.added_catch, wider.added_catch) == (0, round(np.mean([84, 132, 47, 245, 4])))
    assert wider.risks == approx([project(foxe, 202).probability_of_decline])


@pytest.mark.parametrize(("second", "holds"), [((0.1, 0.9), True), ((0.505, 0.5), True), ((0.6, 0.4), False)])
def test_a_ranking_fails_only_on_a_clear_reversal(walrus, second, holds):
    assert ranking_holds([VariantRisks(walrus, 0, (0.2, 0.3)), VariantRisks(walrus, 0, second)]) == holds


def test_the_compare_page_reads_its_options_from_the_link():
    link = {
        "option1_catch": "nan",
        "option2": "Step",
        "option2_catch": "50_90",
        "option4_catch": 400,
        "option4_losses": 10,
    }
    text = page_text(open_page("compare", stock=WALRUS, **link))
    assert "Step 50 to 90" in text and "400 a year 400, with 10 lost per 100" in text
    assert "holds in all 4 variants" in text and "“nan” for “option1_catch”" in text


def test_starting_options_follow_the_variant():
    app = open_page("compare", stock=WALRUS, season="published")
    widget(app, "variant").select("foxe-mixing").run()
    assert f"TALC {round(load_assessment(WALRUS, 'foxe-mixing').modelled_talc)} " in page_text(app)


def test_the_grid_holds_the_engines_chances_and_stays_small(walrus):
    result = advise(walrus, objective=Objective(years=100))
    outlook, grid = result.outlook, grid_data(result, CatchRange.reaching(2000, result.outlook))
    assert len(json.dumps(grid)) < 300_000
    for catch in (0, 77, 131, 402, 2000):
        exact = numbers.chance(walrus.project(catch, outlook.setting(100)).probability_of_decline)
        assert grid["told"][grid["told_of"][catch]]["verdict"].startswith(
            f"The chance that it is smaller at all is {exact}."
        )


def test_the_evidence_page_counts_what_validate_prints(marmam):
    checks = marmam.json("validate")["checks"]
    text = page_text(open_page("evidence", stock=WALRUS))
    assert len({check["stock"] for check in checks}) == 5
    independent = sum(not (check["calibrated"] or check["known_gap"]) for check in checks)
    assert f"Of {len(checks)} published figures that we check, {independent} agree independently" in text
    assert "Another 80 stored figures have no check" in text
    assert f"{sum(check['known_gap'] for check in checks)} are known gaps" in text and "27,867" in text


def test_each_options_change_is_measured_from_each_futures_own_start(narwhal):
    projection = project(narwhal, 150)
    changes = projection.abundance[-1] / projection.abundance[0] - 1
    assert projection.change == pytest.approx(np.quantile(changes, [0.025, 0.25, 0.5, 0.75, 0.975]))
    assert project(narwhal, 10, catches_since=[50_000]).change.tolist() == [-1] * 5
    (cards,) = [
        each.proto.body for each in open_page("compare", option1_catch=150).get("html") if "<i" in each.proto.body
    ]
    assert cards.count('<i class="missed">') == round(100 * projection.probability_of_decline)
    assert cards.count("</i>") == 100
