"""The pinned harvest options. They live in the URL as option1, option1_catch, option1_losses and so on."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import zip_longest

import streamlit as st

from marmam_core.advice.risk import MAX_CATCH
from marmam_core.production.assessment import ProductionAssessment
from marmam_core.production.comparison import MAX_NAME_LENGTH, MAX_OPTIONS, Option
from marmam_core.production.projection import MAX_HORIZON, MAX_STRUCK_AND_LOST
from marmam_ui.dashboard import controls, elements, navigation, view
from marmam_ui.i18n import _, numbers
from marmam_ui.wording.comparison import option_name, starting_options

SLOTS = [f"option{number}" for number in range(1, MAX_OPTIONS + 1)]


def pinned() -> list[Option]:
    """Also closes any gap in the numbering, so that the nth option is in the nth slot."""
    options: list[Option] = []
    for slot in SLOTS:
        if catches := view.read(f"{slot}_catch", _parse_catches, tuple[float, ...]()):
            losses = controls.read_number(f"{slot}_losses", -1.0, 0.0, 100 * MAX_STRUCK_AND_LOST)
            name = " ".join(view.read(slot, str, "").split())[:MAX_NAME_LENGTH]
            options.append(Option(name or option_name(catches), catches, None if losses < 0 else losses / 100))
    _write(options, view.keep)
    return options


def pin_button(shown: Option) -> None:
    """On the harvest page: keep the scenario on show as an option."""
    options = pinned()
    is_pinned = any(replace(each, name=shown.name) == shown for each in options)
    with st.container(horizontal=True, vertical_alignment="center"):
        st.button(
            _("Pinned") if is_pinned else _("Pin this option"),
            key="pin",
            icon=":material/push_pin:",
            disabled=is_pinned or len(options) == MAX_OPTIONS,
            on_click=_write,
            args=([*options, shown], view.change),
        )
        navigation.link(
            "compare", _("Compare options ({count} of {limit} pinned)", count=len(options), limit=MAX_OPTIONS)
        )


def edit(assessment: ProductionAssessment) -> list[Option]:
    """A row for each option. With none pinned, start from the recent catch and the TALC."""
    options = pinned()
    # Until they are touched, the starting options follow the variant, the fit and the language.
    if options in ([], st.session_state.get("starting_options")):
        options = st.session_state["starting_options"] = starting_options(assessment)
    _write(options, view.keep)
    for position, (slot, option) in enumerate(zip(SLOTS, options, strict=False)):
        with st.container(horizontal=True, vertical_alignment="bottom"):
            controls.text(slot, _("Name of option {number}", number=position + 1), max_chars=MAX_NAME_LENGTH, width=170)
            if len(option.catches) == 1:
                controls.number(f"{slot}_catch", _("Landed a year"), option.catches[0], 0.0, MAX_CATCH, 1.0, width=100)
            else:
                elements.note("; ".join(numbers.exact(catch) for catch in option.catches))
            others = options[:position] + options[position + 1 :]
            st.button(
                _("Remove"),
                key=f"remove-{slot}",
                disabled=not others,
                on_click=_write,
                args=(others, view.change),
                type="tertiary",
            )
    name = _("Option {number}", number=len(options) + 1)
    added = [*options, Option(name, (float(round(1.25 * max(max(option.catches) for option in options))),))]
    st.button(
        _("Add an option"),
        icon=":material/add:",
        disabled=len(options) == MAX_OPTIONS,
        on_click=_write,
        args=(added, view.change),
    )
    return options


def _parse_catches(text: str) -> tuple[float, ...]:
    catches = tuple(float(part) for part in text.split("_"))
    if len(catches) > MAX_HORIZON or not all(0 <= catch <= MAX_CATCH for catch in catches):
        raise ValueError(text)
    return catches


def _write(options: Sequence[Option], record: Callable[[str, object], None]) -> None:
    for slot, option in zip_longest(SLOTS, options[:MAX_OPTIONS]):
        lost = option.struck_and_lost if option else None
        record(slot, option.name if option else None)
        record(f"{slot}_catch", "_".join(f"{catch:.12g}" for catch in option.catches) if option else None)
        record(f"{slot}_losses", None if lost is None else 100.0 * lost)
