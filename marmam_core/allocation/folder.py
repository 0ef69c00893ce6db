"""Reading the folder of a group of shared stocks."""

from collections.abc import Callable, Hashable, Iterable
from functools import lru_cache
from itertools import groupby, product
from pathlib import Path
from typing import Any

from pydantic import Field

from marmam_core.allocation.parts import Kind, Season, Status
from marmam_core.messages import InputError
from marmam_core.stocks.definition import Definition
from marmam_core.tables.folder import CsvRow, RowT, read_filled, read_optional, read_rows

Tables = dict[str, dict[str, Any]]
Outline = tuple[tuple[float, float], ...]


class Sections(Definition):
    """The tables of stock.toml that are joined with the CSV files."""

    stocks: Tables
    communities: Tables
    options: Tables
    priors: dict[str, Any] = {}


class HuntRow(CsvRow):
    """A row of `hunts.csv`. `loss_factor` is the removals for each animal landed."""

    hunt_id: str
    community_id: str
    season: Season
    loss_factor: float


class RemovalRow(CsvRow):
    """A row of `removals.csv`: one hunt's removals in one year, struck and lost included."""

    year: int
    hunt_id: str
    removals: float = Field(ge=0)
    status: Status = "as_printed"


class AvailabilityRow(CsvRow):
    """A row of `availability.csv`: what is known of one stock's coming within reach of one hunt."""

    hunt_id: str
    stock_id: str
    kind: Kind
    tags_visiting: int = 0
    tags_total: int = 0
    status: Status = "as_printed"


class SurveyRow(CsvRow):
    """A row of `surveys.csv`: one survey of one summer stock."""

    stock_id: str
    year: int
    estimate: float = Field(gt=0)
    cv: float = Field(gt=0)
    is_index: bool = False
    status: Status = "as_printed"


class OptionRow(CsvRow):
    """A row of `published_catch_options.csv`: one hunt's yearly removals under one option."""

    option_id: str
    hunt_id: str
    removals: float = Field(ge=0)


class CoastRow(CsvRow):
    """A row of `coastline.csv`: one point of an outline of land."""

    shape: int
    longitude: float
    latitude: float


def stock_fields(folder: Path, settings: dict[str, Any]) -> dict[str, Any]:
    """Read the fields of an `AllocationStock` from its folder and its settings in `stock.toml`."""
    fields = dict(settings)
    sections = Sections.model_validate({name: fields.pop(name) for name in Sections.model_fields if name in fields})
    hunts = read_rows(folder / "hunts.csv", HuntRow)
    hunt_ids = list(_keyed("hunts.csv", hunts, lambda row: row.hunt_id))
    _keyed("hunts.csv", hunts, lambda row: (row.community_id, row.season))
    _require_known("hunts.csv", (row.community_id for row in hunts), sections.communities)
    surveys = read_rows(folder / "surveys.csv", SurveyRow)
    _require_known("surveys.csv", (row.stock_id for row in surveys), sections.stocks)

    history = read_filled(folder / "removals.csv", RemovalRow)
    years = range(min(row.year for row in history), max(row.year for row in history) + 1)
    removals = _grid("removals.csv", history, lambda row: (row.hunt_id, row.year), hunt_ids, years)
    cells = read_rows(folder / "availability.csv", AvailabilityRow)
    reach = _grid("availability.csv", cells, lambda row: (row.hunt_id, row.stock_id), hunt_ids, sections.stocks)
    file = "published_catch_options.csv"
    quotas = _grid(
        file, read_rows(folder / file, OptionRow), lambda r: (r.option_id, r.hunt_id), sections.options, hunt_ids
    )
    return {
        "first_year": years.start,
        "final_year": years.stop,
        "stocks": [
            own
            | {"id": name, "priors": sections.priors | own.get("priors", {})}
            | {"surveys": [row.model_dump(exclude={"stock_id"}) for row in surveys if row.stock_id == name]}
            for name, own in sections.stocks.items()
        ],
        "hunts": [
            {
                "id": hunt.hunt_id,
                "community": sections.communities[hunt.community_id] | {"id": hunt.community_id},
                "season": hunt.season,
                "loss_factor": hunt.loss_factor,
                "availability": [row.model_dump(exclude={"hunt_id", "stock_id"}) for row in reach[hunt.hunt_id]],
                "removals": [row.removals for row in removals[hunt.hunt_id]],
                "inferred_years": [row.year for row in removals[hunt.hunt_id] if row.status == "inferred"],
            }
            for hunt in hunts
        ],
        "options": [
            own | {"id": name, "removals": [row.removals for row in quotas[name]]}
            for name, own in sections.options.items()
        ],
    } | fields


@lru_cache(maxsize=4)
def coastline(folder: Path) -> tuple[Outline, ...]:
    """Return the closed outlines of land, as (longitude, latitude). A folder need not have any."""
    shapes = groupby(read_optional(folder / "coastline.csv", CoastRow), lambda row: row.shape)
    return tuple(tuple((row.longitude, row.latitude) for row in rows) for _, rows in shapes)


def _keyed(file: str, rows: list[RowT], key: Callable[[RowT], Hashable]) -> dict[Any, RowT]:
    found = {}
    for row in rows:
        if key(row) in found:
            raise InputError("{file} gives {name} twice.", file=file, name=_label(key(row)))
        found[key(row)] = row
    return found


def _grid(
    file: str, rows: list[RowT], key: Callable[[RowT], Hashable], outer: Iterable[str], inner: Iterable[Any]
) -> dict[str, list[RowT]]:
    """Exactly one row for each pair of an outer and an inner key."""
    found, pairs = _keyed(file, rows, key), list(product(outer, inner))
    _require_known(file, found, pairs)
    for pair in pairs:
        if pair not in found:
            raise InputError("{file} has no row for {name}.", file=file, name=_label(pair))
    return {first: [found[first, second] for second in inner] for first in outer}


def _require_known(file: str, names: Iterable[Any], known: Iterable[Any]) -> None:
    if unknown := set(names) - set(known):
        raise InputError("{file} names {name}, which is not defined.", file=file, name=_label(min(unknown)))


def _label(key: Any) -> str:
    return ", ".join(map(str, key)) if isinstance(key, tuple) else str(key)
