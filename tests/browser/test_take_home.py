"""The take-home file, opened from a file with the network off."""

from dataclasses import replace

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from marmam_core import load_assessment, outlook, project, save
from marmam_core.beluga.projection import project as project_beluga
from marmam_core.beluga.scenario import Scenario
from marmam_core.production.comparison import Option, long_runs
from marmam_ui.i18n import numbers
from tests.browser.actions import harvest_words, told
from tests.support import BAFFIN, BELUGA, NARWHAL, SHARK

NASTY = "</script><img src=x onerror=a()>'\"{catch}"[:40]
MEGABYTE = 10**6


def written(marmam, tmp_path, *arguments):
    marmam.text("report", *arguments, "--out", path := tmp_path / "copy.html")
    assert path.stat().st_size < MEGABYTE
    return path.read_bytes()


def shown(page, selector):
    return page.locator(f"{selector} >> visible=true")


def test_the_slider_gives_the_engines_figures_and_warnings_in_both_languages(marmam, tmp_path, at_home, narwhal):
    page, season = at_home(written(marmam, tmp_path, NARWHAL)), outlook(narwhal)
    slider, sentence = page.get_by_role("slider"), shown(page, ".marmam-answer").first
    expect(page.get_by_role("article")).to_contain_text("Copy of December 21, 2026")
    expect(shown(page, ".marmam-one .value")).to_have_text("149")
    expect(shown(page, ".marmam-plain")).to_be_in_viewport(ratio=1)
    for catch in (0, 63, 151, 277, 450):
        slider.fill(str(catch))
        exact = project(narwhal, catch, catches_since=[89] * 8)
        risk = exact.probability_of_decline
        assert harvest_words(narwhal, catch, [89] * 8).search(told(page).inner_text())
        assert abs(shown(page, ".slider .dots .missed").count() - 100 * risk) < 1
        heights = [
            float(point.split(",")[1]) for point in shown(page, ".slider polyline").last.get_attribute("points").split()
        ]
        zero = float(page.locator(".slider .start").first.get_attribute("y2"))
        assert (zero - heights[-1]) / (zero - heights[0]) == pytest.approx(
            exact.fan.median[-1] / exact.fan.at(2027)[0], abs=0.003
        )
        long_run = long_runs(season, [Option("", (catch,))], season.setting(), "productivity")[0].chance_of_falling
        steps = [
            f"within 50 years is at least {step} in 100." for step in (5, 25, 50, 75, 95) if long_run >= step / 100
        ]
        assert [each.split("level ")[1] for each in shown(page, ".slider li").all_inner_texts()] == steps[-1:]
    assert steps
    shown(page, "[for=language-fr]").click()
    expect(sentence).to_contain_text("Avec 450 prises débarquées")
    expect(page.get_by_role("row", name="Prises récentes")).to_be_visible()
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")


def test_names_stay_text(marmam, tmp_path, at_home, narwhal):
    stock = narwhal.stock.replace(info=narwhal.stock.info.replace(name=NASTY, note=NASTY, citation=NASTY))
    save(replace(narwhal, stock=stock, origin="own"), saved := tmp_path / "x.marmam")
    options = "--catch", 60, "--name", NASTY, "--share", f"{NASTY}=1", "--set", "shared_catch=60"
    page = at_home(written(marmam, tmp_path, saved, *options, "--years", 100))
    expect(page.get_by_role("heading", level=1)).to_have_text(NASTY)
    expect(shown(page, ".marmam-options b")).to_have_text(f"{NASTY} (60 a year)")
    expect(page.get_by_role("article")).to_contain_text("From the saved file x.marmam")
    expect(shown(page, ".marmam-answer").first).to_contain_text("At 60 landed a year")
    assert page.locator("img:not([src^='data:image/svg+xml,'])").count() == 0
    assert page.locator("img").evaluate_all(
        "images => images.length > 0 && images.every((each) => each.naturalWidth > 0)"
    )


@pytest.mark.slow
@pytest.mark.parametrize("stock_id", [BAFFIN, BELUGA, SHARK])
def test_the_other_models_presets_work_with_no_script(marmam, tmp_path, at_home, stock_id):
    content = written(marmam, tmp_path, stock_id)
    page, answers = at_home(content, java_script_enabled=False), []
    for preset in shown(page, "[for^=preset-]").all():
        preset.click()
        answers.append(shown(page, ".preset").inner_text())
    assert len(set(answers)) == len(answers) > 1
    if stock_id == BELUGA:
        warmer = project_beluga(load_assessment(BELUGA), Scenario(warming=1.0))
        assert numbers.abundance(warmer.fan.median[-1]) in answers[2]
    shown(page, "[for=language-fr]").click()
    expect(page.get_by_role("article")).to_contain_text("Copie du 21 décembre 2026")
    page = at_home(content)
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")
    assert [
        each["id"] for each in Axe().run(page).response["violations"] if each["impact"] in ("serious", "critical")
    ] == []
