"""The viability command and page, for the shark and for a species that is only a data folder."""

import json

import pytest

from marmam_ui.i18n import numbers
from tests.support import NARWHAL, SHARK, edit, open_page, page_text

# Invented figures, for a short-lived animal with no published results.
PORPOISE = """
name = "Test porpoise"
model = "viability"
source = "a test"
age_at_selectivity = 0
sigma = 0.08
threshold = 50

[ranges]
abundance = [800, 1000, 1500]
age_at_maturity = [3, 4]
gestation = [1, 1]
resting_period = [0, 0]
female_young = [0.4, 0.5]
max_age = [15, 20]
natural_mortality = [0.12, 0.16]
first_year_ratio = [1, 2]
growth_rate = [0, 0.1]
"""


def test_the_command_gives_both_readings_whichever_leads(marmam):
    described, published = marmam.json("viability", SHARK), marmam.json("viability", SHARK, "--as-published")
    assert described["probability_of_extinction"] == pytest.approx(0.025, abs=0.01)
    assert published["probability_of_extinction"] == pytest.approx(0.13, abs=0.03)
    assert described["probability_declining"] == published["probability_declining"] == pytest.approx(0.23, abs=0.035)
    assert described["readings"] == published["readings"]
    assert (described["criterion_e"], published["criterion_e"]) == ("not_met", "threatened")
    text = marmam.text("viability", SHARK, "--cap")
    assert all(words in text for words in ("report's tables", "report's text", "Cap only", "our inference"))


def test_the_page_and_the_command_agree(marmam):
    options = {
        "sigma": 0.15,
        "extra_mortality": 0.004,
        "threshold": 250,
        "bycatch_from": 1995,
        "bycatch_multiplier": 1.5,
    }
    flags = [part for name, value in options.items() for part in (f"--{name.replace('_', '-')}", value)]
    lines = marmam.text("viability", SHARK, *flags, "--range", "max_age=45,60").splitlines()
    text = page_text(open_page("viability", **options, max_age_low=45))
    sentences = [line for line in lines if line.startswith(("With all", "The chance", "To bear", "Assumes"))]
    assert len(sentences) == 4 and all(sentence in text for sentence in sentences)
    assert "You have changed the ranges" in text and "below 250 animals" in text


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["--sigma", "nan"], "variability (sigma) must be a number from 0 to 1"),
        (["--extra-mortality", "2"], "0.01 is 1% a year"),
        (["--threshold", "0"], "threshold must be a number from 1"),
        (["--threshold", "30000"], "above the highest abundance"),
        (["--bycatch-from", "2007"], "from 1986 to 2006, not 2007"),
        (["--bycatch-multiplier", "100"], "not below the lowest abundance"),
        (["--draws", "5"], "number of simulations"),
        (["--range", "fins=1,2"], "no range named fins"),
        (["--range", "abundance=1,2"], "abundance=LOW,MIDDLE,HIGH"),
        (["--range", "max_age=inf,x"], "max_age=LOW,HIGH"),
    ],
)
def test_bad_options_are_named(marmam, arguments, cause):
    assert cause in marmam.refusal("viability", SHARK, *arguments)


def test_unbounded_and_doubtful_results_are_said_plainly(marmam):
    assert marmam.json("viability", SHARK, "--extra-mortality", 0.06)["critical_abundance"]["median"] is None
    assert "no abundance is enough" in marmam.text("viability", SHARK, "--extra-mortality", 0.06)
    assert "extinct from the start" in marmam.json("viability", SHARK, "--threshold", 6000)["warnings"][0]
    assert "rests on those alone" in marmam.json("viability", SHARK, "--range", "growth_rate=0,0.02")["warnings"][0]


def test_the_common_commands(marmam):
    summary = marmam.json("summary", SHARK)
    assert summary["parameters"]["growth_rate"]["q50"] == pytest.approx(0.032, abs=0.002)
    assert summary["diagnostics"]["sampler"] == "monte-carlo" and marmam.json("fit", SHARK) == summary | {
        "origin": "own"
    }
    assert "has no fit" in marmam.text("fit", SHARK)
    assert "needs no fit" in marmam.refusal("fit", SHARK, "--update-cache")
    assert "no potential biological removal" in marmam.refusal("talc", SHARK)
    assert "no viability analysis" in marmam.refusal("viability", NARWHAL)


def test_validate_finds_exactly_the_figures_that_were_spoiled(marmam, data_copy):
    table = data_copy / SHARK / "published_scenarios.csv"
    edit(table, "4996,0,39396,0.24,0.13", "4996,0,39396,0.24,0.05")
    edit(table, "2947,325,", "9999,325,")
    edit(table, "110556,7191,", "110556,10,")
    edit(data_copy / SHARK / "published_figures.csv", "4800", "4900")
    status, out, _ = marmam.run("validate", SHARK, "--json")
    checks = json.loads(out)["checks"]
    assert status == 1 and [check["published"] for check in checks if not check["passed"]] == [4900, 0.05, 9999, 18]
    assert sum(check["quantity"].startswith("Chance of extinction") for check in checks) == 48


def test_a_refused_range_keeps_its_controls_and_can_be_undone():
    app = open_page("viability", {"ranges": True}, stock=SHARK, natural_mortality_low=0.3, natural_mortality_high=0.4)
    assert "admit almost no life history" in page_text(app) and "in 100" not in page_text(app)
    next(button for button in app.button if button.label.startswith("Restore")).click().run()
    assert not app.error and "when we follow its text" in page_text(app)


def test_the_page_in_french_with_no_bearable_bycatch():
    text = page_text(open_page("viability", stock=SHARK, lang="fr", extra_mortality=0.1, reading="redraw"))
    assert "plus de 99 sur 100" in text and "aucune abondance ne suffit" in text and "Nouveau tirage seulement" in text


def test_its_page_gives_both_readings_and_the_printed_figure():
    text = page_text(open_page("stock", stock=SHARK))
    assert "Matching the report's tables. Reaches the threatened line. The report prints 13%." in text
    assert "Following the report's text. Below the threatened line." in text


def test_another_species_is_only_a_folder(data_copy, marmam):
    folder = data_copy / "porpoise"
    folder.mkdir()
    (folder / "stock.toml").write_text(PORPOISE)
    (folder / "bycatch.csv").write_text("year,bycatch\n" + "".join(f"{year},70\n" for year in range(2015, 2020)))
    found = marmam.json("viability", "porpoise")
    assert found["end_year"] == 2120 and 0.1 < found["probability_of_extinction"] < 0.9
    assert marmam.json("viability", "porpoise", "--bycatch-multiplier", 0)["probability_of_extinction"] < 0.05
    assert marmam.json("validate", "porpoise")["checks"] == []
    app = open_page("viability", stock="porpoise")
    text = page_text(app)
    assert f"by 2120, which counts as extinction, is {numbers.chance(found['probability_of_extinction'])}." in text
    assert "endangered at 20% by 2120" not in text  # five of its generations are far short of a century
    everything = (
        text
        + marmam.text("viability", "porpoise")
        + " ".join(f"{each.label} {each.help}" for each in app.select_slider)
    )
    assert [word for word in ("shark", "pup", "1986", "2007", "2108", "published") if word in everything] == []
    assert "Test porpoise" in page_text(open_page("stocks", stock="porpoise"))
