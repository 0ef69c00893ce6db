import re

import pytest
from babel.messages.pofile import read_po

from marmam_core import InputError, pbr
from marmam_core.messages import year_list
from marmam_ui.i18n import numbers, say, translation, use_language
from marmam_ui.i18n.extract import texts
from marmam_ui.wording.blocks import Table


def test_the_french_catalogue_is_complete_and_keeps_every_placeholder():
    with (translation.LOCALES / "fr.po").open("rb") as file:
        french = {entry.id: entry.string for entry in read_po(file) if entry.id and entry.string and not entry.fuzzy}
    assert french.keys() == texts().keys(), "run: python -m marmam_ui.i18n.extract"
    for english, translated in french.items():
        assert set(re.findall(r"{.*?}", english)) == set(re.findall(r"{.*?}", translated)), english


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
