"""Editing the surveys and priors of shared stocks, and comparing the refit with the shipped fit."""

import streamlit as st

from marmam_core.allocation.assessment import AllocationAssessment
from marmam_core.allocation.parts import PARAMETER_NAMES, SummerStock, Survey
from marmam_core.allocation.stock import AllocationStock
from marmam_core.messages import InputError, Message, about, year_list
from marmam_ui.charts.allocation import refit_chart
from marmam_ui.dashboard import elements
from marmam_ui.dashboard.allocation.overview import choose_summer_stock, chosen_summer_stock
from marmam_ui.dashboard.drafts import Draft
from marmam_ui.dashboard.survey_editor import Boxes, allowed_years, edit_surveys
from marmam_ui.i18n import _
from marmam_ui.wording import allocation_stocks as wording


def edit(group: AllocationStock) -> AllocationStock:
    """One summer stock is shown at a time. The others keep what they were last edited to, or their problems."""
    draft = Draft.of(group)
    stock = group.stocks[choose_summer_stock(group)]
    elements.note(_("Your edits to the other summer stocks are kept, and all are fitted together."), _(stock.note))
    edited, problems = _edit_stock(draft, group, stock)
    edits = draft.values.get("stocks", {}) | {stock.id: (edited, problems)}
    if stock.id in draft.values.get("stocks", {}) or edited != stock or problems:
        draft.values["stocks"] = edits
    z = None
    if draft.field(st.toggle, "uncertain", _("Make probable presence and absence uncertain"), group.z is not None):
        z = draft.number("z", _("Z (larger is surer)"), group.z or 10_000)
        if z is None:
            raise InputError("Fill in Z, or switch it off.")
    for edited, problems in edits.values():
        if problems:
            raise InputError.of(about(Message(edited.name), problems[0]))
    stocks = [edits[each.id][0] if each.id in edits else each for each in group.stocks]
    last_year = max(group.final_year, *(survey.year for each in stocks for survey in each.surveys))
    group = group.replace(stocks=stocks, z=z, final_year=last_year)
    if group.assumed_years:
        elements.warning(
            _(
                "A later survey needs the catches up to it. For {years}, every hunt is assumed to take its mean of {first} to {last}.",
                years=year_list(group.assumed_years),
                first=group.recent_years[0],
                last=group.recent_years[1],
            )
        )
    return group


def compare(shipped: AllocationAssessment, own: AllocationAssessment) -> None:
    elements.answer(wording.refit_sentence(shipped, own))
    elements.basis(own)
    elements.table(wording.refit_table(shipped, own))
    index = chosen_summer_stock(own.stock)
    elements.text(wording.stock_sentence(own, index))
    elements.chart(refit_chart(shipped, own, index), "refit", own)
    elements.note(wording.convergence(own, index))


def _edit_stock(draft: Draft, group: AllocationStock, stock: SummerStock) -> tuple[SummerStock, list[Message]]:
    surveys_tab, priors_tab = st.tabs([_("Surveys"), _("Priors")])
    with surveys_tab:
        surveys = _edit_surveys(draft, group, stock)
    with priors_tab:
        elements.note(_("A prior says which values were plausible before the surveys were seen."))
        priors = {
            name: draft.prior(f"{stock.id}-{name}", PARAMETER_NAMES[name], prior)
            for name, prior in stock.active_priors.items()
        }
    try:
        draft.raise_problems()
        edited = stock.replace(surveys=surveys, priors=stock.priors.replace(**priors))
        edited.priors.require_plausible()
    except InputError as problem:
        return stock, [problem.message]
    return edited, []


def _edit_surveys(draft: Draft, group: AllocationStock, stock: SummerStock) -> list[Survey]:
    def show(survey: Survey) -> Boxes:
        label, note = _("Index") if survey.is_index else _("Animals"), _("Model-inferred")
        return Boxes(survey.year, survey.estimate, survey.cv, label, note if survey.status == "inferred" else "")

    def build(given: Survey | None, year: int, estimate: float, cv: float) -> Survey:
        if given:
            return given.replace(year=year, estimate=estimate, cv=cv)
        return Survey(year=year, estimate=estimate, cv=cv)

    years = allowed_years(group.first_year, group.final_year)
    return edit_surveys(draft, stock.surveys, years, show, build, prefix=f"{stock.id}-")
