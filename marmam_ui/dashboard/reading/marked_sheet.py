"""The user's own sheet, with what each column and row was taken for."""

from html import escape

import streamlit as st

from marmam_core.tables.account import Account, RowOrColumn
from marmam_core.tables.cells import shown
from marmam_core.tables.grid import Grid
from marmam_ui.dashboard import elements, widgets
from marmam_ui.i18n import _
from marmam_ui.wording import sheet as wording

MOST_ROWS, MOST_COLUMNS, MOST_CELLS = 400, 120, 6000


def show(sheet: Grid, account: Account) -> None:
    names, columns = wording.role_names(), dict(list(account.columns.items())[:MOST_COLUMNS])
    rows = dict(list(account.rows.items())[: min(MOST_ROWS, MOST_CELLS // len(columns))])

    def label(part: RowOrColumn, scope: str) -> str:
        look = "open" if part.role == "undecided" else "read" if part.is_used else "left"
        return f'<th scope="{scope}" class="{look}"><b>{part.label}</b> {escape(names[part.role])}</th>'

    def cell(row: int, column: int) -> str:
        parts, value = (rows[row], columns[column]), sheet.cells[row].get(column, "")
        is_open = all(each.is_used or each.role == "undecided" for each in parts)
        look = "read" if all(each.is_used for each in parts) else "" if is_open else "left"
        look = "head" if any(each.role == "header" for each in parts) else look
        look = "left struck" if (row, column) in sheet.struck else look
        return f'<td class="{look}">{escape(shown(value))}</td>'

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
