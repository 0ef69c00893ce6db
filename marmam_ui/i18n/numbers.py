"""Rounding for display, in the current language's format."""

import math
from collections.abc import Callable
from decimal import ROUND_HALF_UP, Decimal
from functools import lru_cache

from babel.numbers import format_decimal

from marmam_core import phrases
from marmam_core.advice.tags import whole_limit
from marmam_ui.i18n.translation import _, language, locale, say


def decimal(value: float, places: int = 0) -> str:
    if not abs(value) < 1e20:
        return f"{value:.3g}"
    rounded = Decimal(repr(float(value))).quantize(Decimal(1).scaleb(-places), ROUND_HALF_UP) + 0
    return _written(rounded, places, language())


@lru_cache(maxsize=4096)
def _written(rounded: Decimal, places: int, language_code: str) -> str:
    """Babel is slow for the hundreds of numbers in a chart's tooltips, and rounded numbers recur."""
    return format_decimal(rounded, "#,##0" + ("." + "0" * places if places > 0 else ""), locale())


def exact(value: float) -> str:
    """A number that someone chose, such as a recovery factor: no digits added or dropped."""
    return _("{value}", value=float(value))


def animals(value: float) -> str:
    """A mean catch or a PBR: whole above 10, one decimal above 1, else two."""
    size = abs(value)
    return decimal(value, 0 if size >= 9.95 or size == 0 else 1 if size >= 0.995 else 2)


def limit(value: float) -> str:
    """An allowable landed catch: nobody lands part of an animal."""
    return decimal(whole_limit(value))


def significant(value: float, digits: int = 3) -> str:
    if value == 0 or not math.isfinite(value):
        return decimal(value)
    if abs(value) < 1e-9:
        return f"{value:.{digits}g}"
    return decimal(value, digits - 1 - math.floor(math.log10(abs(value))))


def abundance(value: float) -> str:
    """An estimated number of animals: three significant figures, and no fractions."""
    return significant(value) if value >= 100 else decimal(value)


def span(low: str, high: str) -> str:
    return _("{low} to {high}", low=low, high=high)


def percent(share: float, places: int = 0) -> str:
    return _("{number}%", number=decimal(100 * share, places))


def signed_percent(share: float, places: int = 0) -> str:
    return ("+" if round(100 * share, places) > 0 else "") + percent(share, places)


def probability(value: float) -> str:
    """Never 0% or 100%: a finite sample cannot show either."""
    return say(phrases.share(value))


def chance(value: float) -> str:
    """A probability for a sentence: "68 in 100"."""
    return say(phrases.chance(value))


def with_interval(value: float, low: float, high: float, show: Callable[[float], str] = significant) -> str:
    return f"{show(value)} ({span(show(low), show(high))})"
