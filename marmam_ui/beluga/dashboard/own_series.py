"""The beluga's yearly series, which take the place of its stand-ins. They are brought as files, and kept in the record."""

from functools import partial
from typing import Any

import streamlit as st
from pydantic import ValidationError

from marmam_core import catalogue
from marmam_core.beluga import series
from marmam_core.beluga.reading import read_series
from marmam_core.beluga.series import SERIES, Name
from marmam_core.beluga.stock import BelugaStock
from marmam_core.messages import InputError, year_list
from marmam_core.records.library import is_shipped
from marmam_core.records.record import rows_in
from marmam_ui.beluga.wording import series as wording
from marmam_ui.dashboard import elements, form, inputs, uploads, widgets
from marmam_ui.dashboard.drafts import Draft
from marmam_ui.dashboard.entered import Entered
from marmam_ui.dashboard.form import Form
from marmam_ui.i18n import _, say

# The surveys have a table of their own.
NAMES: tuple[Name, ...] = ("young", "temperatures", "necropsies", "catches")


def in_record(name: Name) -> list[Any]:
    """Return a series as the record has it. It is empty while a stand-in takes its place."""
    if (edit := inputs.edits().get(f"series-{name}")) is None:
        return list(series.rows_of(inputs.start(), name))
    try:
        return [SERIES[name].row.model_validate(row) for row in rows_in(edit)]
    except ValidationError:
        raise InputError("{file} is damaged, or is not a saved marmam assessment.", file=SERIES[name].file) from None


def with_series(stock: BelugaStock, **changes: Any) -> BelugaStock:
    """Return the stock with the record's series, and other changes. Later surveys need later temperatures, so all come at once."""
    for name in (name for name in NAMES if f"series-{name}" in inputs.edits()):
        rows = in_record(name)
        changes |= {name: rows} if rows else series.stand_in_for(name, _shipped(stock))
    return series.changed(stock, changes)


def show() -> None:
    """Draw, for each yearly series, what the record has and the box for bringing a file of it."""
    elements.text(
        _("The paper does not print these series. Bring any of them, and each takes the place of its stand-in.")
    )
    start = inputs.start()
    for name in NAMES:
        elements.subheading(wording.titles(start)[name])
        with st.container():
            rows = in_record(name)
            elements.text(_("In the record – {what}.", what=wording.in_use(start, name, rows)))
            if rows:
                _show_rows(name, rows)
                if rows != list(series.rows_of(_shipped(start), name)):
                    widgets.button(
                        _("Go back to the stand-in"), f"drop-{name}", partial(inputs.keep, {f"series-{name}": ()})
                    )
            if name == "catches":
                elements.cautions([wording.hunt_caution()])
        with st.container():
            if read := bring(name):
                form.show(partial(_taking_in, name, read))


def draft_of(name: Name) -> Draft:
    """Return the draft that holds a series' upload until it is taken into the record."""
    return Draft(f"{name}-{inputs.start().info.id}/")


def bring(name: Name) -> list[Any]:
    """Draw the box for a series' file, and return its rows once it can be read."""
    start = inputs.start()
    elements.note(wording.instructions(start, name))
    source = uploads.upload(draft_of(name), _("File: {series}", series=wording.titles(start)[name]))
    elements.download(wording.template(start, name), f"template-{name}", None, _("Download a template (CSV)"))
    try:
        rows = read_series(name, source) if source else []
    except InputError as problem:
        elements.error(say(problem.message))
        return []
    if rows:
        _show_rows(name, rows)
    return rows


def _show_rows(name: Name, rows: list[Any]) -> None:
    label = _("The figures that were read: {years}", years=year_list(row.year for row in rows))
    with widgets.expander(label), st.container(height=300 if len(rows) > 7 else "content", border=False):
        elements.table(wording.rows_table(name, rows))


def _taking_in(name: Name, read: list[Any]) -> Form:
    now, brought = {row.year: row for row in in_record(name)}, {row.year: row for row in read}
    if len(brought) < len(read):
        twice = next(row.year for row in read if brought[row.year] is not row)
        raise InputError("{file} gives the year {year} twice.", file=SERIES[name].file, year=twice)

    def save(entered: Entered) -> str:
        rows = brought if uploads.replaces(entered) else now | brought
        inputs.keep({f"series-{name}": tuple(rows[year].model_dump() for year in sorted(rows))})
        uploads.forget(draft_of(name))
        return _("Saved.")

    changed, going = (
        [year for year in brought if now.get(year, brought[year]) != brought[year]],
        now.keys() - brought.keys(),
    )
    added = _("These would change: {catches}.", catches=year_list(changed)) if changed else ""
    lost = _("These would go: {catches}.", catches=year_list(going)) if going else ""
    return uploads.taking_in(inputs.key(f"series-{name}"), wording.titles(inputs.start())[name], added, lost, save)


def _shipped(stock: BelugaStock) -> Any:
    return catalogue.load_stock(stock.info.id) if is_shipped(stock.info.id) else stock
