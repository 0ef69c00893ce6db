import re

import pytest
from babel.messages.pofile import read_po

from marmam_core import InputError, Objective, load_assessment, pbr
from marmam_core.messages import year_list
from marmam_core.records.library import empty_record
from marmam_ui.i18n import numbers, say, translation, use_language
from marmam_ui.i18n.extract import parts
from marmam_ui.wording.blocks import Table
from tests.support import NARWHAL, WALRUS, kept, open_page


def test_the_french_catalogue_is_complete_and_keeps_every_placeholder():
    french = {}
    for folder, texts in parts().items():
        with (folder / "fr.po").open("rb") as file:
            own = {entry.id: entry.string for entry in read_po(file) if entry.id and entry.string and not entry.fuzzy}
        assert own.keys() == texts.keys(), "run: python -m marmam_ui.i18n.extract"
        french |= own
    for english, translated in french.items():
        assert set(re.findall(r"{.*?}", english)) == set(re.findall(r"{.*?}", translated)), english


def test_the_boards_catalogue_is_short_and_is_all_that_its_pages_and_its_copy_need(monkeypatch, marmam, tmp_path):
    asked, (board, rest) = set(), parts().values()

    class Listening(dict):
        def get(self, text, default):
            asked.add(text)
            return default

    monkeypatch.setattr(translation, "_catalogue", lambda code: Listening())
    for stock_id in (NARWHAL, WALRUS):
        stock = load_assessment(stock_id).stock
        record = empty_record(stock.info).with_catches(stock, {2020: 900}).with_objective(Objective("above-limit"))
        for page in ("stocks", "harvest", "risk", "compare"):
            open_page(page, **({"rev": kept(record)} if stock_id == WALRUS else {"catch": 2000}))
    marmam.text("report", WALRUS, "--out", tmp_path / "copy.html")
    assert len(asked & board.keys()) > 250 and len(board) < 650
    assert {text: rest[text] for text in asked & rest.keys()} == {}


@pytest.mark.parametrize(
    ("show", "value", "english", "french"),
    [
        (numbers.animals, 1234.5, "1,235", "1 235"),
        (numbers.animals, 3.42, "3.4", "3,4"),
        (numbers.animals, 0.456, "0.46", "0,46"),
        (numbers.animals, 9.96, "10", "10"),
        (numbers.abundance, 14_456.2, "14,500", "14 500"),
        (numbers.probability, 0, "under 1%", "moins de 1 %"),
        (numbers.probability, 0.996, "over 99%", "plus de 99 %"),
        (numbers.chance, 0.684, "68 in 100", "68 sur 100"),
        (year_list, [2005, 2001, 2006, 2007], "2001, 2005–2007", "2001, 2005–2007"),
    ],
)
def test_numbers(show, value, english, french):
    assert show(value) == english
    use_language("fr")
    assert " ".join(show(value).split()) == french


def test_engine_errors_are_translated_with_their_numbers():
    with pytest.raises(InputError) as refused:
        pbr(100, cv=0.3, rmax=0.04, recovery_factor=1.5)
    use_language("fr")
    assert say(refused.value.message) == "Le facteur de rétablissement doit être un nombre de 0,1 à 1, et non 1,5."


def test_downloads_keep_formulas_as_text():
    assert Table(["name", "n"], [["=SUM(A1)", -2]]).to_csv().decode("utf-8-sig").split() == ["name,n", "'=SUM(A1),-2"]
