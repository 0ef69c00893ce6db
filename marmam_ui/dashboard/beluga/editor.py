"""Editing the beluga's surveys and stand-ins, and comparing the refit with the shipped fit."""

from datetime import date

import streamlit as st

from marmam_core.beluga.assessment import BelugaAssessment
from marmam_core.beluga.records import Survey
from marmam_core.beluga.stock import STAND_INS, Belief, BelugaStock
from marmam_core.messages import InputError, Message
from marmam_ui.charts.beluga import refit_chart
from marmam_ui.dashboard import elements
from marmam_ui.dashboard.drafts import Draft
from marmam_ui.i18n import _, say
from marmam_ui.wording import beluga_fit as wording

# A survey may be imagined this far ahead, to see what it would change.
YEARS_AHEAD = 10
ON_LOG_SCALE = ("initial_abundance", "early_survey")


def edit(stock: BelugaStock) -> BelugaStock:
    draft = Draft.of(stock)
    elements.info(_("This model takes a few minutes to fit. You can cancel it, or use the other pages meanwhile."))
    surveys_tab, stand_ins_tab, data_tab = st.tabs([_("Surveys"), _("Stand-ins"), _("Data")])
    with surveys_tab:
        surveys = _edit_surveys(draft, stock)
    with stand_ins_tab:
        elements.note(_("These values take the place of data that the paper does not print."))
        beliefs = {name: _edit_belief(draft, name, belief) for name, belief in stock.active_stand_ins.items()}
    with data_tab:
        elements.table(wording.inputs_table(stock))
        elements.note(
            _("If you hold a full yearly series, put it in the stock's folder: docs/models/beluga.md gives the layout.")
        )
    draft.raise_problems()
    final_year = max([stock.final_year, *(survey.year for survey in surveys)])
    return stock.replace(surveys=surveys, final_year=final_year, stand_ins=stock.stand_ins.replace(**beliefs))


def compare(shipped: BelugaAssessment, own: BelugaAssessment) -> None:
    elements.answer(wording.refit_sentence(shipped, own))
    elements.basis(own)
    elements.table(wording.refit_table(shipped, own))
    elements.chart(refit_chart(shipped, own), "refit", own)


def _edit_surveys(draft: Draft, stock: BelugaStock) -> list[Survey]:
    added, surveys = draft.values.get("added", 0), []
    latest = max(date.today().year + YEARS_AHEAD, stock.final_year)
    for row, given in enumerate([*stock.surveys, *[None] * added]):
        shown = (round(given.estimate), round(given.se)) if given else (None, None)
        with st.container(horizontal=True, vertical_alignment="bottom"):
            year = draft.field(
                st.number_input, f"year-{row}", _("Year"), given.year if given else date.today().year, step=1, width=80
            )
            label = _("Animals (approx.)") if given and given.approximate else _("Animals")
            estimate = draft.number(f"estimate-{row}", label, shown[0], 130)
            se = draft.number(f"se-{row}", _("Standard error"), shown[1], 110)
            used = draft.field(st.checkbox, f"used-{row}", _("Use"), True)
        if not used:
            continue
        try:
            if estimate is None or se is None:
                raise InputError("Fill in the {year} survey's estimate and standard error, or untick it.", year=year)
            if not stock.first_year <= year <= latest:
                raise InputError(
                    "A survey's year must be from {first} to {last}, not {year}.",
                    first=stock.first_year,
                    last=latest,
                    year=year,
                )
            if given and (estimate, se) == shown:  # keep its unrounded values
                surveys.append(given.model_copy(update={"year": year}))
            else:
                surveys.append(Survey(year=year, method=given.method if given else "visual", estimate=estimate, se=se))
        except InputError as problem:
            draft.problems.append(problem.message)
    elements.note(
        _(
            "Give estimates that are fully corrected for animals under water. The approximate ones were rescaled from older figures."
        )
    )
    st.button(_("Add a survey"), on_click=draft.values.update, args=({"added": added + 1},), icon=":material/add:")
    return surveys


def _edit_belief(draft: Draft, name: str, default: Belief) -> Belief:
    title = STAND_INS[name][0]
    labels = (
        (_("Median"), _("Standard deviation of the logarithm"))
        if name in ON_LOG_SCALE
        else (_("Mean"), _("Standard deviation"))
    )
    st.markdown(f"**{elements.plain(say(title))}**")
    with st.container(horizontal=True, vertical_alignment="bottom"):
        centre = draft.number(f"{name}-centre", labels[0], default.centre)
        spread = draft.number(f"{name}-spread", labels[1], default.spread)
    if centre is None or spread is None:
        draft.problems.append(Message("Fill in both numbers of “{name}”.", name=title))
        return default
    return Belief(centre=centre, spread=spread)
