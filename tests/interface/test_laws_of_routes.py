"""Laws 4 and 10 of advice: every way in gives the same stock, and every way out says the same of it."""

import html
import re
import shlex
import shutil

import numpy as np
import pytest

from marmam_core import Objective, Option, Survey, advise, fit, load_assessment, load_stock, open_assessment
from marmam_core.records import archive
from marmam_core.records import home as settings
from marmam_core.records.library import Library, empty_record
from marmam_ui.i18n import numbers
from tests.support import (
    BAFFIN,
    BELUGA,
    NARWHAL,
    SHARK,
    WALRUS,
    bring,
    declining,
    download,
    edit,
    kept,
    once_fitted,
    open_page,
    page_text,
    pdf_text,
    record_of,
    save,
    widget,
)

# 4. The same data give the same result by every route.


def as_table(header, rows):
    return "\n".join([header, *(",".join(map(repr, row)) for row in rows), ""])


@pytest.mark.parametrize("seed", [0, pytest.param(1, marks=pytest.mark.slow), pytest.param(2, marks=pytest.mark.slow)])
def test_4_a_walrus_survey_gives_one_talc_by_every_route(seed, walrus, marmam, tmp_path, data_copy, fits_wait):
    rng, stock = np.random.default_rng(seed), walrus.stock
    landed = dict(enumerate(rng.integers(40, 120, 8).tolist(), 2018))
    estimate, cv = 1000 * int(rng.integers(6, 12)), float(rng.choice([0.25, 0.375, 0.5]))
    catches = as_table("year,landed_catch", (stock.landed_by_year | landed).items())
    surveys = as_table("year,estimate,cv", [*((s.year, s.estimate, s.cv) for s in stock.surveys), (2026, estimate, cv)])
    fits_wait.set()

    def in_python():
        extended = stock.replace(landed_catches=[*stock.landed_catches, *landed.values()], final_year=2026)
        return fit(extended.replace(surveys=[*stock.surveys, Survey(year=2026, estimate=estimate, cv=cv)]))

    def on_the_command_line():
        (tmp_path / "c.csv").write_text(catches)
        (tmp_path / "s.csv").write_text(surveys)
        files = "--catches", tmp_path / "c.csv", "--surveys", tmp_path / "s.csv"
        marmam.text("fit", WALRUS, *files, "--out", tmp_path / "x.marmam")
        return open_assessment(tmp_path / "x.marmam")

    def typed():
        app = open_page("refit", rev=kept(empty_record(stock.info).with_catches(stock, landed)))
        row = {"year": 2026, "estimate": estimate, "cv": cv}
        save(app, "/surveys", rows={"surveys": {len(stock.surveys): row}}, choosing=["yes"])
        return Library(settings.store(), "").assessment(once_fitted(widget(app, "fit").click().run()), None)

    def uploaded():
        app = open_page("refit", stock=WALRUS)
        for name, text in {"catches": catches, "surveys": surveys}.items():
            save(bring(app, f"/{name}/", text), f"{name}-file", choosing=["yes"])
        return Library(settings.store(), "").assessment(once_fitted(widget(app, "fit").click().run()), None)

    def in_the_folder():
        folder = shutil.copytree(data_copy / WALRUS, data_copy / "later")
        edit(folder / "stock.toml", "final_year = 2017", "final_year = 2026")
        with (folder / "surveys.csv").open("a") as table:
            table.write(f"hudson_bay_strait,2026,{estimate},{estimate * cv},\n")
        with (folder / "catches.csv").open("a") as table:
            table.writelines(f"{year},Nunavik,Salluit,hudson_bay_strait,{catch}\n" for year, catch in landed.items())
        return fit(load_stock("later"))

    found = {
        route.__name__: (result.limit.talc, result.largest.catch)
        for route in (in_python, on_the_command_line, typed, uploaded, in_the_folder)
        for result in [advise(route(), season=2026)]
    }
    assert found == dict.fromkeys(found, pytest.approx(found["in_python"], rel=1e-6))


# 10. Page, PDF, phone copy and JSON give the same figures and the same warnings for one request.


def squeezed(text):
    """Without the spaces, which line breaks and markup move about."""
    return "".join(text.split())


@pytest.fixture
def outputs(marmam, tmp_path):
    """Open a page. Returns what it, its PDF and its phone copy say, and the JSON of the command that the PDF prints."""

    def of(page, record, **query):
        app = open_page(page, rev=kept(*record), **query)
        pdf, copy = pdf_text(download(app, "briefing")), download(app, "take-home").decode()
        command = shlex.split(re.search(r"marmam (report .*?) --out", pdf.replace("\\ ", ""))[1])
        library = Library(settings.store(), "")
        saved = archive.to_bytes(library, record_of(app))
        (tmp_path / "x.marmam").write_bytes(saved)
        told = marmam.json("report", tmp_path / "x.marmam", *command[2:], "--out", tmp_path / "x.pdf")
        phone = html.unescape(re.sub(r"<style.*?</style>|<[^>]+>", " ", copy, flags=re.S))
        return {"page": squeezed(page_text(app)), "pdf": squeezed(pdf), "phone": squeezed(phone)}, told

    return of


def missing(texts, said):
    return {(name, each) for name, text in texts.items() for each in said if squeezed(each) not in text}


@pytest.mark.parametrize("seed", [0, 1, *(pytest.param(each, marks=pytest.mark.slow) for each in range(2, 6))])
@pytest.mark.parametrize("name", [NARWHAL, WALRUS, "depleted"])
def test_10_every_output_of_a_hunted_stock_has_its_results_figures_and_warnings(name, seed, outputs):
    rng = np.random.default_rng(seed)
    fitted = load_assessment(name) if name != "depleted" else fit(declining("catches-full.csv", "at-capacity"))
    unit, first = fitted.modelled_talc, max(fitted.stock.landed_by_year) + 1
    landed = {year: float(round(unit * rng.uniform(0, 2))) for year in range(first, int(rng.integers(first, 2028)))}
    aim = Objective.named(str(rng.choice(["no-decline", "lose-at-most:10"])), float(rng.choice([0.6, 0.7, 0.8])))
    option, variation = Option("", (float(round(unit * rng.uniform(0.5, 4))),)), [None, 0.02][seed % 2]
    record = empty_record(fitted.stock.info).with_catches(fitted.stock, landed).replace(objective=aim)
    record = record.with_options([option]).replace(rmax=[0.03, None][seed % 2])
    query = {"variation": variation} if variation else {}
    texts, told = outputs("compare", (record, fitted if name == "depleted" else None), **query)

    result = advise(fitted, catches=landed, objective=aim, options=[option], variation=variation, rmax=record.rmax)
    assert (told["talc"], told["catch"]) == (result.limit.talc, result.largest.catch)
    assert told["warnings"] == [str(each) for each in result.warnings] != []
    figures = [numbers.signed_percent(result.outcomes[0].change)]
    if result.largest.whole is not None:
        figures.append(f"the objective is {numbers.animals(result.largest.whole)} a year")
    assert missing(texts, [*told["warnings"], *figures]) == set()


@pytest.mark.parametrize(
    ("page", "stock_id", "query"),
    [
        ("quotas", BAFFIN, {"season": 2027, "chance": 80}),
        ("quotas", BAFFIN, {"season": "published", "pbr": "smith-sound"}),
        ("beluga", BELUGA, {"warming": 1.5, "years": 60}),
        ("viability", SHARK, {"extra_mortality": 0.02, "threshold": 6000}),
    ],
)
def test_10_every_output_of_the_other_models_has_the_same_warnings(page, stock_id, query, outputs):
    texts, told = outputs(page, (empty_record(load_stock(stock_id).info),), **query)
    assert told["warnings"] and missing(texts, told["warnings"]) == set()
