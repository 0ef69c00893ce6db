"""The options of `marmam fit` that set up a surplus-production stock."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Annotated, Any

import typer

from marmam_core.inference.priors import Prior
from marmam_core.messages import InputError
from marmam_core.production import own_data
from marmam_core.production.hunts import Hunt
from marmam_core.production.setup import parse_prior, set_up
from marmam_core.production.stock import ProductionStock
from marmam_core.records.catches import catch_table
from marmam_core.records.record import Record
from marmam_core.stocks.definition import Stock
from marmam_core.stocks.hunted import tallies
from marmam_core.tables.catches import Catches
from marmam_core.tables.surveys import Surveys


def _setting(help_text: str, *names: str, **options: Any) -> Any:
    return typer.Option(*names, help=help_text, rich_help_panel="Setting up the stock", **options)


@dataclass(frozen=True)
class Setup:
    """How `marmam fit` is to set a stock up.

    Each field is an option; one that is not given leaves the stock as it is.
    """

    start: Annotated[
        str | None,
        _setting(
            "The first year's stock: at-capacity if never hunted before, unknown (a new stock's default), or a share of capacity such as 0.4.",
            metavar="at-capacity|unknown|SHARE",
        ),
    ] = None
    prior: Annotated[
        list[str] | None, _setting("Such as rmax=uniform:0.01,0.07. Repeatable.", metavar="NAME=FAMILY:A,B")
    ] = None
    recent_year: Annotated[
        int | None, _setting("The year of the prior recent_abundance. By default the latest count's.")
    ] = None
    extra_error: Annotated[
        bool | None, _setting("Let surveys scatter more than their CVs. On for a new stock with 8 surveys or more.")
    ] = None
    losses: Annotated[
        list[str] | None,
        _setting("A period's own losses, such as 1771-1850=normal:0.6,0.04. Repeatable.", metavar="YEARS=FAMILY:A,B"),
    ] = None
    losses_included: Annotated[
        bool, _setting("The catches already include animals struck and lost.", "--losses-included")
    ] = False
    at_least: Annotated[float | None, _setting("There were never fewer animals than this.", metavar="N")] = None

    def applied_to(self, stock: ProductionStock) -> ProductionStock:
        """Return the stock with the options that were given."""
        priors = dict(_named_prior(text, "rmax=uniform:0.01,0.07") for text in self.prior or ())
        losses = dict(_named_prior(text, "1771-1850=normal:0.6,0.04") for text in self.losses or ())
        same = ("start", "recent_year", "extra_error", "losses_included", "at_least")
        return set_up(stock, priors=priors, losses=losses, **{name: getattr(self, name) for name in same})


def require_tables(stock: Stock) -> ProductionStock:
    """Return the stock if it has a surplus-production model, and else refuse it: no other takes these tables."""
    if not isinstance(stock, ProductionStock):
        raise InputError(
            "{stock} has a model of its own, which does not take these tables or priors.", stock=stock.info.name
        )
    return stock


def with_tables(
    stock: Stock,
    record: Record | None,
    landed: Catches | None,
    seen: Surveys | None,
    fill: str | None,
    hunts: Sequence[Hunt] | None = None,
) -> Stock:
    """Return the stock with a command's tables. A later survey needs the catches that a saved file's record holds."""
    stock = require_tables(stock)
    if record and not landed and (entered := record.catches_of(stock)):
        by_hunt = tallies(
            (name, year, each)
            for year, own in (stock.hunt_catches | record.community_catches(stock)).items()
            for name, each in own.items()
        )
        mixed = {"hunts": record.hunts_of(stock), "landed_by_hunt": by_hunt} if record.hunts_of(stock) else {}
        stock, seen = own_data.with_counted_tables(stock, catch_table(stock, entered), seen, fill, **mixed), None
        if hunts is None:
            return stock
    return own_data.with_tables(stock, landed, seen, fill, hunts)


def _named_prior(text: str, example: str) -> tuple[str, Prior]:
    name, _equals, prior = text.partition("=")
    return name, parse_prior(prior, example, text)
