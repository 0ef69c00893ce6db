"""The quota board's controls.

The URL holds an edited quota under its hunt's id, as removals before scaling. Changing what is counted, or the
scale, therefore never rounds a quota. Adopting the quotas moves them into the record.
"""

from collections.abc import Sequence
from functools import partial
from typing import NoReturn, cast, get_args

import streamlit as st

from marmam_core.advice.fair_quotas import require_quota
from marmam_core.allocation.board import RECENT_ID, Count, Plan
from marmam_core.allocation.parts import SEASONS, Place
from marmam_core.allocation.stock import AllocationStock
from marmam_core.records.record import Quotas
from marmam_core.results.allocation import ADOPTED_ID, Result
from marmam_ui.allocation.dashboard import goals
from marmam_ui.allocation.wording import quotas as wording
from marmam_ui.dashboard import controls, elements, form, open_record, quotas, selection, tab, view, widgets
from marmam_ui.dashboard.form import Form
from marmam_ui.i18n import _, say

Z_CHOICES = (10_000.0, 1000.0, 100.0, 10.0)


def choose_group() -> Result:
    """Draw the pickers, and return the result about the chosen group of shared stocks."""
    result: Result = selection.choose_of("catch-allocation")
    return result


def choose_probability(stocks: Result) -> float:
    """Draw the slider of the chance that each stock must have, and return it as a share from 0.5 to 0.99."""
    label, usual = _("Chance that each stock must have (in 100)"), round(100 * stocks.request.probability)
    return controls.slider("chance", label, min(max(usual, 50), 99), 50, 99, 1) / 100


def choose_quotas(stocks: Result) -> Result:
    """Draw the starting set, what is counted, the scale and the grid, and return the result of those quotas."""
    group, options = stocks.fit.stock, {option.id: _(option.name) for option in stocks.starting_options}
    if view.choices().get("option") in {RECENT_ID, ADOPTED_ID} - options.keys():  # they are of another season or record
        view.keep("option", None)
    controls.choice("option", _("Start from"), options, store=partial(_restart, group))
    counts, count = wording.count_names(), _count(stocks)
    widgets.choice("count", _("What the quotas count"), count, partial(view.keep, "count"), counts, "segments")
    controls.slider("scale", _("Scale all quotas (%)"), 100, 10, 300, 5)
    form.show(_grid)
    return _on_the_board(stocks)


def offer_adopting(result: Result) -> None:
    """Say whose quotas are on the board, and offer to make them the record's."""
    group, plan, kept = result.fit.stock, result.plan, open_record.shown().record.quotas
    if widgets.pressed("adopt-quotas"):  # here, so that it has any quota typed just before the click
        adopt(group, plan)
    with st.container(horizontal=True, vertical_alignment="center", key="beside-quotas"):
        if kept and kept.replace(basis={}) == _quotas(group, plan).replace(basis={}):
            elements.note(_("These quotas have been adopted, and are in the record."))
            withdraw = partial(open_record.edit, lambda record: record.replace(quotas=None))
            widgets.button(_("Withdraw them"), "withdraw-quotas", withdraw, type="tertiary")
            return
        is_own = plan.removals not in [each.removals for each in result.starting_options]
        elements.note(
            _("These are your own quotas, not the published ones.") if is_own else "",
            _("These quotas have not been adopted."),
        )
        widgets.button(_("Adopt these quotas"), "adopt-quotas", icon=":material/flag:")


def adopt(group: AllocationStock, plan: Plan) -> NoReturn:
    """Put these quotas in the record, and show them."""
    open_record.edit(lambda record: record.replace(quotas=_quotas(group, plan)))
    _restart(group, None)
    for name in ("count", "chance", "find"):
        view.keep(name, None)
    tab.tell("success", _("The quotas are now in the record."), is_toasted=True)
    view.rerun()


def _quotas(group: AllocationStock, plan: Plan) -> Quotas:
    removals, basis = (
        dict(zip((hunt.id for hunt in group.hunts), each, strict=False)) for each in (plan.removals, plan.basis)
    )
    return Quotas(removals=removals, basis=basis, count=plan.count, chance=plan.probability)


def _count(stocks: Result) -> Count:
    return cast(Count, view.read("count", view.one_of(list(get_args(Count))), str(stocks.request.count)))


def _scale() -> float:
    return view.read_number("scale", 100, 10, 300) / 100


def on_the_table() -> Result:
    """Return the result of the quotas that the address spells, without drawing any control."""
    return _on_the_board(open_record.result())


def _on_the_board(stocks: Result) -> Result:
    """Return the result of the quotas that the address spells."""
    options = {option.id: option for option in stocks.starting_options}
    option, scale = options[view.read("option", view.one_of(list(options)), next(iter(options)))], _scale()
    ids = [hunt.id for hunt in stocks.fit.stock.hunts]
    edited = [
        (hunt, scale * view.read_number(hunt, float(start), 0.0, quotas.MAX_TYPED))
        for hunt, start in zip(ids, option.removals, strict=True)
        if scale != 1 or view.has(hunt)
    ]
    basis = view.read("basis", partial(_parse_basis, ids), dict[str, float]())
    scaled = [(hunt, scale * each) for hunt, each in basis.items()]
    return stocks.given(option=option.id, removals=edited, basis=scaled, count=_count(stocks))


def _parse_basis(hunts: Sequence[str], text: str) -> dict[str, float]:
    return {hunt: require_quota(hunt, float(each)) for hunt, each in zip(hunts, text.split("_"), strict=True)}


def offer_the_model(result: Result) -> None:
    """Draw a button for each stock whose warning offers the switch."""
    for each in result.offered_the_model:
        others = [name for name in result.plan.pbr_stocks if name != each.stock.id]
        label = _("Judge {stock} by the model", stock=_(each.stock.name))
        widgets.button(
            label,
            f"switch-{each.stock.id}",
            partial(goals.keep_pbr, result.fit.stock, others),
            icon=":material/swap_horiz:",
        )


def choose_split(result: Result) -> Result:
    """Draw the choices of how each hunt is split between the stocks, and return the result with them."""
    group = result.fit.stock
    versions = {"fixed" if z is None else f"{z:.12g}": z for z in (group.z, None, *Z_CHOICES)}
    with st.container(horizontal=True):
        weighting = controls.choice("weighting", _("Split each hunt by"), wording.weighting_names(), width=380)
        labels = {name: wording.z_name(z) for name, z in versions.items()}
        z = versions[controls.choice("z", _("Probable presence and absence"), labels, width=380)]
    elements.note(
        _(
            "The latest surveys reproduce the paper's table. Z says how sure a “likely” or “unlikely” is: at 100, about one whale in 100 does otherwise. Here it splits only these quotas; refit to split past hunts with it too."
        )
    )
    return result.given(weighting=weighting, z=z)


def _restart(group: AllocationStock, option_id: str | None) -> None:
    for name in ("scale", "basis", *(hunt.id for hunt in group.hunts)):
        view.keep(name, None)
    view.keep("option", option_id)


def _grid() -> Form:
    """Return the form with a row for each community and a column for each season, in what the quotas count."""
    result = on_the_table()
    group, plan = result.fit.stock, result.plan
    per_count = dict(zip((hunt.id for hunt in group.hunts), plan.removals_per_count(group).tolist(), strict=True))
    counted = {hunt: removals / per_count[hunt] for hunt, removals in zip(per_count, plan.removals, strict=True)}

    def row(place: Place) -> quotas.GridRow:
        own = {str(hunt.season): hunt.id for hunt in group.hunts if hunt.community.id == place.id}
        return quotas.GridRow(place.country, place.id, _(place.name), own)

    def keep(hunt: str, quota: float | None) -> None:
        view.keep(hunt, None if quota is None else quota * per_count[hunt] / _scale())
        view.keep("basis", None)

    seasons = {str(name): say(words).capitalize() for name, words in SEASONS.items()}
    restart = partial(_restart, group, view.choices().get("option"))
    return quotas.grid(_("Quotas"), seasons, list(map(row, group.communities)), counted, keep, restart)
