"""Numbers as the current language writes them: rounded for display, and read from what was typed."""

import math
import re
import unicodedata
from collections.abc import Callable
from decimal import ROUND_HALF_UP, Decimal
from functools import lru_cache

from babel.numbers import format_decimal, get_decimal_symbol

from marmam_core import phrases
from marmam_core.advice.tags import whole_limit
from marmam_core.messages import InputError
from marmam_ui.i18n.translation import _, language, locale, say


def decimal(value: float, places: int = 0) -> str:
    """Write a number to so many decimal places, with halves rounded away from zero and thousands set apart.

    Negative `places` round to tens, hundreds and so on.
    """
    if not abs(value) < 1e20:
        return f"{value:.3g}"
    rounded = Decimal(repr(float(value))).quantize(Decimal(1).scaleb(-places), ROUND_HALF_UP) + 0
    return _written(rounded, places, language())


@lru_cache(maxsize=4096)
def _written(rounded: Decimal, places: int, language_code: str) -> str:
    """Write a rounded number. `language_code` serves only to key the cache.

    Babel is slow for the hundreds of numbers in a chart's tooltips, and rounded numbers recur.
    """
    return format_decimal(rounded, "#,##0" + ("." + "0" * places if places > 0 else ""), locale())


def exact(value: float) -> str:
    """Write a number that someone chose, such as a recovery factor, with its own digits, up to nine decimals."""
    return _("{value}", value=float(value))


def animals(value: float) -> str:
    """Write a mean catch or a PBR: whole above 10, to one decimal above 1, and otherwise to two."""
    size = abs(value)
    if size >= 9.95 or size == 0:
        return decimal(value)
    return decimal(value, 1 if size >= 0.995 else 2)


def limit(value: float) -> str:
    """Write an allowable landed catch as a whole number, since nobody lands part of an animal.

    It is rounded to the nearest, but down below 10.
    """
    return decimal(whole_limit(value))


def significant(value: float, digits: int = 3) -> str:
    """Write a number to so many significant figures."""
    if value == 0 or not math.isfinite(value):
        return decimal(value)
    if abs(value) < 1e-9:
        return f"{value:.{digits}g}"
    return decimal(value, digits - 1 - math.floor(math.log10(abs(value))))


def abundance(value: float) -> str:
    """Write an estimated number of animals to three significant figures, with no fractions."""
    return significant(value) if value >= 100 else decimal(value)


def span(low: str, high: str) -> str:
    """Join two numbers that are already written into a range: "10 to 20"."""
    return _("{low} to {high}", low=low, high=high)


def percent(share: float, places: int = 0) -> str:
    """Write a share as a percentage: 0.25 gives "25%"."""
    return _("{number}%", number=decimal(100 * share, places))


def signed_percent(share: float, places: int = 0) -> str:
    """Write a change as a percentage with its sign: 0.25 gives "+25%". One that rounds to zero has none."""
    return ("+" if round(100 * share, places) > 0 else "") + percent(share, places)


def probability(value: float) -> str:
    """Write a probability as a percentage, but never 0% or 100%: a finite sample cannot show either."""
    return say(phrases.share(value))


def chance(value: float) -> str:
    """Write a probability for a sentence: "68 in 100"."""
    return say(phrases.chance(value))


def with_interval(value: float, low: float, high: float, show: Callable[[float], str] = significant) -> str:
    """Write a value and its interval: "15 (10 to 20)". `show` writes each number."""
    return f"{show(value)} ({span(show(low), show(high))})"


def decimal_mark(language_code: str) -> str:
    """Return a language's decimal mark: a point in English, and a comma in French."""
    return get_decimal_symbol(locale(language_code))


def editable(value: float) -> str:
    """Return a number for a box: every digit, and no separator of thousands."""
    text = f"{value:.12g}"
    return (f"{Decimal(text):f}" if 1e-9 <= abs(value) < 1e15 else text).replace(".", decimal_mark(language()))


def read(typed: str, language_code: str, is_count: bool = False) -> float:
    """Return a number that was typed on a page in that language. Whatever could be read two ways is refused.

    The other decimal mark is taken only where it can mean nothing else, because a phone may offer only that one.
    In a count of animals, 12,485 on a French page is more likely English than a fraction, so it is refused too.
    """
    text, mark = unicodedata.normalize("NFKC", typed).replace("−", "-").strip(), decimal_mark(language_code)
    could_be_thousands = bool(re.fullmatch(r"[+-]?[1-9]\d{0,2}[.,]\d{3}", text))
    if mark == ",":
        is_unclear = could_be_thousands and ("." in text or is_count)
        groups, marks = " ", "[.,]"
    else:
        is_unclear = not could_be_thousands and bool(re.fullmatch(r"[+-]?[1-9]\d*,\d+", text))
        is_unclear = is_unclear or (could_be_thousands and "." in text and is_count)
        groups, marks = ("", ",") if re.match(r"[+-]?0?,", text) else (" ,", r"\.")
    if is_unclear:
        raise InputError(
            "“{value}” could be read in two ways. Write {whole} with no separator, or a decimal such as {fraction}.",
            value=text,
            whole=re.sub("[.,]", "", text),
            fraction=_unmistakable(re.sub("[.,]", mark, text)),
        )
    grouped = rf"|[1-9]\d{{0,2}}(?:[{groups}]\d{{3}})+" if groups else ""
    found = re.fullmatch(rf"([+-]?(?:\d*{grouped}))(?:{marks}(\d*))?([eE][+-]?\d{{1,2}})?", text, re.ASCII)
    if not (found and len(text) <= 40 and re.search(r"\d", found[1] + (found[2] or ""))):
        raise InputError("“{value}” is not a number.", value=text[:40])
    return float(f"{re.sub('[ ,]', '', found[1])}.{found[2] or 0}{found[3] or ''}")


def _unmistakable(fraction: str) -> str:
    """Give a number with three decimal places a fourth, which shows that the mark does not set thousands apart."""
    return fraction + "0" * bool(re.search(r"[.,]\d{3}$", fraction))
