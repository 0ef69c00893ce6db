"""Entering each hunt's catches since the assessment. They go into the record, so every page uses them."""

from collections.abc import Mapping
from functools import partial

import streamlit as st

from marmam_core.allocation.catch_file import read_hunt_catches
from marmam_core.allocation.outlook import AllocationOutlook
from marmam_core.allocation.parts import MAX_LANDED
from marmam_core.allocation.stock import AllocationStock
from marmam_core.messages import InputError, year_list
from marmam_core.seasons import today
from marmam_core.tables.source import Source
from marmam_ui.allocation.wording import season as wording
from marmam_ui.allocation.wording.quotas import assumed_rule
from marmam_ui.dashboard import controls, elements, tab, view, widgets, work
from marmam_ui.dashboard.drafts import FormDraft
from marmam_ui.i18n import _, language, say


def title() -> str:
    return _("Catches landed since the assessment")


def edit() -> None:
    shown = work.shown()
    outlook: AllocationOutlook = shown.result.outlook
    group = outlook.stock
    entered = shown.record.hunt_catches
    years = group.open_years(max(today().year, outlook.year - 1, *(max(own, default=0) for own in entered.values())))
    elements.note(_("Enter them once: every page then uses them."), assumed_rule(group))
    ways = {"type": _("One hunt"), "upload": _("A table of all hunts")}
    if (
        controls.choice("enter", _("How to enter the catches"), ways, "segments", label_visibility="collapsed")
        == "type"
    ):
        hunt = controls.choice("hunt", _("Hunt"), {each.id: say(each.name) for each in group.hunts}, width=380)
        with st.container(horizontal=True):
            for year in years:
                _box(group, hunt, year, entered.get(hunt, {}).get(year))
    else:
        _from_table(group, years)
    with st.container():
        if entered:
            elements.label(_("Already in the record"))
            elements.table(wording.entered_lines(group, entered))


def store(group: AllocationStock, changes: Mapping[str, Mapping[int, float | None]]) -> None:
    """Catches bear on a season, so entering any leaves the view of years gone by."""
    work.edit(lambda record: record.with_hunt_catches(changes), group)
    if view.choices().get("season") == work.PUBLISHED:
        view.keep("season", None)


def _box(group: AllocationStock, hunt: str, year: int, landed: float | None) -> None:
    box = f"landed-{hunt}-{year}", str(year), landed, lambda catch: store(group, {hunt: {year: catch}}), 0.0, MAX_LANDED
    widgets.number(*box, can_be_empty=True, step=1.0, placeholder=_("assumed"), width=104)


def _from_table(group: AllocationStock, years: range) -> None:
    """Nothing enters the record until the viewer has seen what was read."""
    draft, template = (
        FormDraft(f"{group.info.id}/hunts/"),
        wording.catch_template(group, years, work.shown().record.hunt_catches),
    )
    elements.note(_("Fill in the template with the animals landed, and bring it back here."))
    widgets.download(
        _("Download a template (CSV)"),
        partial(template.to_csv, language()),
        "catches-by-hunt.csv",
        "text/csv",
        "hunt-template",
        icon=":material/download:",
    )
    widgets.upload("hunt-catches", _("Catch file"), partial(draft.attach, "file"))
    found = None
    with st.container():
        if source := draft.file("file"):
            found = _preview(source, group, years)

    def add() -> None:
        if found is None:
            raise InputError("Choose a file of catches first.")
        store(group, found)
        draft.attach("file", None)
        added = year_list(year for own in found.values() for year in own)
        tab.tell("success", _("The catches of {years} are in the record.", years=added), is_toasted=True)

    widgets.button(_("Add these catches to the record"), "add-catches", add, type="primary")


def _preview(source: Source, group: AllocationStock, years: range) -> dict[str, dict[int, float]] | None:
    try:
        found = read_hunt_catches(source, group, years)
    except InputError as problem:
        elements.error(say(problem.message))
        return None
    elements.text(_("File in use: {file}", file=source.name))
    elements.info(" ".join(map(say, found.notes)))
    elements.table(wording.entered_lines(group, found.landed))
    return found.landed
