"""One gettext catalogue for each language, read straight from `locales/<code>.po`."""

import threading
from collections.abc import Callable
from contextvars import ContextVar
from functools import cache, lru_cache
from pathlib import Path
from typing import Any, ParamSpec, TypeVar

from babel import Locale, UnknownLocaleError
from babel.lists import format_list
from babel.messages.pofile import read_po
from babel.numbers import format_decimal
from cachetools import LRUCache, cached

from marmam_core.messages import Message

P = ParamSpec("P")
T = TypeVar("T")

LOCALES = Path(__file__).parent / "locales"
SOURCE_LANGUAGE = "en"

_language: ContextVar[str] = ContextVar("language", default=SOURCE_LANGUAGE)


def language() -> str:
    """Return the code of the current viewer's language, such as "en"."""
    return _language.get()


def use_language(code: str) -> None:
    """Set the language by its code, for this thread only: each viewer's page runs in its own."""
    _language.set(code)


def cached_by_language(build: Callable[P, T], kept: int = 64) -> Callable[P, T]:
    """Cache a function that translates, keeping its latest `kept` results by language and positional arguments."""
    keeping: Callable[P, T] = cached(LRUCache(kept), lambda *given: (language(), *given), threading.Lock())(build)
    return keeping


@cache
def languages() -> dict[str, str]:
    """Return each language's name in that language, by its code. English is first."""
    codes = [SOURCE_LANGUAGE, *sorted(path.stem for path in LOCALES.glob("*.po"))]
    own_names = {code: _known_locale(code) for code in codes}
    return {code: ((found and found.get_language_name()) or code).capitalize() for code, found in own_names.items()}


def locale(code: str = "") -> Locale:
    """Return the number formats of a language, by default the current one: Canada's, where it has its own."""
    code = code if code in languages() else language()
    return _known_locale(f"{code}_CA") or _known_locale(code) or Locale("en", "CA")


def _(template: str, /, **values: Any) -> str:
    """Translate, then fill in. A float is formatted for the language; an int (a year, a row) is left bare."""
    text = _catalogue(language()).get(template, template)
    return text.format(**{name: _shown(value) for name, value in values.items()}) if values else text


def N_(template: str) -> str:
    """Mark text for the catalogue, to be translated later."""
    return template


def say(message: Message) -> str:
    """Translate a message from the engine."""
    return _(message.template, **message.values)


def _shown(value: Any) -> Any:
    if isinstance(value, Message):
        return say(value)
    if isinstance(value, tuple):
        return format_list([str(_shown(each)) for each in value], locale=locale())
    if isinstance(value, float):
        return _written(value, language())
    return value


@lru_cache(maxsize=4096)
def _written(value: float, language_code: str) -> str:
    """Write a float for a sentence. `language_code` serves only to key the cache.

    Babel is slow for the hundreds of chances on a slider, and they recur.
    """
    is_ordinary = value == 0 or 1e-9 <= abs(value) < 1e15
    return format_decimal(value, "#,##0.#########", locale()) if is_ordinary else f"{value:g}"


@cache
def _known_locale(code: str) -> Locale | None:
    try:
        return Locale.parse(code)
    except (UnknownLocaleError, ValueError):
        return None


@cache
def _catalogue(code: str) -> dict[str, str]:
    if not (path := LOCALES / f"{code}.po").is_file():
        return {}
    with path.open("rb") as file:
        return {str(each.id): str(each.string) for each in read_po(file) if each.id and each.string and not each.fuzzy}
