"""The quota board's controls.

The URL holds an edited quota under its hunt's id, as removals before scaling. Changing what is counted, or the
scale, therefore never rounds a quota. Quotas that a search found come with their `basis`, until one of them is edited.
"""

from collections.abc import Sequence
from functools import partial
from html import escape
from pathlib import Path

import streamlit as st

from marmam_core.allocation.board import DEFAULT_PROBABILITY, Plan, require_quota
from marmam_core.allocation.parts import SEASONS, Place
from marmam_core.allocation.stock import AllocationStock
from marmam_core.results.allocation import Result
from marmam_ui.allocation.wording import quotas as wording
from marmam_ui.dashboard import controls, elements, selection, view, widgets, work
from marmam_ui.i18n import _, say

STYLE = Path(__file__).with_name("board.css").read_text(encoding="utf-8")
MAX_TYPED = 100_000.0
Z_CHOICES = (10_000.0, 1000.0, 100.0, 10.0)


def choose_group() -> Result:
    result: Result = selection.choose_of("catch-allocation")
    return result


def choose_probability() -> float:
    label = _("Chance that each stock must have (in 100)")
    return controls.slider("chance", label, round(100 * DEFAULT_PROBABILITY), 50, 99, 1) / 100


def choose_quotas(stocks: Result) -> Result:
    group, options = stocks.fit.stock, {option.id: option for option in stocks.starting_options}
    if view.choices().get("option") == "recent" and "recent" not in options:  # the season is before those catches
        view.keep("option", None)
    names = {name: _(option.name) for name, option in options.items()}
    option = options[controls.choice("option", _("Start from"), names, store=partial(_restart, group))]
    count = controls.choice("count", _("What the quotas count"), wording.count_names(), kind="segments")
    scale = controls.slider("scale", _("Scale all quotas (%)"), 100, 10, 300, 5) / 100
    factors = [scale / (hunt.loss_factor if count == "landed" else 1) for hunt in group.hunts]
    quotas = _grid(group, option.removals, factors)
    is_own = scale != 1 or any(view.has(hunt.id) for hunt in group.hunts)
    # The button stays when there is nothing to undo, so that it keeps the focus.
    with st.container(horizontal=True, vertical_alignment="center"):
        widgets.button(_("Undo my edits"), "restart", partial(_restart, group, option.id), icon=":material/undo:")
        elements.note(_("These are your own quotas, not the published ones.") if is_own else "")
    ids = [hunt.id for hunt in group.hunts]
    edited = [(hunt, scale * quota) for hunt, quota in zip(ids, quotas, strict=True) if scale != 1 or view.has(hunt)]
    basis = [
        (hunt, scale * each)
        for hunt, each in view.read("basis", partial(_parse_basis, ids), dict[str, float]()).items()
    ]
    return stocks.given(option=option.id, removals=edited, basis=basis, count=count)


def _parse_basis(hunts: Sequence[str], text: str) -> dict[str, float]:
    return {hunt: require_quota(hunt, float(each)) for hunt, each in zip(hunts, text.split("_"), strict=True)}


def choose_pbr(result: Result) -> None:
    group = result.fit.stock
    names = {stock.id: _(stock.name) for stock in group.stocks}
    label = _("Stocks limited by a potential biological removal (PBR), in place of the model")
    widgets.several("pbr", label, list(result.plan.pbr_stocks), partial(_keep_pbr, group), names, placeholder=_("None"))
    elements.note(
        _("This choice is kept in the record, and no survey changes it."),
        _(
            "The paper suggests this for stocks with only one or two surveys: {stocks}.",
            stocks=wording.listed(_(stock.name) for stock in group.stocks if stock.is_data_poor) or _("None"),
        ),
    )
    if result.plan.pbr_stocks:
        elements.note(_(result.outlook.stock.advice.recovery_factor_source))


def offer_the_model(result: Result) -> None:
    """Draw a button for each stock whose warning offers the switch."""
    for each in result.offered_the_model:
        others = [name for name in result.plan.pbr_stocks if name != each.stock.id]
        label = _("Judge {stock} by the model", stock=_(each.stock.name))
        widgets.button(
            label, f"switch-{each.stock.id}", partial(_keep_pbr, result.fit.stock, others), icon=":material/swap_horiz:"
        )


def _keep_pbr(group: AllocationStock, chosen: Sequence[str]) -> None:
    is_usual = set(chosen) == set(group.pbr_stocks or ())
    work.edit(lambda record: record.replace(pbr_stocks=None if is_usual else tuple(chosen)), group)


def choose_split(result: Result) -> Result:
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


def adopt(group: AllocationStock, plan: Plan) -> None:
    """Put these quotas on the board."""
    view.keep("scale", None)
    for hunt, removals in zip(group.hunts, plan.removals, strict=True):
        view.keep(hunt.id, removals)
    view.keep("basis", "_".join(f"{each:.12g}" for each in plan.basis))


def _restart(group: AllocationStock, option_id: str) -> None:
    for name in ("scale", "basis", *(hunt.id for hunt in group.hunts)):
        view.keep(name, None)
    view.keep("option", option_id)


def _grid(group: AllocationStock, start: Sequence[float], factors: Sequence[float]) -> list[float]:
    """A row for each community and a column for each season. Returns the removals before scaling.

    The cells are placed by CSS: Streamlit's columns would triple the number of elements in every rerun.
    """
    quotas, columns = list(start), list[str]()
    with st.container(key="quota-grid"):
        for country in sorted({place.country for place in group.communities}):
            titles = [_(country).upper(), *(say(each).capitalize() for each in SEASONS.values())]
            st.html(f'<p class="marmam-note titles">{"".join(f"<span>{escape(each)}</span>" for each in titles)}</p>')
            columns.append("1 / -1")
            for place in (place for place in group.communities if place.country == country):
                elements.note(_(place.name))
                columns.append("1")
                for column, index in _hunts_by_column(group, place):
                    hunt = group.hunts[index]
                    quotas[index] = controls.converted_number(
                        hunt.id,
                        say(hunt.name),
                        start[index],
                        MAX_TYPED,
                        factors[index],
                        "basis",
                        label_visibility="collapsed",
                    )
                    columns.append(str(column))
    places = "".join(f".st-key-quota-grid > :nth-child({n}) {{grid-column: {at}}}" for n, at in enumerate(columns, 1))
    st.html(f"<style>{STYLE}{places}</style>")
    return quotas


def _hunts_by_column(group: AllocationStock, place: Place) -> list[tuple[int, int]]:
    """The grid column and the index of each of a community's hunts."""
    own = [(index, hunt) for index, hunt in enumerate(group.hunts) if hunt.community.id == place.id]
    return sorted((2 + list(SEASONS).index(hunt.season), index) for index, hunt in own)
