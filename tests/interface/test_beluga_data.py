"""Bringing the beluga's yearly series: reading the files, the data page, and the saved file."""

import re
from dataclasses import replace

import numpy as np
import pytest

from marmam_core import InputError, load_assessment, saving
from marmam_core.beluga import series
from marmam_core.beluga.reading import read_series
from marmam_core.records import archive, home
from marmam_core.records.library import Library
from marmam_core.tables.source import Source
from marmam_ui.beluga.wording.series import template
from tests.support import BELUGA, bring, form_on, open_page, page_text, save, text_table, widget

SHIPPED = load_assessment(BELUGA)
FILES = {
    "surveys": "year,method,estimate,se / 1990,photo,1576,788 / 2019,photo,2119,267 / 2023,visual,1900,300",
    "young": "year,young,total / 1990,30,200",
    "temperatures": "year,temperature_c / " + " / ".join(f"{year},{4 + year % 3}.125" for year in range(1980, 2024)),
    "necropsies": "year,dystocia_deaths,mature_females_examined / 1990,1,4 / 1991,0,0",
    "catches": "year,removals / " + " / ".join(f"{year},{year % 7 * 40}" for year in range(1866, 1980)),
}


def take_in(app, name, text, **values):
    bring(app, f"{name}-{BELUGA}", text_table(text).content, f"my {name}.csv")
    return save(app, "surveys-file" if name == "surveys" else f"series-{name}", values)


@pytest.fixture(scope="module")
def hunted():
    """Laid out as a fit with catches, which would take minutes: the shipped draws, and one hazard for all years."""
    stock = SHIPPED.stock.replace(catches=read_series("catches", text_table(FILES["catches"])))
    hunt = {"hunting_hazard": 6, "hunting_sd": 1, "log_hunting_hazards": -3.5}
    draws = {
        name: SHIPPED.posterior.draws[name] if name not in hunt else np.full((2000, *shape), hunt[name], np.float32)
        for name, shape in stock.posterior_layout().draws.items()
    }
    return stock.assess(replace(SHIPPED.posterior, draws=draws, fingerprint=stock.fingerprint()), "own")


@pytest.mark.parametrize("language", ["en", "fr"])
@pytest.mark.parametrize("name", series.SERIES)
def test_a_template_holds_no_figures_and_is_taken_once_filled_in(name, language):
    empty = template(SHIPPED.stock, name)
    with pytest.raises(InputError, match="no figures under its header"):
        read_series(name, Source("t.csv", empty.to_csv(language)))
    figures = {"estimate": 1500, "se": 200.5, "young": 30, "total": 200, "removals": 75, "grey": "", "examined": ""}
    figures |= {"dystocia_deaths": 1, "mature_females_examined": 4}
    rows = [
        [cell or figures.get(column, 4.125 + row[0] % 2) for column, cell in zip(empty.header, row, strict=True)]
        for row in empty.rows
    ]
    read = read_series(name, Source("t.csv", replace(empty, rows=rows).to_csv(language)))
    found = series.rows_of(series.changed(SHIPPED.stock, series.fields_of(name, read)), name)
    assert [[getattr(row, column) or "" for column in empty.header] for row in found] == rows


def test_a_french_sheet_with_a_title_and_a_total():
    text = "Captures /  / Année;Prélèvements;Gris;Examinés;Note / 1939;1 254,5;40;161;x / 1938;46;;; / Total;1 300,5;;;"
    read = read_series("catches", text_table(text, "cp1252"))
    assert [tuple(dict(row).values()) for row in read] == [(1938, 46, None, None), (1939, 1254.5, 40, 161)]


@pytest.mark.parametrize(
    ("name", "text", "cause"),
    [
        ("surveys", "year,estimate,se / 1990,1129,564", "no column named method"),
        ("surveys", "year,method,estimate,se / 1990,boat,1500,200", "row 2: The method must be photo or visual"),
        ("surveys", "year,method,estimate,se / 1990,photo,1500,0.2", "row 2: The standard error of the 1990 survey"),
        ("surveys", "year,method,estimate,se / 1990,photo,1500,20%", "no percentage"),
        ("young", "year,young,total / 1990,0.17,200", "young must be a whole number"),
        ("young", "year,young,total / 1990,30,", "total is empty"),
        ("young", "year,young,total,Young / 1990,30,200,4", "two columns"),
        ("temperatures", "year,temperature_c / 1990,4,5", "more cells than the header"),
        ("temperatures", "year,temperature_c / 1990,40.1", "must be at most 15"),
        ("temperatures", "year,temperature (°F) / 1990,4", "no column named temperature_c"),
        ("catches", "year,landed / 1900,4", "no column named removals"),
        ("catches", "year,removals (thousands) / 1900,4", "no column named removals"),
        ("catches", "year,removals / 1900,1.254", "read in two ways"),
        ("catches", "year,removals / 1866-1911,9000", "is not a year"),
        ("catches", "year,removals,grey,examined / 1939,75,170,161", "more grey animals"),
    ],
)
def test_a_bad_file_is_refused_with_its_place(name, text, cause):
    with pytest.raises(InputError, match=re.escape(cause)):
        read_series(name, text_table(text))


def test_all_five_series_go_from_the_page_to_the_fit(fitted_stocks):
    app = bring(open_page("refit", stock=BELUGA), f"surveys-{BELUGA}", text_table(FILES["surveys"]).content)
    assert re.search(r"These would go: .*1992 .*1995", str(form_on(app, "surveys-file")))
    for name, text in FILES.items():
        assert "saved" in take_in(app, name, text, joining="replace")
    save(app, "settings", {"timing": 0.9, "full-surveys": True})
    widget(app, "fit").click().run()
    (stock,) = fitted_stocks
    read = {name: read_series(name, text_table(text)) for name, text in FILES.items()}
    assert all(list(series.rows_of(stock, name)) == read[name] for name in FILES.keys() - {"surveys"})
    assert [(each.year, round(each.estimate)) for each in stock.surveys] == [(1990, 1576), (2019, 2119), (2023, 1900)]
    assert (stock.final_year, stock.rise_timing) == (2023, 0.9)
    assert series.changed(stock, series.stand_in_for("surveys", SHIPPED.stock)).final_year == 2022


@pytest.mark.parametrize(
    ("files", "cause"),
    [
        ({"catches": "year,removals / 1912,75 / 1913,0"}, "catches.csv has no catch for 1866–1911, 1914–1979"),
        ({"young": "year,young,total / 2102,30,200"}, "young.csv: the year 2102 is outside"),
        ({"young": "year,young,total / 1990,<b>x</b>,200"}, "my young.csv, row 2: “<b>x</b>” is not a number"),
    ],
)
def test_the_page_names_the_bad_file_and_fits_nothing_from_it(files, cause, fitted_stocks):
    ((name, text),) = files.items()
    app = bring(open_page("refit", stock=BELUGA), f"{name}-{BELUGA}", text_table(text).content, f"my {name}.csv")
    if not app.error:  # it can be read, and does not agree with the rest
        save(app, f"series-{name}")
        widget(app, "fit").click().run()
    assert cause in page_text(app) and fitted_stocks == []


def test_a_fit_with_catches_is_saved_and_reopened(hunted):
    again = saving.from_bytes(saving.to_bytes(hunted), "x.marmam")
    assert again.stock == hunted.stock and (again.hunt_abundance.quantiles == hunted.hunt_abundance.quantiles).all()
    assert again.hunt_abundance.years == list(range(1865, 1980))
    assert "hunting_hazard" in again.parameters() and "initial_growth" not in again.parameters()


def test_a_kept_series_stays_until_the_user_goes_back_to_its_stand_in(hunted, fitted_stocks):
    opened = archive.from_bytes(saving.to_bytes(hunted), "x.marmam")
    revision = Library(home.store(), "someone").add(opened.record, None, opened.files).id
    take_in(app := open_page("refit", rev=revision), "young", FILES["young"])
    assert "In the record – The yearly series (1866–1979)" in page_text(app)
    widget(app, "fit").click().run()
    widget(app, "drop-catches").click().run()
    widget(app, "fit").click().run()
    assert [(len(each.catches), len(each.young)) for each in fitted_stocks] == [(114, 1), (0, 1)]
