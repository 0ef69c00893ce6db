"""Setting a stock up for a fit: the questions that only its biologist can answer, and the settings behind them."""

from functools import partial

import streamlit as st

from marmam_core.inference.priors import Prior
from marmam_core.messages import InputError
from marmam_core.production.defaults import default_priors
from marmam_core.production.parameters import (
    AT_CAPACITY,
    MAX_LOSS_PERIODS,
    NO_LOSSES,
    PARAMETER_NAMES,
    LossPeriod,
    variation_percent,
    with_median_variation,
)
from marmam_core.production.stock import ProductionStock
from marmam_ui.dashboard import elements, widgets
from marmam_ui.dashboard.drafts import Draft
from marmam_ui.dashboard.prior_editor import edit_prior
from marmam_ui.i18n import _, numbers


def ask(draft: Draft, stock: ProductionStock) -> ProductionStock:
    """What is wrong with an answer goes to `draft.problems`, here and below."""
    for question in (_ask_start, _ask_losses_included):
        with st.container():
            stock = _or_unchanged(draft, stock, partial(question, draft, stock))
    return stock


def adjust(draft: Draft, stock: ProductionStock) -> ProductionStock:
    for setting in (_extra_error, _least_abundance, _loss_periods, _size, _priors):
        with st.container():
            stock = _or_unchanged(draft, stock, partial(setting, draft, stock))
    return stock


def _or_unchanged(draft: Draft, stock: ProductionStock, change: partial[ProductionStock]) -> ProductionStock:
    try:
        return change()
    except InputError as problem:
        draft.problems.append(problem.message)
        return stock


def _ask_start(draft: Draft, stock: ProductionStock) -> ProductionStock:
    year, given = stock.first_year, stock.priors.start_share
    answers = {} if given else {"as-set-up": _("Keep the stock's own prior on its size in {year}", year=year)}
    answers |= {
        "unknown": _("Yes, or I do not know"),
        "at-capacity": _("No: it was at its natural size"),
        "share": _("Yes, and I know about how much of it was left"),
    }
    stated = given.arguments[0] if given and given.is_fixed else None
    usual = "at-capacity" if given == AT_CAPACITY else "share" if stated else next(iter(answers))
    # An answer is for one year: a table that starts in another is asked about afresh.
    question = _("Was this stock hunted before {year}?", year=year)
    answer = draft.choice(f"start-{year}", question, answers, usual, kind="radio")
    if answer == "share":
        label = _("Percent of its natural size left in {year}", year=year)
        percent = draft.number(f"left-{year}", label, round(100 * stated, 6) if stated else None, width=280)
        if percent is None or not 1 <= percent <= 100:
            raise InputError("Give the percent of the stock that was left in {year}, from 1 to 100.", year=year)
        return stock.with_start(stated if stated and percent == round(100 * stated, 6) else percent / 100)
    if answer == "unknown":
        elements.note(
            _("The fit then allows for any start from 5% to 100% of the natural size (the carrying capacity).")
        )
    return stock if answer == usual else stock.with_start(answer)


def _ask_losses_included(draft: Draft, stock: ProductionStock) -> ProductionStock:
    given = stock.loss_periods[0] if _includes_losses(stock) else None
    first, last = stock.first_year, given.last_year if given else max(stock.landed_by_year)
    question = _(
        "Do the catches of {first} to {last} include animals that were struck and lost?", first=first, last=last
    )
    answers = {"no": _("No: they are animals landed"), "yes": _("Yes: they are all the animals killed")}
    if draft.choice("losses-included", question, answers, "yes" if given else "no", kind="radio") == "yes":
        return stock.replace(loss_periods=()).with_losses(first, last)
    return stock.replace(loss_periods=()) if given else stock


def _includes_losses(stock: ProductionStock) -> bool:
    return [(each.first_year, each.struck_and_lost) for each in stock.loss_periods] == [(stock.first_year, NO_LOSSES)]


def _extra_error(draft: Draft, stock: ProductionStock) -> ProductionStock:
    label = _("Allow extra survey error, beyond each survey's own uncertainty")
    is_on = draft.toggle("extra-error", label, stock.priors.extra_survey_sd is not None)
    elements.note(_("A survey's CV leaves out that more animals are there to be seen in some years than in others."))
    return stock.with_extra_error(is_on)


def _least_abundance(draft: Draft, stock: ProductionStock) -> ProductionStock:
    label = _("Fewest animals that there can ever have been")
    return stock.with_least_abundance(draft.number("at-least", label, stock.least_abundance or None, width=320) or 0.0)


def _loss_periods(draft: Draft, stock: ProductionStock) -> ProductionStock:
    if _includes_losses(stock):
        return stock
    given = stock.loss_periods
    count = min(max(draft.get("periods", len(given)), 0), MAX_LOSS_PERIODS)
    usual = LossPeriod(
        first_year=stock.first_year, last_year=stock.first_year, struck_and_lost=stock.priors.struck_and_lost
    )
    elements.label(_("Periods when more animals, or fewer, were struck and lost"))
    rows = []
    for row, period in enumerate([*given, *[usual] * count][:count]):
        with st.container(horizontal=True):
            first = draft.whole(f"period-from-{row}", _("From"), period.first_year, width=100)
            last = draft.whole(f"period-to-{row}", _("To"), period.last_year, width=100)
        title = stock.parameter_names["struck_and_lost"]
        rows.append((first, last, edit_prior(draft, f"period-{row}", title, period.struck_and_lost)))
    with st.container(horizontal=True):
        for name, label, wanted in (("add", _("Add a period"), count + 1), ("remove", _("Remove the last"), count - 1)):
            change = partial(draft.put, "periods", wanted, len(given))
            widgets.button(label, f"{name}-period", change, disabled=not 0 <= wanted <= MAX_LOSS_PERIODS)
    if len({(first, last) for first, last, _prior in rows}) < len(rows):
        raise InputError("Two periods of losses have the same years.")
    stock = stock.replace(loss_periods=())
    for first, last, prior in rows:
        stock = stock.with_losses(first, last, prior)
    return stock


def _size(draft: Draft, stock: ProductionStock) -> ProductionStock:
    """Only with a start that is a share of K can K be solved for."""
    if not stock.priors.start_share:
        return stock
    sizes = {"recent": _("Its recent abundance"), "capacity": _("Its carrying capacity")}
    has_capacity_edits = any(name.startswith(f"{draft.prefix}carrying_capacity-") for name in draft.entries())
    usual = "recent" if stock.priors.recent_abundance and not has_capacity_edits else "capacity"
    with st.container(horizontal=True, vertical_alignment="bottom"):
        if draft.choice("size", _("The prior on the stock's size is for"), sizes, usual, width=280) == "capacity":
            return stock.with_priors(recent_abundance=None)
        default = default_priors(stock.advice.species, stock.landed_catches, stock.surveys).recent_abundance
        stock = stock.with_priors(recent_abundance=stock.priors.recent_abundance or default)
        return stock.replace(recent_year=draft.whole("recent-year", _("In year"), stock.recent_year or 0, width=100))


def _priors(draft: Draft, stock: ProductionStock) -> ProductionStock:
    """Those that no question or setting above has shown."""
    shown = {*stock.named_periods, *["start_share"] * stock.has_stated_start}
    priors = {name: prior for name, prior in stock.active_priors.items() if name not in shown}
    return stock.with_priors(
        **{
            name: _edit_variation(draft, prior)
            if name == "process_precision"
            else edit_prior(draft, name, stock.parameter_names[name], prior)
            for name, prior in priors.items()
        }
    )


def _edit_variation(draft: Draft, usual: Prior) -> Prior:
    """The model has a prior on a precision, which nobody can read. A percentage moves that prior and keeps its shape."""
    name = "process_precision"
    ways = {"percent": _("A percentage a year"), "precision": _("A prior on its precision")}
    has_edits = any(each.startswith(f"{draft.prefix}{name}-") for each in draft.entries())
    elements.label(_("Good and bad years (change in the stock by chance, each year)"))
    with st.container(horizontal=True, vertical_alignment="bottom"):
        way = draft.choice("variation-as", _("Given as"), ways, "precision" if has_edits else "percent", width=240)
        start = float(f"{variation_percent(usual.quantile(0.5)):.2g}")
        percent = draft.number("variation", _("Usual size (% a year)"), start, width=200) if way == "percent" else start
    if way == "precision":
        prior = edit_prior(draft, name, PARAMETER_NAMES[name], usual)
    else:
        prior = usual if percent == start else with_median_variation(usual, (percent or 0) / 100)
    high, median, low = (
        numbers.significant(each, 2) for each in variation_percent(prior.quantile([0.025, 0.5, 0.975]))
    )
    elements.note(_("About {median}% a year; 95% between {low}% and {high}%.", median=median, low=low, high=high))
    return prior
