"""A fault in a stock's folder is refused with its place."""

import pytest

from marmam_core import InputError, load_stock
from tests.support import BAFFIN, NARWHAL, SHARK, WALRUS, edit

# The file, the text to replace, its replacement, and what the message must say.
FAULTS = {
    NARWHAL: [
        ("catches.csv", "1957,175", "1957,-5", "catches.csv, row 8, column landed_catch"),
        ("catches.csv", "1957,175", "1957,", "row 8, column landed_catch"),
        ("catches.csv", "1957,175", "1957,1,175", "row 8: more cells"),
        ("catches.csv", "1957,175\n", "", "no catch for 1957"),
        ("catches.csv", "1957,175", "1956,175", "1956 twice"),
        ("surveys.csv", "2018,19232", "2031,19232", "2031 survey lies outside"),
        ("stock.toml", "[advice]", "[advice", "stock.toml cannot be read"),
        ("stock.toml", "species = ", "specis = ", "setting advice.species"),
        ("stock.toml", '"surplus-production"', '"other"', "no model named other"),
    ],
    BAFFIN: [
        ("removals.csv", "1970,qaanaaq-summer,184", "1970,qaanaaq-summer,-1", "row 3, column removals"),
        ("removals.csv", "1970,qaanaaq-summer", "1971,qaanaaq-summer", "qaanaaq-summer, 1971 twice"),
        ("removals.csv", "1970,qaanaaq-summer", "1970,thule", "names thule, 1970"),
        ("availability.csv", "etah-spring,jones-sound,probable_zero,,,as_printed,\n", "", "no row for etah-spring"),
        ("availability.csv", "smith-sound,defined_hunt", "smith-sound,defined_zero", "No stock is available"),
        ("availability.csv", "partial_hunt,1,9", "partial_hunt,10,9", "More tagged animals"),
        ("surveys.csv", "0.65,false", "0.65,true", "Smith Sound needs at least one survey"),
        ("surveys.csv", "smith-sound,2013", "smith-sound,2031", "from 1970 to 2015, not 2031"),
        ("hunts.csv", ",etah,", ",thule,", "names thule"),
    ],
    SHARK: [
        ("bycatch.csv", ",741", ",-741", "bycatch.csv, row 6, column bycatch"),
        ("bycatch.csv", "1990,", "1989,", "1989 twice"),
        ("bycatch.csv", "1990,", "1985,", "no catch for 1990"),
        ("stock.toml", "[1986, 1995]", "[1970]", "not 1970"),
        ("stock.toml", "max_age = 50", "max_age = 10", "In the life table"),
        ("stock.toml", "gestation = [2, 4]", "gestation = [2]", "setting ranges.gestation"),
    ],
}


@pytest.mark.parametrize(
    ("stock", "file", "old", "new", "cause"), [(stock, *fault) for stock in FAULTS for fault in FAULTS[stock]]
)
def test_a_faulty_folder_is_refused(data_copy, stock, file, old, new, cause):
    edit(data_copy / stock / file, old, new)
    with pytest.raises(InputError, match=cause):
        load_stock(stock)


@pytest.mark.parametrize(("file", "old", "new", "cause"), FAULTS[SHARK])
def test_the_command_line_names_the_fault_too(data_copy, marmam, file, old, new, cause):
    edit(data_copy / SHARK / file, old, new)
    assert cause in marmam.refusal("viability", SHARK)


def test_a_repeated_catch_is_refused_even_in_an_area_that_the_variant_leaves_out(data_copy):
    path = data_copy / WALRUS / "catches.csv"
    lines = path.read_text(encoding="utf-8").splitlines()
    repeated = next(line for line in lines if "foxe" in line.lower())
    path.write_text("\n".join([*lines, repeated]), encoding="utf-8")
    with pytest.raises(InputError, match="twice"):
        load_stock(WALRUS, "base")
