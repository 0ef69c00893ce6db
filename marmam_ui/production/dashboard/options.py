"""The harvest options that are pinned in the record."""

import math
from collections.abc import Sequence
from dataclasses import replace

import streamlit as st

from marmam_core.advice.risk import MAX_CATCH
from marmam_core.messages import InputError
from marmam_core.production.comparison import MAX_NAME_LENGTH, MAX_OPTIONS, Option
from marmam_ui.dashboard import form, inputs, menu, open_record, view, widgets
from marmam_ui.dashboard.entered import Entered, EnteredRow
from marmam_ui.dashboard.fields import Field, FormRow, FormTable
from marmam_ui.dashboard.form import Form
from marmam_ui.i18n import _, numbers
from marmam_ui.production.wording.comparison import name_of
from marmam_ui.production.wording.plans import catch_label


def pin_button(shown: Option) -> None:
    """Draw the harvest page's button that keeps the scenario on show as an option, and the link to compare them."""
    options = open_record.shown().record.options
    is_pinned = any(replace(each, name=shown.name) == shown for each in options)
    is_closed = is_pinned or len(options) == MAX_OPTIONS
    # Here and not in an action, which would pin the catch from before a value typed just ahead of the click.
    if widgets.pressed("pin") and not is_closed:
        open_record.edit(lambda record: record.with_options([*options, shown]))
        view.rerun()
    with st.container(horizontal=True, vertical_alignment="center"):
        label = _("Pinned") if is_pinned else _("Pin this option")
        widgets.button(label, "pin", icon=":material/push_pin:", disabled=is_closed)
        menu.link("compare", _("Compare and decide ({count} of {limit} pinned)", count=len(options), limit=MAX_OPTIONS))


def edit() -> None:
    """Draw the form of the options' names and catches."""
    form.show(_form)


def _form() -> Form:
    """With none pinned, the recent catch and the TALC stand in until they are changed."""
    options = open_record.result().options
    # A name of ours is only a hint in its box, so that it goes on following the language and the catch.
    rows = []
    for at, each in enumerate(options):
        is_constant = len(each.catches) == 1 and not each.plan
        catch_cell = {"catch": each.catches[0]} if is_constant else {}
        rows.append(
            FormRow(
                {"place": at, "name": each.name if each.has_own_name else ""} | catch_cell,
                hints={"name": name_of(each)},
                note="" if is_constant or each.plan else "; ".join(map(numbers.exact, each.catches)),
            )
        )

    def save(entered: Entered) -> str:
        kept = [_option(row, options) for row in entered.rows["options"]]
        if not 1 <= len(kept) <= MAX_OPTIONS:
            raise InputError("Keep from 1 to {limit} options.", limit=MAX_OPTIONS)
        moved = {
            math.floor(options[int(row.was["place"] or 0)].catches[0]): math.floor(option.catches[0])
            for row, option in zip(entered.rows["options"], kept, strict=True)
            if row.was
        }
        open_record.edit(lambda record: record.with_options(kept).with_shared_catch_moved(moved))
        return _("Saved.")

    columns = [
        Field(
            "name", _("Name"), "text", "", high=MAX_NAME_LENGTH, width=14 if any(each.plan for each in options) else 9
        ),
        Field("catch", catch_label(open_record.result().fit.stock), "count", low=0, high=MAX_CATCH, width=5),
    ]
    table = FormTable("options", _("Options"), columns, rows, _("Add an option"), ("name", "catch"))
    return Form(
        inputs.key("options"),
        _("Options"),
        [table],
        save,
        subject=_(open_record.shown().record.name),
        is_exploring=True,
    )


def _option(row: EnteredRow, options: Sequence[Option]) -> Option:
    """Return a row's option. One called after the recent catch or the TALC loses that name when its catch changes."""
    option = options[int(row.was["place"] or 0)] if row.was else Option("", (0.0,))
    if "catch" in row.changed:
        if (catch := row.cells["catch"]) is None:
            raise InputError("Give each option its catch.")
        option = replace(option, catches=(float(catch),))
    return replace(option, name=str(row.cells["name"])) if row.changed else option
