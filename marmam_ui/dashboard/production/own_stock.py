"""The rest of the page “Your data”: which stock, its priors, and the result."""

from collections.abc import Callable
from functools import partial

import streamlit as st

from marmam_core import catalogue
from marmam_core.advice.pbr import RECOVERY_FACTOR_RANGE
from marmam_core.production import own_data, trust
from marmam_core.production.assessment import ProductionAssessment
from marmam_core.production.stock import PARAMETER_NAMES, ProductionStock
from marmam_ui.charts.trust import prior_chart
from marmam_ui.dashboard import controls, elements, navigation, selection, session
from marmam_ui.dashboard.drafts import Draft
from marmam_ui.i18n import _, language, numbers, say
from marmam_ui.wording import production as wording
from marmam_ui.wording import trust as trust_wording
from marmam_ui.wording.assessment import stock_title
from marmam_ui.wording.limits import species_names

NEW = "new"


def choose_base(draft: Draft) -> ProductionStock | None:
    """The stock to update, or None for a new one."""
    stocks: dict[str, ProductionStock] = {}
    for info in selection.stocks().values():
        for variant in [each.id for each in info.variants] or [""]:
            if info.model == "surplus-production":
                key = (info.id, variant or None)
                own = session.own_start(key)
                found = own.stock if own else catalogue.load_stock(*key)
                assert isinstance(found, ProductionStock)
                stocks[f"{info.id}-{variant}"] = found
    labels = {NEW: _("A new stock")} | {
        name: _(
            "Update: {stock}",
            stock=stock_title(stock) if session.is_shipped(stock.info.id) else selection.label(stock.info),
        )
        for name, stock in stocks.items()
    }
    if draft.values.get("base") not in labels:
        draft.values.pop("base", None)
    extras = {"options": list(labels), "format_func": labels.get, "width": 560, "filter_mode": None}
    return stocks.get(draft.field(st.selectbox, "base", _("What are you bringing?"), NEW, **extras))


def describe_new_stock(draft: Draft) -> Callable[..., ProductionStock]:
    """Returns a function that makes the stock from its catches and surveys."""
    groups, factors = species_names(), controls.steps(*RECOVERY_FACTOR_RANGE, 0.05)
    with st.container(horizontal=True):
        name = draft.field(
            st.text_input, "name", _("Name of the stock"), _("My stock"), max_chars=own_data.MAX_NAME_LENGTH, width=320
        )
        species = draft.field(
            st.selectbox,
            "species",
            _("Species group"),
            "cetacean",
            options=list(groups),
            format_func=groups.get,
            width=240,
            filter_mode=None,
        )
        shown = {factor: numbers.exact(factor) for factor in factors}
        draft.field(
            st.selectbox,
            "recovery",
            _("Recovery factor"),
            own_data.DEFAULT_RECOVERY_FACTOR,
            options=factors,
            format_func=shown.get,
            width=200,
            filter_mode=None,
        )
    draft.values.setdefault("name", name)  # or a change of language would rename the stock
    elements.note(_("The recovery factor is a policy choice, from 0.1 for an endangered stock to 1 for a secure one."))
    return partial(own_data.new_stock, name, species, recovery_factor=draft.values.get("recovery"))


def steer(stock: ProductionStock) -> None:
    """Say what thin data cannot support, and offer PBR where that is the better tool."""
    for finding in trust.data_findings(stock):
        (elements.warning if finding.level == "warning" else elements.info)(say(finding.message))
    counts = [survey for survey in stock.surveys if not survey.is_index]
    if counts and own_data.too_few(survey.year for survey in stock.surveys):
        link = {"from": "estimate", "lang": language(), "species": stock.advice.species}
        figures = {
            "abundance": counts[-1].estimate,
            "cv": counts[-1].cv,
            "own_recovery_factor": stock.advice.recovery_factor,
        }
        label = _("Work out the PBR from the {year} survey", year=counts[-1].year)
        navigation.link("pbr", label, **link, **{name: f"{value:.12g}" for name, value in figures.items()})


def choose_priors(draft: Draft, stock: ProductionStock, is_new: bool) -> ProductionStock:
    elements.note(
        _("A prior says which values were plausible before the surveys were seen."),
        _("These are defaults for the species group, scaled to your data. They are assumptions: check them.")
        if is_new
        else _("These are the stock's own priors."),
        _("This stock estimates one error for all surveys, so each survey's own uncertainty does not affect the fit.")
        if stock.survey_error == "estimated"
        else "",
    )
    with st.expander(_("See or change the priors")):
        priors = {name: draft.prior(name, PARAMETER_NAMES[name], prior) for name, prior in stock.active_priors.items()}
    draft.raise_problems()
    stock = stock.with_priors(**priors)
    stock.priors.require_plausible()
    histories, surviving = trust.prior_histories(stock)
    if histories is None:
        elements.warning(
            _("Under these priors, the catches wipe the stock out in every history. Raise the priors on its size.")
        )
    else:
        elements.chart(prior_chart(stock, histories), "priors")
        elements.note(
            _(
                "The chart shows the histories that survive the catches ({share} of all). The surveys should fall within its bands.",
                share=numbers.probability(surviving),
            )
        )
    return stock


def show_result(fitted: ProductionAssessment) -> None:
    elements.figures(wording.headline(fitted))
    elements.basis(fitted)
    findings = trust.checklist(fitted)
    elements.text(trust_wording.verdict(findings))
    elements.table(trust_wording.checklist_table(findings))
    query = {"stock": fitted.stock.info.id, "lang": language()} | (
        {"variant": fitted.stock.variant} if fitted.stock.variant else {}
    )
    with st.container(horizontal=True):
        navigation.link("harvest", _("Try a harvest"), **query)
        navigation.link("trust", _("Can this fit be trusted?"), **query)
