"""The stocks in `data/`: their definitions and their cached fits."""

import os
import tomllib
from functools import lru_cache
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from marmam_core import formats
from marmam_core.arrays import Floats
from marmam_core.files import write_atomically
from marmam_core.inference.store import posterior_from_bytes, posterior_to_bytes, stored_draws
from marmam_core.messages import UNKNOWN_STOCK, InputError, Message, first_problem, require_known
from marmam_core.stocks.assessment import Assessment
from marmam_core.stocks.definition import ReaderInfo, Stock, StockInfo, Variant
from marmam_core.stocks.model import model_named


def data_folder() -> Path:
    """Return the folder of stocks: MARMAM_DATA if it is set, else the copy in a wheel, or the checkout's `data/`."""
    return Path(chosen) if (chosen := os.environ.get("MARMAM_DATA")) else _shipped_folder()


@lru_cache(maxsize=1)
def _shipped_folder() -> Path:
    package = Path(__file__).parent
    return package / "data" if (package / "data").is_dir() else package.parent / "data"


def stock_ids() -> list[str]:
    """Return the ids of the stocks in the data folder, in the order in which they are shown.

    A stock whose folder cannot be read comes last.
    """
    folder = data_folder()
    try:
        return list(_listing(folder, folder.stat().st_mtime_ns))
    except OSError:
        return []


@lru_cache(maxsize=4)
def _listing(folder: Path, changed: int) -> tuple[str, ...]:
    def position(stock_id: str) -> tuple[float, str]:
        try:
            return _read_toml(folder / stock_id)[0].order, stock_id
        except InputError:
            return float("inf"), stock_id

    return tuple(sorted((path.parent.name for path in folder.glob("*/stock.toml")), key=position))


def stock_folder(stock_id: str) -> Path:
    """Return a stock's folder. An unknown id is refused."""
    require_known(stock_id, stock_ids(), UNKNOWN_STOCK)
    return data_folder() / stock_id


def stock_info(stock_id: str) -> StockInfo:
    """Return the part of a stock's `stock.toml` that every model has, such as its name and its variants."""
    return _read_toml(stock_folder(stock_id))[0]


def ships(stock_id: str, model: str, variant: str | None) -> bool:
    """Return whether the data folder has a stock of this id, in that model and variant."""
    if stock_id not in stock_ids():
        return False
    info = stock_info(stock_id)
    variants: list[str | None] = [each.id for each in info.variants]
    return info.model == model and variant in (variants or [None])


def stock_place(stock_id: str) -> ReaderInfo:
    """Return what `stock.toml` tells readers of a stock, such as its map position. It is empty for a user's own."""
    return _read_toml(stock_folder(stock_id))[3] if stock_id in stock_ids() else ReaderInfo()


def has_papers_figures(stock_id: str) -> bool:
    """Return whether a folder's published figures are its own. Those of a copy, or of an earlier fit, are not shown."""
    if stock_id not in stock_ids():
        return False
    stated = stock_place(stock_id).published_for
    return stated is None or stated == (stock_id, load_stock(stock_id).final_year)


def load_stock(stock_id: str, variant: str | None = None) -> Stock:
    """Return a stock's definition: its data, priors and settings, with no fit.

    Args:
        stock_id: One of `stock_ids()`.
        variant: The id of one of its variants. By default the first.
    """
    folder = stock_folder(stock_id)
    return _load_stock(folder, _resolve_variant(folder, variant))


def load_assessment(stock_id: str, variant: str | None = None) -> Assessment:
    """Return a stock with its cached fit.

    Args:
        stock_id: One of `stock_ids()`.
        variant: The id of one of its variants. By default the first.

    Raises:
        InputError: If the cached fit is missing, or was not made from the stock's files as they are now.
    """
    folder = stock_folder(stock_id)
    return _load_assessment(folder, _resolve_variant(folder, variant))


def cache_fit(assessment: Assessment) -> Path:
    """Make a fit of an unchanged stock the cached one."""
    stock, posterior = assessment.stock, assessment.posterior
    if posterior is None:
        raise InputError("{stock} needs no fit, so there is nothing to cache.", stock=stock.info.id)
    if posterior.fingerprint != load_stock(stock.info.id, stock.variant).fingerprint():
        raise InputError("Only a fit of the data in the stock's own folder can be cached there.")
    path = _posterior_path(stock_folder(stock.info.id), stock.variant)
    write_atomically(path, posterior_to_bytes(posterior))
    _load_assessment.cache_clear()
    return path


def stock_class(model: str) -> type[Stock]:
    """Return the subclass of `Stock` for a model's name, such as "surplus-production"."""
    return model_named(model).stock


@lru_cache(maxsize=64)
def _read_toml(folder: Path) -> tuple[StockInfo, dict[str, Any], dict[str, dict[str, Any]], ReaderInfo]:
    """Return the common part, the model's settings, each variant's own settings, and the stock's place."""
    try:
        settings = tomllib.loads((folder / "stock.toml").read_text(encoding="utf-8-sig"))
        overrides = settings.pop("variants", {})
        variants = [
            Variant(id=name, name=own.pop("name", name), description=own.pop("description", ""))
            for name, own in overrides.items()
        ]
        common = {name: settings.pop(name) for name in StockInfo.model_fields if name in settings}
        place = ReaderInfo.model_validate(
            {name: settings.pop(name) for name in ReaderInfo.model_fields if name in settings}
        )
        return StockInfo.model_validate(common | {"id": folder.name, "variants": variants}), settings, overrides, place
    except ValidationError as error:
        raise _settings_error(folder, error) from None
    except (ValueError, AttributeError, OSError) as error:
        raise InputError(
            "{file} cannot be read: {reason}.", file=f"{folder.name}/stock.toml", reason=str(error)
        ) from None


def _resolve_variant(folder: Path, variant: str | None) -> str | None:
    known = list(_read_toml(folder)[2])
    if variant is None:
        return next(iter(known), None)
    if not known:
        raise InputError("{stock} has no variants.", stock=folder.name)
    require_known(variant, known, Message("There is no variant named {name}. Choose from: {known}."))
    return variant


@lru_cache(maxsize=64)
def _load_stock(folder: Path, variant: str | None) -> Stock:
    info, settings, overrides, _place = _read_toml(folder)
    merged = _overlay(settings, overrides[variant] if variant else {})

    def cached_abundance() -> Floats:
        path = _posterior_path(folder, variant)
        if not path.is_file():
            raise InputError(
                "{file}: replace nmin_method by nmin_margin, such as 0.85.", file=f"{folder.name}/stock.toml"
            )
        return stored_draws(path.read_bytes(), "final_abundance", f"{folder.name}/{path.name}")

    try:
        return stock_class(info.model).from_folder(
            folder, info, formats.current_stock(merged, {}, cached_abundance), variant
        )
    except ValidationError as error:
        raise _settings_error(folder, error) from None


@lru_cache(maxsize=32)
def _load_assessment(folder: Path, variant: str | None) -> Assessment:
    stock = _load_stock(folder, variant)
    if (layout := stock.posterior_layout()) is None:
        return stock.assess(None, "recomputed")
    path = _posterior_path(folder, variant)
    source = f"{folder.name}/{path.name}"
    posterior = posterior_from_bytes(path.read_bytes(), source, stock.fingerprint(), layout) if path.is_file() else None
    if posterior is None:
        command = f"marmam fit {folder.name}{f' --variant {variant}' if variant else ''} --update-cache"
        raise InputError("{stock} has no fit of its current data. Run: {command}", stock=folder.name, command=command)
    return stock.assess(posterior, "recomputed")


def _posterior_path(folder: Path, variant: str | None) -> Path:
    return folder / (f"posterior-{variant}.npz" if variant else "posterior.npz")


def _overlay(base: dict[str, Any], top: dict[str, Any]) -> dict[str, Any]:
    merged = base | top
    for key in base.keys() & top.keys():
        if isinstance(base[key], dict) and isinstance(top[key], dict):
            merged[key] = _overlay(base[key], top[key])
    return merged


def _settings_error(folder: Path, error: ValidationError) -> InputError:
    setting, reason = first_problem(error)
    return InputError(
        "{file}, setting {setting}: {reason}.", file=f"{folder.name}/stock.toml", setting=setting, reason=reason
    )
