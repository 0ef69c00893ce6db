"""The PBR calculator's inputs: a stock's own figures, or any estimate."""

from dataclasses import replace

import streamlit as st

from marmam_core.advice.pbr import (
    DEFAULT_RMAX,
    LOSS_FACTOR_RANGE,
    MAX_ABUNDANCE,
    RMAX_RANGE,
    CatchLimit,
    pbr,
)
from marmam_core.advice.risk import MAX_CATCH
from marmam_core.advice.tags import whole
from marmam_core.advice.uncertainty import MAX_CV
from marmam_core.messages import InputError
from marmam_core.stocks.assessment import Advice, Assessment
from marmam_core.tables.pbr_table import pbr_layout, pbr_rows_in
from marmam_ui.dashboard import controls, elements, links, open_record, recovery_factor, uploads, view, widgets
from marmam_ui.dashboard.drafts import Draft
from marmam_ui.dashboard.reading.answers import Answers
from marmam_ui.i18n import _, numbers
from marmam_ui.wording import tables
from marmam_ui.wording.limits import recent_catch_sentence, species_names

BOX_WIDTH = 230


def choose_advice(assessment: Assessment) -> Advice:
    """Return the advice of one management unit, with a picker if the assessment holds several."""
    units = {advice.id: advice for advice in assessment.advice()}
    if len(units) == 1:
        return next(iter(units.values()))
    label = _("Summer stock") if assessment.advice_adds_up else _("Estimate")
    return units[controls.choice("unit", label, {name: _(unit.name) for name, unit in units.items()}, width=380)]


def from_stock(advice: Advice) -> tuple[CatchLimit, float | None]:
    """Draw the controls of a stock's own PBR.

    Returns:
        The limit with the viewer's recovery and loss factors, and the recent landed catch a year, or None if the stock
        has none.
    """
    limit = advice.limit.with_recovery_factor(recovery_factor.choose())
    elements.note(
        recovery_factor.meaning(),
        _(open_record.shown().fit.advice()[0].recovery_factor_source),
        _("The factor that you choose here holds on every page."),
    )
    if advice.origin != "published":
        _choose_rmax()
    if (loss_factor := limit.loss_factor) is not None:
        if controls.toggle("own_loss_factor", _("Use another loss factor")):
            limit = replace(limit, loss_factor=_loss_factor("stock_loss_factor", round(loss_factor, 2)))
        elif advice.loss_factor_is_fitted:
            elements.note(
                _(
                    "The loss factor, {factor}, is one plus the median of the model's prior on animals struck and lost per animal landed. No survey moves it.",
                    factor=round(loss_factor, 3),
                )
            )
    elements.note(recent_catch_sentence(advice))
    return limit, float(whole(advice.recent_catch.landed)) if advice.recent_catch else None


def _choose_rmax() -> None:
    shown = open_record.shown()

    def store(rmax: float | None) -> None:
        view.keep("stock_rmax", None if rmax == shown.without_trials.rmax else rmax or links.USUAL)

    usual = numbers.exact(shown.fit.advice()[-1].limit.rmax)
    label = _("The stock's own maximum growth rate (empty: {usual})", usual=usual)
    box = "stock_rmax", label, shown.record.rmax, store, *RMAX_RANGE
    widgets.number(*box, placeholder=usual, width=400)


def from_estimate() -> tuple[CatchLimit, float | None]:
    """Draw the boxes for any abundance estimate and the terms of its PBR.

    Returns:
        The limit, and the recent landed catch a year, or None if that is zero.
    """
    kinds = {"cv": _("Coefficient of variation (CV)"), "se": _("Standard error"), "interval": _("95% interval")}
    rates: dict[str, str] = {
        name: f"{label} ({numbers.exact(DEFAULT_RMAX[name])})" for name, label in species_names().items()
    }
    with st.container(horizontal=True, vertical_alignment="bottom"):
        abundance = _box("abundance", _("Abundance (animals)"), 10_000, 1, MAX_ABUNDANCE)
        kind = controls.choice("uncertainty", _("Uncertainty given as"), kinds, width=BOX_WIDTH + 30)
        cv = _box("cv", kinds["cv"], 0.3, 0, MAX_CV) if kind == "cv" else None
        se = _box("se", kinds["se"], 3000, 0, MAX_ABUNDANCE) if kind == "se" else None
        interval = None
        if kind == "interval":
            low = _box("low", _("Lower end"), 5600, 1, MAX_ABUNDANCE)
            interval = low, _box("high", _("Upper end"), 17_800, 1, MAX_ABUNDANCE)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        group = controls.choice(
            "species", _("Maximum growth rate"), rates | {"other": _("Another rate")}, width=BOX_WIDTH + 30
        )
        rmax = DEFAULT_RMAX.get(group) or _box("rmax", _("Growth a year, such as 0.04"), 0.04, *RMAX_RANGE)  # type: ignore[call-overload]
        loss_factor = _loss_factor("loss_factor", 1.0)
        landed = _box("recent", _("Recent landed catch a year"), 0, 0, MAX_CATCH)
    factor = controls.scale("own_recovery_factor", _("Recovery factor"), 0.5, recovery_factor.STEPS, numbers.exact)
    elements.note(
        recovery_factor.meaning(),
        _("A loss factor of 1 means that no animal is lost; Canadian narwhal advice uses 1.28."),
    )
    limit = pbr(abundance, cv=cv, se=se, interval=interval, rmax=rmax, recovery_factor=factor, loss_factor=loss_factor)
    return limit, landed or None


def from_table() -> None:
    """Draw the upload of a table of stocks, and then the PBR of each of its rows."""
    elements.text(
        _(
            "Give a table with a row for each stock: its estimate and uncertainty (or its Nmin), its maximum growth rate and its recovery factor."
        )
    )
    elements.download(tables.pbr_template(), "pbr-template", None, _("Download a template (CSV)"))
    uploads.show_draft()
    draft = Draft()
    if (source := uploads.upload(draft, _("Table of stocks"))) is None:
        return
    answers = Answers(draft, source)
    with st.container(horizontal=True):
        answers.choose_sheet_and_mark()
    answers.offer_undo()
    layout = None
    try:
        layout = pbr_layout(source, answers.options)
        rows = pbr_rows_in(layout, {})
    except InputError as problem:
        answers.ask(problem, layout)
        return
    answers.ask(None, layout)
    elements.answer(tables.pbr_rows_sentence(rows))
    elements.download(tables.pbr_rows_table(rows, rounded=False), "pbr", None, _("Download the results (CSV)"))
    elements.table(tables.pbr_rows_table(rows))


def _box(name: str, label: str, default: float, low: float, high: float) -> float:
    return controls.number(name, label, float(default), float(low), float(high), width=BOX_WIDTH)


def _loss_factor(name: str, default: float) -> float:
    return _box(name, _("Loss factor (removed ÷ landed)"), default, *LOSS_FACTOR_RANGE)
