"""The way to any model's result, for code that must not know which model it has."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from marmam_core.records.library import Library, empty_record
from marmam_core.records.record import Record
from marmam_core.results import allocation, beluga, viability
from marmam_core.results.production import request as production_request
from marmam_core.results.production import result as production
from marmam_core.results.request import Request
from marmam_core.results.result import Result
from marmam_core.stocks.assessment import Assessment
from marmam_core.stocks.definition import Stock

_MODELS: dict[str, tuple[type[Request], Callable[[Any, Any], Result[Any, Any]]]] = {
    "surplus-production": (production_request.Request, production.advise),
    "catch-allocation": (allocation.Request, allocation.advise),
    "beluga-stages": (beluga.Request, beluga.advise),
    "viability": (viability.Request, viability.advise),
}


def request_of(stock: Stock, record: Record | None = None) -> Any:
    """Return the model's own request, as a record spells it. With no record, nothing is chosen."""
    return _MODELS[stock.info.model][0].of(stock, record or empty_record(stock.info))


def request_in(library: Library, record: Record, variant: str | None) -> Any:
    """Return the request that a record spells, with its other fits from the library."""
    stock = library.fit(record, variant).stock
    others = [name for name, each in record.fittings.items() if each.fit and name != (stock.variant or "")]
    return replace(
        request_of(stock, record),
        replaced_fit=library.replaced_fit(record, variant),
        variant_fits=tuple(library.fit(record, name) for name in others),
    )


def advise(fit: Assessment, request: Request) -> Any:
    """Return the model's own result."""
    return _MODELS[fit.stock.info.model][1](fit, request)
