"""The shares of a stock that is hunted among others: on “Data and refit”, and as a step of “A new stock”."""

from collections.abc import Sequence
from functools import partial

import streamlit as st

from marmam_core.messages import InputError, Message, year_list
from marmam_core.production import own_data
from marmam_core.production.hunt_files import read_hunts, share_columns
from marmam_core.production.hunts import MAX_HUNT_NAME, Hunt, MayBePercentage
from marmam_core.records.store import file_id
from marmam_core.tables.source import Source
from marmam_ui.dashboard import elements, form, inputs, open_record, uploads, widgets
from marmam_ui.dashboard.drafts import Draft
from marmam_ui.dashboard.entered import Entered
from marmam_ui.dashboard.fields import Field, FormNote, FormRow, FormTable, Part
from marmam_ui.dashboard.form import Form
from marmam_ui.i18n import _, numbers, say
from marmam_ui.production.dashboard import catches
from marmam_ui.wording import blocks


def edit() -> None:
    """Draw the form of each hunt's share and standard error, and the ways to bring them from a file."""
    form.show(_typing)
    draft = Draft(inputs.key("hunts/"))
    with widgets.expander(_("Bring shares from a file or a spreadsheet")):
        if (source := _bring(draft)) and (read := _read(draft, source)):
            form.show(partial(_taking_in, draft, read))


def of_new_stock(catch_file: Source | None) -> tuple[Hunt, ...] | None:
    """Draw the ways to give a new stock's shares, and return its hunts. None while a question or a problem stands."""
    draft = Draft("hunts-new/")
    with widgets.expander(_("Is this stock hunted among others?"), expanded=bool(draft.file("file"))):
        elements.note(_meaning())
        source = _bring(draft)
    if source is None and catch_file and (columns := _share_headings(catch_file)):
        answers = {"yes": _("Yes: use them"), "no": _("No: they are something else")}
        elements.question(
            _("Do these columns give the share of each hunt that comes from this stock: {columns}?", columns=columns)
        )
        answer = draft.get("beside", "")
        with st.container(horizontal=True):
            for name, words in answers.items():
                kind = "primary" if name == answer else "secondary"
                widgets.button(words, f"beside-{name}", partial(draft.put, {"beside": name}), type=kind)
        if answer not in answers:
            return None
        source = catch_file if answer == "yes" else None
    return _read(draft, source) if source else ()


def _share_headings(source: Source) -> str:
    try:
        columns = share_columns(source)
    except InputError:  # the catches' own reader says what is wrong with the file
        return ""
    return ", ".join(columns.shares.values()) if columns else ""


def _meaning() -> str:
    return _(
        "A hunt is a place and a time of year. Its share is the part of its catch that comes from this stock, from 0 to 1. A standard error of 0 says that the share is known exactly."
    )


def _bring(draft: Draft) -> Source | None:
    return uploads.upload_or_paste(draft, _("File of shares"), _("Cells with the columns hunt, share and se"))


def _read(draft: Draft, source: Source) -> tuple[Hunt, ...] | None:
    """Read and show a file's hunts, or return None while a question or a problem stands.

    The answer that shares are percentages holds for that one file.
    """
    try:
        hunts = read_hunts(source, in_percent=draft.get("percent", "") == file_id(source.content))
    except MayBePercentage as problem:
        elements.question(say(problem.message))
        answer = partial(draft.put, {"percent": file_id(source.content)})
        widgets.button(_("Yes: the shares and their errors are percentages"), f"percent-{draft.prefix}", answer)
        return None
    except InputError as problem:
        elements.error(say(problem.message))
        return None
    rows = [[each.name, numbers.exact(each.share), numbers.exact(each.se)] for each in hunts]
    elements.table(blocks.Table([_("Hunt"), _("Share"), _("Standard error")], rows))
    return hunts


def _typing() -> Form:
    known = catches.history()
    rows = [FormRow(each.model_dump()) for each in known.hunts]
    rows = rows or [FormRow({"name": name, "share": None, "se": None}) for name in known.communities]
    columns = [
        Field("name", _("Hunt"), "text", "", high=MAX_HUNT_NAME, width=13),
        Field("share", _("Share"), "number", width=5),
        Field("se", _("Standard error"), "number", width=5),
    ]
    parts: list[Part] = [
        FormNote(f"{_('Leave this empty unless other stocks are landed in the same hunts.')} {_meaning()}"),
        FormTable("hunts", _("Hunts"), columns, rows, _("Add a hunt")),
    ]
    return Form(inputs.key("hunts"), _("Mixed hunts"), parts, _save_typed, subject=_(known.start.info.name))


def _save_typed(entered: Entered) -> str:
    rows = [row for row in entered.rows["hunts"] if row.cells["share"] is not None or row.cells["se"] is not None]
    if lacking := [str(row.cells["name"]) for row in rows if None in (row.cells["share"], row.cells["se"])]:
        raise InputError("Give {hunts} both a share and its standard error, which may be 0.", hunts=tuple(lacking))
    typed = [(str(row.cells["name"]), float(row.cells["share"] or 0), float(row.cells["se"] or 0)) for row in rows]
    hunts = []
    for name, share, se in typed:
        try:
            hunts.append(Hunt(name=name, share=share, se=se))
        except MayBePercentage as problem:
            answer = _("Yes: {share}, with an error of {se}", share=round(share / 100, 12), se=round(se / 100, 12))
            entered.ask([problem.message], {"percent": answer})
            hunts.append(Hunt(name=name, share=round(share / 100, 12), se=round(se / 100, 12)))
    return _keep(hunts, entered, {str(row.was["name"]): str(row.cells["name"]) for row in rows if row.was})


def _taking_in(draft: Draft, read: Sequence[Hunt]) -> Form:
    known = {each.name: each for each in catches.history().hunts}
    going = [name for name in known if name not in {each.name for each in read}]

    def save(entered: Entered) -> str:
        kept = {} if uploads.replaces(entered) else known
        said = _keep(list((kept | {each.name: each for each in read}).values()), entered, {})
        uploads.forget(draft)
        return said

    lost = _("These would go: {names}.", names=", ".join(going)) if going else ""
    return uploads.taking_in(
        inputs.key("hunts-file"), _("Mixed hunts"), _("The catches will be counted at these shares."), lost, save
    )


def _keep(hunts: Sequence[Hunt], entered: Entered, renamed: dict[str, str]) -> str:
    """Check the hunts, make a revision with them, and return what changed. Shares by any route end here."""
    before = catches.history()
    after = before.renamed(renamed).with_hunts(hunts)
    if hunts and not before.hunts and (totals := [year for year in after.landed if year not in after.by_community]):
        text = Message(
            "The catches of {years} are not by hunt. They would all count as animals from this stock.",
            years=year_list(totals),
        )
        entered.confirm([text])
    if before.hunts and not hunts:
        entered.confirm([Message("With no shares, every animal landed would count as from this stock.")])
    after.stock_with(own_data.surveys_of(after.start))
    area = after.start.modelled_part
    open_record.edit(
        lambda kept: after.kept_in(kept).replace(
            communities={a: own for a, own in kept.communities.items() if a != area}
        )
    )
    return _("Saved. The catches are counted again at these shares. Refit to use them.")
