"""The page “Your data” for the beluga: bringing the yearly series that take the place of its stand-ins."""

from functools import partial
from typing import Any

import streamlit as st

from marmam_core import catalogue
from marmam_core.api.beluga import require_beluga
from marmam_core.api.general import DEFAULT_SEED
from marmam_core.beluga import series
from marmam_core.beluga.reading import read_series
from marmam_core.beluga.series import Name
from marmam_core.beluga.stock import BelugaStock
from marmam_core.messages import InputError, year_list
from marmam_core.records.library import is_shipped
from marmam_core.records.record import Record
from marmam_core.results.beluga import Result
from marmam_ui.beluga.charts.scenario import hunt_chart
from marmam_ui.beluga.dashboard import editor
from marmam_ui.beluga.wording import fit as beluga_fit
from marmam_ui.beluga.wording import series as wording
from marmam_ui.dashboard import elements, fits, menu, record_bar, uploads, widgets, work
from marmam_ui.dashboard.drafts import FormDraft
from marmam_ui.i18n import _, say


def show(base: BelugaStock) -> None:
    """`base` is that of the record's fit, so the series of an earlier fit stay unless they are replaced."""
    shipped = require_beluga(catalogue.load_assessment(base.info.id)) if is_shipped(base.info.id) else None
    elements.text(
        _("The paper does not print these five series. Bring any of them, and each takes the place of its stand-in.")
    )
    stock, brought, sources, is_read = base, dict[Name, list[Any]](), dict[Name, str](), True
    places = {}
    for number, (name, title) in enumerate(wording.titles(base).items(), 1):
        elements.heading(f"{number}. {title}")
        draft, places[name] = FormDraft(f"{name}-{base.info.id}/"), st.container()
        with places[name]:
            elements.text(_("In the present fit – {what}.", what=wording.in_use(base, name)))
            elements.note(wording.instructions(base, name))
            source = uploads.upload(draft, _("File: {series}", series=title))
            elements.download(wording.template(base, name), f"template-{name}", None, _("Download a template (CSV)"))
            try:
                if source:
                    brought[name], sources[name] = read_series(name, source), source.name
                    _show_rows(name, brought[name])
                elif shipped and _goes_back(draft, name, base, shipped.stock):
                    stock = series.without_series(stock, name, shipped.stock)
            except InputError as problem:
                elements.error(say(problem.message))
                is_read = False

    elements.heading(_("6. Fit"))
    with st.container():
        ready = _assemble(stock, brought, sources, places) if is_read else None
        if ready is None:
            elements.note(_("Correct or remove the file that is refused above, and then fit."))
    _offer_fit(ready, base)
    if ready:
        _show_result(ready)


def _show_rows(name: Name, rows: list[Any]) -> None:
    label = _("The figures that were read: {years}", years=year_list(row.year for row in rows))
    with widgets.expander(label), st.container(height=300 if len(rows) > 7 else "content", border=False):
        elements.table(wording.rows_table(name, rows))


def _goes_back(draft: FormDraft, name: Name, base: BelugaStock, shipped: BelugaStock) -> bool:
    """The box stays once it is ticked, or it would silently drop the series of a later fit."""
    is_own = series.rows_of(base, name) != series.rows_of(shipped, name)
    return (is_own or draft.get("drop", False)) and draft.toggle("drop", _("Go back to the stand-in"), False)


def _assemble(
    stock: BelugaStock, brought: dict[Name, list[Any]], sources: dict[Name, str], places: dict[Name, Any]
) -> BelugaStock | None:
    """The files are judged together, since a later survey needs later temperatures. A refusal stands by its file."""
    try:
        ready = series.with_series(stock, brought, sources)
    except InputError as problem:
        named = {series.SERIES[name].file: name for name in places} | {file: name for name, file in sources.items()}
        culprit = named.get(problem.message.values.get("file", ""))
        with places[culprit] if culprit else st.container():
            elements.error(say(problem.message))
        return None
    with places["surveys"]:
        elements.warning(wording.lost_surveys(stock, ready))
    with places["catches"]:
        return _choose_timing(ready) if ready.catches else ready


def _choose_timing(stock: BelugaStock) -> BelugaStock:
    """The choice is kept even when it is the present fit's, since the next fit changes that."""
    draft, timings = FormDraft(f"catches-{stock.info.id}/"), wording.timing_names()
    timings.setdefault(stock.rise_timing, f"ξ = {stock.rise_timing}")
    timing, label = (
        draft.get_choice("timing", timings, stock.rise_timing),
        _("When other mortality rose during the hunt"),
    )
    widgets.choice("timing", label, timing, partial(draft.put, "timing"), timings, width=360)
    elements.cautions([wording.hunt_caution()])
    return stock.replace(rise_timing=timing)


def _offer_fit(stock: BelugaStock | None, base: BelugaStock) -> None:
    shown = work.shown()
    is_new = stock is not None and stock.fingerprint() != base.fingerprint()
    if widgets.pressed("fit") and stock and is_new:

        def take_in(record: Record, fit: str) -> Record:
            return record.with_tables_fitted(stock, fit)

        fits.start_fit(stock, DEFAULT_SEED, shown.record, shown.revision_id, take_in, is_followed=True)
    with st.container():
        if stock and is_new:
            elements.table(beluga_fit.inputs_table(stock))
            elements.note(
                _("A fit takes a few minutes, and up to a quarter of an hour with catches. Keep this tab open.")
            )
            if shown.record.fitting(base).has_unfitted_edits:
                elements.warning(_("Edits on the refit page that are not yet fitted are left out, and cleared."))
        elif stock:
            elements.note(_("These are the inputs of the present fit. Bring a file to fit again."))
    is_idle = fits.running() is None
    widgets.button(
        _("Fit the model"), "fit", type="primary", disabled=not (is_idle and is_new), icon=":material/play_arrow:"
    )
    fits.show_progress_here()


def _show_result(stock: BelugaStock) -> None:
    """The record's own fit, if it is of these inputs."""
    result: Result = work.shown().result
    fitted = result.assessment
    if (earlier := result.before_refit) is None:
        return
    if fitted.stock.fingerprint() != stock.fingerprint():
        elements.warning(
            _(
                "The inputs above differ from those of this stock's last fit, which the other pages still show. Fit again to use them."
            )
        )
        return
    record_bar.show()
    editor.compare(earlier, result)
    if fitted.stock.catches:
        elements.chart(hunt_chart(fitted), "hunt", fitted)
    menu.link("beluga", _("Explore its future"))
