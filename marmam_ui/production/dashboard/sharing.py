"""Sharing the chosen catch among communities. The choice and the shares are kept in the record."""

import math

import streamlit as st

from marmam_core.advice.risk import MAX_CATCH
from marmam_core.messages import InputError, year_list
from marmam_core.production.comparison import MAX_NAME_LENGTH, Option
from marmam_core.records.catches import recent_shares
from marmam_core.records.record import Sharing
from marmam_core.results.production.result import Result
from marmam_ui.dashboard import elements, form, inputs, open_record
from marmam_ui.dashboard.entered import Entered
from marmam_ui.dashboard.fields import Field, FormNote, FormRow, FormTable, Group, Part
from marmam_ui.dashboard.form import Form
from marmam_ui.i18n import _
from marmam_ui.production.wording import sharing as wording
from marmam_ui.production.wording.comparison import name_of


def edit(stock: Result) -> None:
    """Draw the form of the chosen catch and the communities' shares and, once a catch is shared, the tags."""
    form.show(_form)
    with st.container():
        if stock.request.sharing:
            table = wording.tags_table(stock)
            elements.table(table)
            elements.note(wording.rounding_note(stock))
            elements.download(table, "tags", stock.outlook, _("Download the tags (CSV)"))


def on_the_table() -> Result:
    """Return the result with the catch that is being shared. Before any decision, that is the TALC by recent catches."""
    result: Result = open_record.result()
    record = open_record.shown().record
    if result.request.sharing or record.book.decisions:
        return result
    recent = tuple(recent_shares(record, result.fit.stock)[0])
    return result.given(sharing=(int(result.outlook.whole_talc), recent) if recent else None)


def _form() -> Form:
    stock, record = open_record.result(), open_record.shown().record
    sharing, (recent, years) = record.sharing or Sharing(), recent_shares(record, stock.fit.stock)
    catches: dict[int | None, str] = {None: _("None chosen yet")}
    for option in stock.options:
        amount = name_of(Option("", (catch := math.floor(option.catches[0]),)))
        catches.setdefault(catch, amount if name_of(option) == amount else f"{name_of(option)} ({amount})")
    if sharing.catch is not None:
        catches.setdefault(sharing.catch, name_of(Option("", (sharing.catch,))))
    bases = {"recent": _("Catches of {years}", years=year_list(years))} if recent else {}
    bases["typed"] = _("Shares that you type")
    columns = [
        Field("name", _("Community"), "text", "", high=MAX_NAME_LENGTH, width=11),
        Field("share", _("Share"), "number", low=0, high=MAX_CATCH, width=5),
    ]
    rows, typed = (
        [FormRow({"name": name, "share": weight}) for name, weight in sharing.shares or recent],
        ("basis", ["typed"]),
    )
    parts: list[Part] = [
        Group(
            [
                Field("catch", _("The chosen catch"), "choice", sharing.catch, catches),
                Field("basis", _("Share by"), "choice", "typed" if sharing.is_typed or not recent else "recent", bases),
            ]
        ),
        FormNote(_("A share may be a percentage, or last year's tags: only the proportions count."), when=typed),
        FormTable("shares", _("Shares"), columns, rows, _("Add a community"), when=typed),
    ]

    def save(entered: Entered) -> str:
        is_typed = entered.values["basis"] == "typed"
        shares = [(row.cells["name"], row.cells["share"] or 0.0) for row in entered.rows["shares"]]
        if is_typed and entered.values["catch"] is not None and not any(weight for _name, weight in shares):
            raise InputError("Give at least one community a share above zero.")
        new = sharing.replace(
            catch=entered.values["catch"], is_typed=is_typed, shares=shares if is_typed else sharing.shares
        )
        open_record.edit(lambda kept: kept.with_sharing(new))
        return _("Saved.")

    return Form(inputs.key("sharing"), _("Shares"), parts, save, subject=_(record.name), is_exploring=True)
