"""The made-up example of a small stock in a mixed hunt. No real catch series for such a stock ships with marmam."""

from marmam_core.catalogue import data_folder
from marmam_core.messages import Message
from marmam_core.production.own_data import own_stock_id
from marmam_core.production.stock import ProductionStock
from marmam_core.tables.source import Source
from marmam_core.tables.surveys import read_surveys

NAME = Message("Mixed-hunt example (made up)")
NOTE = Message("This stock and all its figures are made up.")
FILES = {"catches": "catches.csv", "surveys": "surveys.csv", "hunts": "shares.csv"}


def tables() -> dict[str, Source]:
    """Return its catches, surveys and hunts, under names that say they are made up."""
    files = {kind: Source.from_path(data_folder() / "examples/mixed-hunt" / name) for kind, name in FILES.items()}
    return {kind: Source(f"made-up-{file.name}", file.content) for kind, file in files.items()}


def labelled(stock: ProductionStock) -> ProductionStock:
    """Return a stock under the example's name and note if it has the example's surveys, whatever it was called."""
    if not stock.hunts:
        return stock
    made_up = {(each.year, each.estimate) for each in read_surveys(tables()["surveys"]).entries}
    if not made_up <= {(each.year, each.estimate) for each in stock.surveys}:
        return stock
    return stock.replace(
        info=stock.info.replace(id=own_stock_id(NAME.template), name=NAME.template, note=NOTE.template)
    )
