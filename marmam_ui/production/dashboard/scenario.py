"""What the advice pages share: the stock and season, the assumptions, and what the answer rests on."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from marmam_core import phrases
from marmam_core.advice.risk import MAX_CATCH
from marmam_core.messages import InputError
from marmam_core.production.comparison import MAX_OPTIONS, Option
from marmam_core.production.outlook import Outlook
from marmam_core.results.cautions import Caution
from marmam_core.results.production.result import Result, advise
from marmam_ui.dashboard import (
    briefing,
    controls,
    die_offs,
    elements,
    menu,
    open_record,
    selection,
    trials,
    view,
    widgets,
)
from marmam_ui.i18n import _, say
from marmam_ui.production.wording import harvest, season
from marmam_ui.wording.assessment import chosen_assumptions, framework_names, provenance, survey_age

# Shares of the stock a year.
VARIATIONS = [*controls.steps(0, 0.1, 0.01), 0.15, 0.2]


def choose_stock() -> Result:
    """Draw the pickers, and return the result about the stock alone."""
    result: Result = selection.choose_of("surplus-production")
    return result


def ask(stock: Result, place: DeltaGenerator, **choices: Any) -> Result:
    """Return the result of a page's own question. A refusal stands in `place`, and leaves the controls that can mend it."""
    try:
        return advise(stock.fit, replace(stock.request, **choices))
    except InputError as problem:
        with place:
            elements.error(say(problem.message))
        raise selection.NothingMoreToShow from None


def ask_of_options(stock: Result, place: DeltaGenerator, **choices: Any) -> Result:
    """Return the result of a page that shows options, as `ask` does.

    It asks for the largest catch only once there is an objective.
    """
    return ask(stock, place, asks_for_catch=True, asks_for_largest=stock.request.has_objective, **choices)


def offer_briefing(result: Result, tried: Option | None = None) -> None:
    """Draw the briefing's buttons, for the record's pinned options and the `tried` one if there is room for it."""
    options = open_record.shown().record.options
    if tried and len(options) < MAX_OPTIONS and all(replace(each, name="") != tried for each in options):
        options.append(tried)
    briefing.buttons(result.given(options=tuple(options) or result.request.options))


def choose_catch(outlook: Outlook) -> float:
    """Draw the box beside the slider, for an exact or a larger catch, and return the catch in animals a year."""
    with st.container(width=110):
        return trials.numbers("catch", {"catch": _("Exact catch")}, outlook.recent_landed, MAX_CATCH)[0]


def choose_struck_and_lost(outlook: Outlook) -> float | None:
    """Draw the choice of losses, and return the animals struck and lost per animal landed. None means as fitted."""
    if not controls.toggle("own_losses", _("Use another struck-and-lost rate")):
        return None
    fitted = round(100 * float(np.median(outlook.posterior["struck_and_lost"])))
    label = _("Animals struck and lost for every 100 landed (the model estimates about {fitted})", fitted=fitted)
    return controls.slider("losses", label, fitted, 0, max(150, fitted), 1) / 100


def choose_variation(result: Result) -> None:
    """Draw good and bad years, and die-offs. The choices go to the address, from which every page reads them."""
    fitted = round(result.outlook.variation, 6)

    def show(share: float) -> str:
        words = say(phrases.percent(share))
        return _("{share} (as fitted)", share=words) if share == fitted else words

    def store(share: float) -> None:
        view.keep("variation", None if share == fitted else share)

    chosen = fitted if result.request.variation is None else result.request.variation
    label = _("Good and bad years (change in the stock by chance, each year)")
    widgets.scale(
        "variation", label, chosen, store, [*VARIATIONS, fitted], show, help=harvest.variation_sentence(result)
    )
    die_offs.choose()


def choose_yearly_catches(start: int, years: int, catch: float) -> list[float] | None:
    """Draw a box for each of the `years` from `start`, and return their catches. None while that is switched off.

    A year that is left alone has the slider's `catch`.
    """
    if not controls.toggle("yearly", _("Set a catch for each year")):
        return None
    elements.note(_("Years that you leave alone follow the slider."))
    labels = {f"catch{year}": str(year) for year in range(start, start + years)}
    return trials.numbers("yearly", labels, catch, MAX_CATCH, shows_default=False)


def choose_levels() -> None:
    """Draw the choice of how the precautionary and critical levels are set. It goes to the address."""
    controls.choice("levels", _("Precautionary and critical levels"), framework_names(), kind="radio")
    elements.note(
        _(
            "Above the precautionary level a stock is in the healthy zone; below the critical level, in the critical zone. These levels are computed here and are not adopted ones."
        )
    )


def show_basis(result: Result, warnings: Sequence[Caution] | None = None) -> None:
    """Draw the warnings, each way to mend what is weak, and what the answer rests on. `warnings` are those not yet drawn."""
    outlook = result.outlook
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", key="beside-cautions"):
        elements.warnings(result.other_warnings if warnings is None else warnings)
        if outlook.assumed_years and outlook.assumed_years[-1] >= outlook.stock.baseline_year:
            menu.link(menu.INPUTS, _("Enter the catches"))
        offer_fitted_rmax(result)
    entered, scope = season.entered_sentence(outlook), harvest.scope(outlook.stock)
    elements.note(provenance(outlook), entered, chosen_assumptions(result), scope, survey_age(result))


def offer_fitted_rmax(result: Result) -> None:
    """Draw a button that puts the fit's lower growth rate in the record, if the limit likely exceeds the yield."""

    def store() -> None:
        open_record.edit(lambda record: record.replace(rmax=rmax))
        view.keep("stock_rmax", None)

    if result.is_above_yield and (rmax := result.fitted_rmax) < result.limit.rmax:
        widgets.button(_("Use the fit's growth rate, {rmax}", rmax=rmax), "use-rmax", store, icon=":material/check:")
