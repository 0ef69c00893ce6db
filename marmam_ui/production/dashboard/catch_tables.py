"""Entering the catches since the assessment as a table: typed by community, pasted or uploaded."""

from collections.abc import Callable
from functools import partial

import pandas as pd
import streamlit as st

from marmam_core.advice.risk import MAX_CATCH
from marmam_core.messages import InputError, year_list
from marmam_core.production.additions import Additions, additions_in, bare_list
from marmam_core.production.comparison import MAX_NAME_LENGTH
from marmam_core.production.stock import ProductionStock
from marmam_core.records.record import Record
from marmam_core.tables.catches import Catches
from marmam_core.tables.questions import ReadOptions
from marmam_ui.dashboard import elements, tab, uploads, widgets, work
from marmam_ui.dashboard.drafts import FormDraft
from marmam_ui.dashboard.reading import review
from marmam_ui.i18n import _, numbers, say
from marmam_ui.production.wording.comparison import tidy_name
from marmam_ui.wording import tables
from marmam_ui.wording.blocks import Table

Store = Callable[[Callable[[Record], Record]], None]


def by_community(stock: ProductionStock, years: range, store: Store) -> None:
    """The record has the catches. The page's form has the list of communities, which may have none yet."""
    draft, parts = FormDraft(f"{stock.info.id}/{stock.modelled_part}/"), work.shown().record.community_catches(stock)
    usual = tuple(tidy_name(name) for name, _landed in stock.recent_by_community)
    names = list(dict.fromkeys([*draft.get("communities", usual), *(name for own in parts.values() for name in own)]))

    def add(name: str) -> None:
        if (name := tidy_name(name)) and name not in names:
            draft.put("communities", (*names, name))

    def keep(table: pd.DataFrame) -> None:
        typed = {year: dict(table.set_index("name")[str(year)].dropna()) for year in years}
        changed = {year: own for year, own in typed.items() if own != parts.get(year, {})}
        draft.put("communities", tuple(names), usual)
        store(lambda record: record.with_community_catches(stock, changed))

    widgets.text("new-community", _("Add a community"), "", add, max_chars=MAX_NAME_LENGTH, width=300)
    if not names:
        return
    catches = {str(year): pd.Series([parts.get(year, {}).get(name) for name in names], dtype=float) for year in years}
    columns = {str(year): st.column_config.NumberColumn(min_value=0, max_value=MAX_CATCH) for year in years}
    heads = {"name": st.column_config.TextColumn(_("Community"), disabled=True, pinned=True)}
    table = pd.DataFrame({"name": names} | catches)
    widgets.grid("by-community", _("Landed catches by community"), table, keep, heads | columns, can_add_rows=False)
    elements.note(
        _("A year's catch is the sum of its column. Typing another total in its box above clears the column.")
    )
    if partial_years := [year for year, own in parts.items() if len(own) < len(names)]:
        elements.warning(
            _("Some communities have no entry in {years}, and count as landing none.", years=year_list(partial_years))
        )


def from_table(way: str, stock: ProductionStock, years: range, store: Store) -> None:
    """Nothing enters the record until the viewer has seen what was read."""
    draft = FormDraft(f"{stock.info.id}/{way}/")
    if way == "upload":
        source = uploads.upload(draft, _("Catch file"))
        elements.download(tables.catch_template(), "template-catches", None, _("Download a template (CSV)"))
    else:
        source = uploads.paste(
            draft, _("Cells copied from a spreadsheet, or just the catches of {years} in order", years=year_list(years))
        )
    if source is None:
        return
    readings = dict[str, ReadOptions]()
    try:
        if (found := bare_list(source, years)) is None:
            # A gap is filled only so that the other years can be read. Its year is not added.
            read, readings = review.show(
                "catches", draft, source, work.shown().record.readings, "zero", draws_gaps=False
            )
            if not isinstance(read, Catches):
                return
            found = additions_in(read, source.name, stock, years, keeps_filled=False)
    except InputError as problem:
        elements.error(say(problem.message))
        return
    elements.info(" ".join(map(say, found.notes)))
    elements.table(_preview(stock, found))
    adding = partial(_add, stock, found, readings, draft, store)
    widgets.button(_("Add these catches to the record"), "add-catches", adding, type="primary")


def _preview(stock: ProductionStock, found: Additions) -> Table:
    before = work.shown().record.catches_of(stock)
    rows = [
        [
            str(year),
            numbers.exact(catch),
            "; ".join(f"{name} {numbers.exact(own)}" for name, own in found.by_community.get(year, {}).items()),
            _("Replaces {catch}", catch=before[year]) if before.get(year, catch) != catch else "",
        ]
        for year, catch in found.landed.items()
    ]
    return Table([_("Year"), _("Landed catch"), _("By community"), _("Note")], rows, text_columns=(2, 3))


def _add(
    stock: ProductionStock, found: Additions, readings: dict[str, ReadOptions], draft: FormDraft, store: Store
) -> None:
    def change(record: Record) -> Record:
        added = record.with_catches(stock, found.landed).with_community_catches(stock, found.by_community)
        return added.with_readings(readings)

    store(change)
    for name in ("file", "pasted"):
        draft.attach(name, None)
    tab.tell("success", _("The catches of {years} are in the record.", years=year_list(found.landed)), is_toasted=True)
