"""The viewer's choices, which the address always holds in full. They follow from page to page.

Streamlit's own binding to the URL would put translated labels there, and drops a bad value in silence.

A change that the viewer makes adds one entry to the browser's history. Whatever a page fills in by itself (the
stock, the language, the revision) only rewrites the current entry, in `frame.js`, so that Back takes one press.
"""

from collections.abc import Callable, Mapping
from typing import NoReturn, TypeVar

import streamlit as st

from marmam_core.messages import InputError
from marmam_ui.dashboard import tab
from marmam_ui.i18n import _, languages, say, use_language
from marmam_ui.i18n.translation import SOURCE_LANGUAGE

T = TypeVar("T")
Number = TypeVar("Number", int, float)
MAX_SHOWN_LENGTH = 40
# Marks an address as one to go to. Our links carry it, and `frame.js` adds it on Back and Forward.
VISIT = "visit"


def arrive() -> bool:
    """Take the choices from the request's address if the viewer has just gone there, and return whether so.

    Any other request carries the address as it was when it was sent, which on a slow link is already out of date.
    """
    here, query = tab.current(), st.query_params.to_dict()
    here.read.clear()
    here.downloads.clear()
    mark = query.get(VISIT, here.visit or "")
    if is_visit := mark != here.visit:
        here.choices = {name: text for name, text in query.items() if name != VISIT}
        here.visit, here.addresses, here.is_arriving = mark, [], True
        here.actions.clear()
    elif not query and here.ended_runs:  # a link of the menu's
        here.is_arriving = False
    here.addresses.append(query)
    use_chosen_language()
    return is_visit


def marked(address: Mapping[str, str]) -> dict[str, str]:
    """Return the parameters of a link that leads to exactly this address."""
    here = tab.current()
    return {**address, VISIT: f"{here.session}-{here.ended_runs}"}


def act() -> None:
    """Do what the viewer has asked for since the last run. A run that is cut short leaves the rest to the next."""
    here = tab.current()
    while here.actions:
        here.is_arriving = False
        try:
            here.actions[0]()
        except InputError as problem:
            tab.tell("error", say(problem.message), is_toasted=True)
        here.actions.popleft()
    use_chosen_language()


def rerun() -> NoReturn:
    """Draw the page again, after something that it has just done to the record."""
    tab.current().is_arriving = False
    st.rerun()


def write_address() -> None:
    """Add an entry to the browser's history, if the viewer has changed a choice or followed the menu.

    Choices that the browser has already been sent are not written again. A request that differs from them either lags,
    or comes from Back, whose entry would be overwritten.
    """
    here, query = tab.current(), st.query_params.to_dict()
    if not here.is_arriving and query != here.choices and (here.choices != here.written or not query):
        here.written = dict(here.choices)
        here.addresses.append(here.written)
        st.query_params.from_dict(here.choices)


def use_chosen_language() -> None:
    """Use the address's language; or else the browser's, if marmam has it; or else English."""
    preferred = (st.context.locale or "").split("-")[0]
    default = preferred if preferred in languages() else SOURCE_LANGUAGE
    use_language(default)
    keep("lang", read("lang", one_of(languages()), default))
    use_language(choices()["lang"])


def choices() -> dict[str, str]:
    """Return the address's parameters, by name. This is the tab's own dict, not a copy."""
    return tab.current().choices


def read(name: str, parse: Callable[[str], T], default: T) -> T:
    """Return a choice from the address, or its default.

    `parse` raises ValueError or InputError for what cannot be used. Such a choice is dropped, with a warning.
    """
    if (text := choices().get(name)) is None:
        return default
    try:
        return parse(text)
    except (ValueError, InputError):
        ignore(name)
        return default


def ignore(name: str) -> None:
    """Take a choice out of the address, and warn the viewer that it cannot be used."""
    notice = _(
        "The link gives “{value}” for “{name}”, which cannot be used here. The default is shown instead.",
        name=name,
        value=choices().pop(name)[:MAX_SHOWN_LENGTH],
    )
    tab.tell("warning", notice)


def has(name: str) -> bool:
    """Return whether the address holds this parameter."""
    return name in choices()


def keep(name: str, value: object | None) -> None:
    """Record a choice. None forgets it."""
    if value is None:
        choices().pop(name, None)
    else:
        choices()[name] = f"{value:.12g}" if isinstance(value, float) else str(value)


def read_number(name: str, default: Number, low: Number, high: Number) -> Number:
    """Return a number from the address, of the same type as `default`; or the default, if none is there in range."""

    def parse(text: str) -> Number:
        value = float(text)
        if not low <= value <= high or type(default)(value) != value:
            raise ValueError(text)
        return type(default)(value)

    return read(name, parse, default)


def one_of(options: "dict[str, str] | list[str]") -> Callable[[str], str]:
    """Return a parser for `read` that accepts only these options."""

    def parse(text: str) -> str:
        if text not in options:
            raise ValueError(text)
        return text

    return parse


def several_of(options: list[str]) -> Callable[[str], list[str]]:
    """Return a parser for `read` that accepts any of these options, with commas between, and drops repeats."""
    return lambda text: list(dict.fromkeys(map(one_of(options), text.split(","))))
