"""The harvest options that are pinned in the record."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

import streamlit as st

from marmam_core.advice.risk import MAX_CATCH
from marmam_core.production.comparison import MAX_NAME_LENGTH, MAX_OPTIONS, Option
from marmam_core.production.outlook import Outlook
from marmam_core.results.production.result import Result
from marmam_ui.dashboard import elements, menu, widgets, work
from marmam_ui.i18n import _, numbers
from marmam_ui.production.wording.comparison import name_of, tidy_name


def pin_button(assessment: Outlook, shown: Option) -> None:
    """On the harvest page: keep the scenario on show as an option."""
    options = work.shown().record.options
    is_pinned = any(replace(each, name=shown.name) == shown for each in options)
    is_closed = is_pinned or len(options) == MAX_OPTIONS
    # Here and not in an action, which would pin the catch from before a value typed just ahead of the click.
    if widgets.pressed("pin") and not is_closed:
        work.edit(lambda record: record.with_options([*options, shown]), assessment.stock)
        st.rerun()
    with st.container(horizontal=True, vertical_alignment="center"):
        label = _("Pinned") if is_pinned else _("Pin this option")
        widgets.button(label, "pin", icon=":material/push_pin:", disabled=is_closed)
        menu.link("compare", _("Compare options ({count} of {limit} pinned)", count=len(options), limit=MAX_OPTIONS))


def edit(result: Result) -> list[Option]:
    """A row for each option. With none pinned, the recent catch and the TALC stand in until they are touched."""
    assessment, starting = result.outlook, result.without("options").options
    options = work.shown().record.options or starting

    def apply(change: Callable[..., list[Option]], *arguments: Any) -> None:
        work.edit(lambda record: record.with_options(change(record.options or starting, *arguments)), assessment.stock)

    for at, option in enumerate(options):
        slot = f"option{at + 1}"
        with st.container(horizontal=True, vertical_alignment="bottom"):
            label = _("Name of option {number}", number=at + 1)
            widgets.text(
                slot, label, name_of(option), partial(apply, _renamed, at), max_chars=MAX_NAME_LENGTH, width=170
            )
            if len(option.catches) == 1:
                box = f"{slot}_catch", _("Landed a year"), option.catches[0], partial(apply, _with_catch, at)
                widgets.number(*box, 0.0, MAX_CATCH, step=1.0, width=100)
            else:
                elements.note("; ".join(numbers.exact(catch) for catch in option.catches))
            removing = partial(apply, _without, at)
            widgets.button(_("Remove"), f"remove-{slot}", removing, disabled=len(options) == 1, type="tertiary")
    is_full = len(options) == MAX_OPTIONS
    widgets.button(_("Add an option"), "add-option", partial(apply, _one_more), icon=":material/add:", disabled=is_full)
    return options


def _renamed(options: list[Option], at: int, name: str) -> list[Option]:
    """An option whose name is rubbed out is called after its catch again."""
    return [replace(each, name=tidy_name(name)) if index == at else each for index, each in enumerate(options)]


def _with_catch(options: list[Option], at: int, catch: float) -> list[Option]:
    return [replace(each, catches=(catch,)) if index == at else each for index, each in enumerate(options)]


def _without(options: list[Option], at: int) -> list[Option]:
    return options[:at] + options[at + 1 :]


def _one_more(options: list[Option]) -> list[Option]:
    catch = min(float(round(1.25 * max(max(option.catches) for option in options))), MAX_CATCH)
    return [*options, Option(_("Option {number}", number=len(options) + 1), (catch,))][:MAX_OPTIONS]
