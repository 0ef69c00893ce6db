"""The user's own sheet, with what each column and row was taken for."""

from html import escape

import streamlit as st

from marmam_core.tables.account import Account, RowOrColumn
from marmam_core.tables.cells import shown
from marmam_core.tables.grid import SheetGrid
from marmam_ui.dashboard import elements, widgets
from marmam_ui.i18n import _
from marmam_ui.wording import sheet as wording

MOST_ROWS, MOST_COLUMNS, MOST_CELLS = 400, 120, 6000


def show(sheet: SheetGrid, account: Account) -> None:
    """Draw the sheet, with each row's and column's role at its head."""
    names, columns = wording.role_names(), dict(list(account.columns.items())[:MOST_COLUMNS])
    rows = dict(list(account.rows.items())[: min(MOST_ROWS, MOST_CELLS // len(columns))])

    def label(part: RowOrColumn, scope: str) -> str:
        look = "read" if part.is_used else "left"
        if part.role == "undecided":
            look = "open"
        return f'<th scope="{scope}" class="{look}"><b>{part.label}</b> {escape(names[part.role])}</th>'

    def look_of(row: int, column: int) -> str:
        parts = rows[row], columns[column]
        if (row, column) in sheet.struck:
            return "left struck"
        if any(each.role == "header" for each in parts):
            return "head"
        if all(each.is_used for each in parts):
            return "read"
        return "" if all(each.is_used or each.role == "undecided" for each in parts) else "left"

    def cell(row: int, column: int) -> str:
        return f'<td class="{look_of(row, column)}">{escape(shown(sheet.cells[row].get(column, "")))}</td>'

    def line(row: int) -> str:
        if rows[row].role == "note" and len(own := list(sheet.cells[row].values())) == 1:  # a title runs across
            return f'<td class="left" colspan="{len(columns)}">{escape(shown(own[0]))}</td>'
        return "".join(cell(row, column) for column in columns)

    head = "".join(label(part, "col") for part in columns.values())
    body = "".join(f"<tr>{label(part, 'row')}{line(row)}</tr>" for row, part in rows.items())
    st.html(
        f'<div class="marmam-sheet" tabindex="0" role="region" aria-label="{escape(sheet.name)}">'
        f"<table><thead><tr><td></td>{head}</tr></thead><tbody>{body}</tbody></table></div>"
    )
    if len(rows) < len(account.rows) or len(columns) < len(account.columns):
        elements.note(_("Only the start of the sheet is drawn. All of it was read."))
        with widgets.expander(_("What every column and row was taken for")):
            elements.table(wording.columns_table(account))
            elements.table(wording.rows_table(account))
