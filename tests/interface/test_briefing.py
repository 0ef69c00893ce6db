import html
import io
import re
import shlex
from dataclasses import replace

import pytest
from pypdf import PdfReader

from marmam_core import load_stock, save
from marmam_core.catalogue import stock_ids, stock_info
from marmam_core.stocks.model import model_named
from marmam_ui import models
from marmam_ui.dashboard.interface import of
from marmam_ui.i18n import numbers
from marmam_ui.production.charts.history import history_chart
from marmam_ui.wording.assessment import provenance
from tests.support import BAFFIN, BELUGA, NARWHAL, ROOT, SHARK, WALRUS, download, open_page, without_source


class Pdf:
    """`in` ignores spaces, which line breaks and table cells move about."""

    def __init__(self, content):
        self.pages = [page.extract_text() for page in PdfReader(io.BytesIO(content)).pages]
        self.text = squeezed("".join(self.pages))
        assert 2 <= len(self.pages) <= 5

    def __contains__(self, text):
        return squeezed(text) in self.text

    @property
    def figures(self):
        return without_source(" ".join(self.pages))

    @property
    def command(self):
        printed = re.search(r"^marmam report .*?briefing\.pdf", "\n".join(self.pages), re.S | re.M)[0]
        return shlex.split(printed.replace("\\\n", ""))[1:]


def squeezed(text):
    return "".join(text.split())


@pytest.fixture(autouse=True)
def in_a_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def report(marmam, tmp_path):
    def run(*arguments):
        result = marmam.json("report", *arguments, "--out", "briefing.pdf")
        pdf = Pdf((tmp_path / "briefing.pdf").read_bytes())
        assert result["pages"] == len(pdf.pages)
        return pdf, result

    return run


@pytest.fixture
def click():
    """Open a page, and press its briefing's button."""

    def run(page, **query):
        app = open_page(page, **query)
        assert not any("link" in each.value for each in app.warning)
        return app, Pdf(download(app, "briefing"))

    return run


def shown(app, pattern):
    bodies = "".join(element.proto.body for element in app.get("html"))
    return [html.unescape(re.sub(r"<[^>]+>", " ", found)) for found in re.findall(pattern, bodies, re.S)]


FIVE_OPTIONS = {f"option{n}_catch": catch for n, catch in enumerate([0, 80, "150_120_100", 300, 900], 1)}
FIVE_OPTIONS |= {f"option{n}": f"Choix {n}" for n in range(1, 6)} | {"option2_losses": 10}
# A page, choices that are not its defaults, how many of its tables the briefing has, and what it must say.
PAGES = [
    ("harvest", {"stock": NARWHAL, "catch": 123, "years": 15, "own_losses": 1, "losses": 60}, 0, "60 for every 100"),
    ("quotas", {"scale": 85, "chance": 80, "z": 100, "pbr": "smith", "count": "landed", "lang": "fr"}, 1, "illustration"),
    ("beluga", {"warming": 0.5, "baseline_hazard": 0.8, "years": 15, "regime": "long-run"}, 1, "partial refit"),
    ("beluga", {"view": "goal", "chance": 80, "years": 15, "lang": "fr"}, 1, "réajustement partiel"),
    ("viability", {"extra_mortality": 0.01, "reading": "published", "abundance_low": 4000}, 1, "when we follow its text"),
]  # fmt: skip


@pytest.mark.parametrize(("page", "query", "tables", "statement"), PAGES, ids=[each[0] for each in PAGES])
def test_a_briefing_has_its_pages_figures_and_its_command_makes_it_again(
    click, marmam, tmp_path, page, query, tables, statement
):
    app, pdf = click(page, **query)
    rows = shown(app, r"<tbody>.*?</tbody>")[:tables]
    figures = shown(app, r'class="marmam-answer"[^>]*>(.*?)</p>') + shown(app, r'<dd class="value.*?">(.*?)</dd>')[:1]
    assert figures and len(rows) == tables
    assert [text for text in [*figures, *rows, statement] if text not in pdf] == []
    marmam.text(*pdf.command)
    assert Pdf((tmp_path / "briefing.pdf").read_bytes()).figures == pdf.figures


def test_five_options_in_french_fit_on_the_first_page(click, report):
    choices = {"variant": "foxe-mixing", "now": 1, "landed2020": 50, "levels": "largest", "years": 8, "lang": "fr"}
    app, pdf = click("compare", stock=WALRUS, **FIVE_OPTIONS, **choices)
    names = [word for n in range(1, 6) for word in ("--name", f"Choix {n}")]
    decisions, variants, _usual = shown(app, r"<tbody>.*?</tbody>")
    assert (
        squeezed(decisions) in squeezed(pdf.pages[0])
        and variants in pdf
        and "Prises débarquées 79 179 179 50 179" in pdf
    )
    assert report(*pdf.command[1:-2], *names)[0].figures == pdf.figures


def test_a_stocks_page_gives_its_default_briefing(click):
    pdf = click("stock", stock=BELUGA, lang="fr")[1]
    assert pdf.command == ["report", BELUGA, "--language", "fr", "--out", "briefing.pdf"]
    # The published abundance comes before any figure of the refit.
    assert pdf.text.index("1850") < pdf.text.index("1720")


def test_harvest_figures_equal_the_other_commands(marmam, report, narwhal):
    longer_than_a_line = "/".join(str(100 + year) for year in range(30))
    pdf, result = report(NARWHAL, "--catch", longer_than_a_line, 60, 151, "--years", 30, "--name", "a\x00b")
    assert pdf.command == result["command"][1:] and longer_than_a_line in pdf.command
    for option, catch in zip(result["options"][1:], (60, 151), strict=True):
        risk = marmam.json("risk", NARWHAL, "--catch", catch, "--years", 30)["probability_of_decline"]
        assert option["probability_of_decline"] == risk
        assert re.search(rf"{catch}ayear{catch}[^%]*%{squeezed(numbers.probability(risk))}", pdf.text)
    assert f"limit for 2019 {numbers.animals(marmam.json('talc', NARWHAL)['talc'])} landed" in pdf
    info = narwhal.stock.info
    record = [info.citation, *info.caveats, narwhal.posterior.fingerprint[:16], "The board's decision"]
    assert [text for text in record if text not in pdf] == []
    assert all("not official advice" in " ".join(page.split()) for page in pdf.pages)


def test_the_other_models_figures_equal_their_commands(marmam, report):
    ours, theirs = report(BAFFIN, "--set", "probability=0.8")[1], marmam.json("allocate", "--probability", 0.8)
    assert all(each.items() <= theirs["stocks"][name].items() for name, each in ours["stocks"].items())
    ours = report(BELUGA, "--set", "warming=1", "--years", 30)[1]
    theirs = marmam.json("scenario", BELUGA, "--warming", 1, "--years", 30)
    assert ours["probability_above_limit"] == theirs["probability_above_limit"]
    save(load_stock(SHARK).replace(sigma=0.15).assess(None, "own"), "shark.marmam")
    (pdf, ours), theirs = report("shark.marmam"), marmam.json("viability", SHARK, "--sigma", 0.15)
    assert pdf.command[1] == "shark.marmam"
    chances = [theirs["readings"][name]["probability_of_extinction"] for name in ("as_published", "as_described")]
    assert [each["probability_of_extinction"] for each in ours["readings"]] == chances
    assert "Chance of extinction by 2108" + "".join(map(numbers.probability, chances)) in pdf


def test_a_users_names_stay_text_and_a_failed_fit_says_so_on_every_page(report, narwhal):
    title = '#set text(red) #read("x") $a$ *b* @c // ᓇᐅᔮᑦ'
    info = narwhal.stock.info.replace(id="own-1", name=title, source="", citation="", caveats=())
    diagnostics = narwhal.diagnostics.model_copy(update={"min_ess": 12.0})
    own = narwhal.stock.replace(info=info).assess(replace(narwhal.posterior, diagnostics=diagnostics), "own")
    save(own, "my fit.marmam")
    names = ["#set", "=SUM(A1)", "<b>x</b> &amp;", "] \\ ` '{x}'", "#set"]
    save(narwhal.stock.replace(info=info).assess(narwhal.posterior, "own"), "sound.marmam")
    options = [word for number, name in enumerate(names) for word in ("--catch", 50 + number, "--name", name)]
    pdf, result = report("my fit.marmam", *options)
    assert title in pdf and provenance(own) in pdf
    sound = report("sound.marmam", "--season", 2027, *options)[0]
    assert [name for name in names if sound.text.count(squeezed(name)) < 2] == []  # in the table and the decision box
    assert not result["reliable"] and all("Thisfitfaileditschecks" in squeezed(page) for page in pdf.pages)
    assert "The sampler passed" not in pdf
    assert pdf.command[:2] == ["report", "my fit.marmam"]


def test_a_printed_trajectory_has_the_points_of_the_pages_chart(narwhal):
    chart = history_chart(narwhal, narwhal.reference_levels())
    printed = [[(row["year"], row["value"]) for row in rows] for rows in chart.for_print(500, 200)["datasets"].values()]
    traces = [list(zip(each["x"], each["y"], strict=True)) for each in chart.drawing["data"] if "hovertemplate" in each]
    assert len(traces) == 3 and all(trace in printed for trace in traces)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ([NARWHAL, "--catch", "100,5"], "must be a number"),
        ([NARWHAL, "--catch", "nan"], "must be a number"),
        ([NARWHAL, "--catch", -1], "catch"),
        ([NARWHAL, "--catch", 1, 2, 3, 4, 5, 6], "1 to 5 options"),
        ([NARWHAL, "--catch", "1/2/3", "--years", 2], "more catches"),
        ([NARWHAL, 120], "--catch"),
        ([NARWHAL, "--name", "A"], "--name"),
        ([NARWHAL, "--years", 0], "number of years"),
        ([NARWHAL, "--language", "de"], "en, fr"),
        ([NARWHAL, "--set", "warming=1"], "does not apply"),
        ([NARWHAL, "--set", "levels"], "NAME=VALUE"),
        ([NARWHAL, "--set", "start_year=1990"], "first year"),
        ([BELUGA, "--catch", 10], "no surplus-production model"),
        ([BELUGA, "--set", "probability=0.8", "--set", "baseline_hazard=0.5"], "do not also give"),
        ([BAFFIN, "--years", 5], "does not apply"),
        ([BAFFIN, "--set", "pbr=nowhere"], "nowhere"),
        ([SHARK, "--set", "abundance=1/2"], "3 numbers"),
        ([SHARK, "--set", "abundance=3/2/1"], "bundance"),
        ([SHARK, "--set", "draws=100.5"], "whole number"),
        (["missing.marmam"], "cannot be read"),
    ],
)
def test_bad_input_is_refused_and_writes_nothing(marmam, tmp_path, arguments, cause):
    assert cause in marmam.refusal("report", *arguments, "--out", "briefing.pdf")
    assert list(tmp_path.iterdir()) == []


def test_only_a_pdf_in_an_existing_folder_is_written(marmam):
    assert "must end in .pdf" in marmam.refusal("report", NARWHAL, "--out", "catches.csv")
    assert "does not exist" in marmam.refusal("report", NARWHAL, "--out", "nowhere/briefing.pdf")


def test_every_model_has_an_interface_and_an_editor_if_it_is_fitted():
    assert models.FOLDERS.keys() == {stock_info(each).model for each in stock_ids()}
    for name, interface in ((each, of(each)) for each in models.FOLDERS):
        assert (interface.editor is None) == (model_named(name).fit is None) != model_named(name).stock.is_fitted
        assert all((ROOT / f"pages/{page}.py").is_file() for page in interface.pages)
