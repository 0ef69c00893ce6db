"""What the two pages that set a number for each hunt share: the grid, and the locks and bounds of the fair search."""

import math
from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

import streamlit as st

from marmam_core.advice.fair_quotas import SLACK, Bound, Hunts, Search
from marmam_ui.dashboard import controls, inputs
from marmam_ui.dashboard.entered import Entered
from marmam_ui.dashboard.fields import Field, FormRow, FormTable
from marmam_ui.dashboard.form import Form
from marmam_ui.i18n import _

MAX_TYPED = 100_000.0


class GridRow(NamedTuple):
    """One row of the grid of hunts, under the title of its `table`.

    `hunts` has the id of the hunt in each column that the row has.
    """

    table: str
    id: str
    title: str
    hunts: Mapping[str, str]


def grid(
    title: str,
    columns: Mapping[str, str],
    rows: Sequence[GridRow],
    quotas: Mapping[str, float],
    keep: Callable[[str, float | None], None],
    restart: Callable[[], None],
) -> Form:
    """Return a form with a box for each hunt, which takes effect as each box is left.

    Args:
        title: What the numbers are.
        columns: Each column's heading, by its name.
        rows: They are grouped by the title of their table.
        quotas: What each hunt's box shows.
        keep: Takes a hunt and what was typed for it; None if its box was emptied.
        restart: Undoes all that was typed.
    """
    boxes = [Field(name, words, "count", low=0, high=MAX_TYPED, width=4) for name, words in columns.items()]

    def row(place: GridRow) -> FormRow:
        own = {column: round(quotas[hunt], 1) for column, hunt in place.hunts.items()}
        return FormRow({"place": place.id, **own}, place.title)

    tables = [
        FormTable(
            name, _(name), [Field("place", _(name), "text"), *boxes], [row(each) for each in rows if each.table == name]
        )
        for name in sorted({each.table for each in rows})
    ]

    def save(entered: Entered) -> None:
        if entered.action == "restart":
            restart()
            return
        hunts = {each.id: each.hunts for each in rows}
        for typed in (each for table in entered.rows.values() for each in table):
            for column, quota in typed.changed.items():
                keep(hunts[str(typed.cells["place"])][column], None if quota is None else float(quota))

    return Form(inputs.key("quotas"), title, tables, save, {"restart": _("Undo my edits")}, is_live=True)


class SearchedHunt(NamedTuple):
    """One hunt as the search for fair quotas sees it.

    `base` is what its change is measured against, and `step` what one counted animal removes.
    """

    title: str
    base: float
    step: float = 1.0


def choose_search(
    group: Hunts, hunts: Mapping[str, SearchedHunt], unit: str, places: Mapping[str, str], least: float = Search.lowest
) -> Search:
    """Draw the locks and bounds of the search for fair quotas, and return them.

    Args:
        group: The hunts that are searched.
        hunts: Each hunt's title, base and step, by its id.
        unit: What the boxes of a hunt's own bounds count, in words.
        places: The names of the communities that can be locked whole, by their ids.
        least: The default lowest quota, as a share of a hunt's base.
    """
    names = {name: each.title for name, each in hunts.items()}
    left, right = st.columns(2, gap="medium")
    with left:
        lowest = controls.slider("lowest", _("Lowest quota (% of its start)"), round(100 * least), 0, 100, 5)
        locked = controls.several(
            "locked", _("Hunts locked at their quota"), {**places, **names}, placeholder=_("None")
        )
    with right:
        highest = controls.slider(
            "highest", _("Highest quota (% of its start)"), round(100 * Search.highest), 100, 500, 10
        )
        bounded = controls.several("bounded", _("Hunts with bounds of their own"), names, placeholder=_("None"))
    bounds, is_locked = [], Search(locked=locked).locked_hunts(group)
    for name in (each for each in bounded if group.hunt_index(each) not in is_locked):
        title, base, step = hunts[name]
        fewest = math.ceil(lowest / 100 * base / step - SLACK)
        most = max(fewest, math.floor(highest / 100 * base / step + SLACK))
        sides = {
            "lowest": (_("{hunt}: at least ({unit})", hunt=title, unit=unit), fewest),
            "highest": (_("{hunt}: at most ({unit})", hunt=title, unit=unit), most),
        }
        values = []
        for column, (side, (label, default)) in zip(st.columns(2, gap="medium"), sides.items(), strict=True):
            with column:
                values.append(controls.converted_number(f"{side}-{name}", label, default * step, MAX_TYPED, 1 / step))
        bounds.append(Bound(name, *values))
    return Search(lowest / 100, highest / 100, locked, tuple(bounds))
