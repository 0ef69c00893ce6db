import csv
import re

from marmam_core import catalogue
from tests.support import ROOT, open_page, page_text

# What names a publication: a report's number, a web address, or an author and a year.
NAMES = r"\d{4}/\d{3}\b|whale\.wheelock\S+html|vin\.com\S+|10\.\d{4}/\S+|^[A-Z][^;:]*? \d{4}(?=$|[;,])"


def test_the_docs_and_the_glossary_give_the_commands_credits(marmam):
    page = (ROOT / "docs/credits.md").read_text(encoding="utf-8")
    assert page == marmam.text("credits"), "run: marmam credits > docs/credits.md"
    shown = page_text(open_page("glossary", {"credits": True}))
    listed = marmam.json("credits")["credits"]
    assert [each for each in listed if not all(words in shown for words in (each["source"], each["terms"]))] == []
    assert all(catalogue.stock_info(stock_id).citation in shown for stock_id in catalogue.stock_ids())


def test_every_publication_that_a_data_file_names_is_credited(marmam):
    rows = [row for path in ROOT.glob("data/*/*.csv") for row in csv.DictReader(path.read_text("utf-8").splitlines())]
    named = set()
    for part in {part for row in rows for part in row.get("source", "").split("; ")}:
        named.update(re.findall(NAMES, part)[-1:])
    credited = marmam.text("credits")
    assert len(named) > 15 and [name for name in named if name not in credited] == []
