"""The harvest page's slider and picture, which follow a drag from a grid that the engine has computed (see live.js)."""

import uuid
from pathlib import Path
from typing import Any

import streamlit as st

from marmam_core.results.production.result import Result
from marmam_ui.charts.slider import SCRIPT as SLIDER_SCRIPT
from marmam_ui.dashboard import tab, view, widgets
from marmam_ui.i18n import cached_by_language, numbers
from marmam_ui.production.charts import harvest

SCRIPT = SLIDER_SCRIPT + Path(__file__).with_name("live.js").read_text(encoding="utf-8")


def slider(result: Result, catch: float, follows: bool) -> None:
    """`follows` is false when the scenario is not one constant catch, which is all that a grid holds."""
    key, catches = f"live-slider-{tab.current().nonce}", harvest.CatchRange.reaching(catch, result.outlook)

    def moved(state: Any) -> None:
        if move := state.get("move"):
            view.keep("catch", move["catch"])

    data = harvest.slider_data(catches, catch) | {
        "part": "slider",
        "grid_id": _grid_id(_at_any_catch(result), catches) if follows else None,
        "received": (st.session_state.get(key, {}).get("move") or {}).get("id"),
    }
    _mount(key, data, on_move_change=widgets.on_change(key, moved))


def picture(result: Result, catch: float, sentence: str, is_constant: bool) -> None:
    outcome = result.outcomes[0]
    told = {"sentence": sentence, "label": numbers.exact(catch), "fan": harvest.future_data(outcome.projection)}
    told |= harvest.chance_data(result.objective, outcome.risk)
    _mount("live-chart", _frame(_at_any_catch(result), is_constant) | {"part": "chart", "told": told})


def send_grid(result: Result, catch: float) -> None:
    """Call this last: a new grid takes a moment. An unchanged one is not sent again, as Streamlit caches it."""
    scenarios = _at_any_catch(result), harvest.CatchRange.reaching(catch, result.outlook)
    _mount("live-grid", _grid(*scenarios) | {"part": "grid", "id": _grid_id(*scenarios)})


def _at_any_catch(result: Result) -> Result:
    return result.without("options", "sharing", "rules")


_frame, _grid = cached_by_language(harvest.picture_data, kept=16), cached_by_language(harvest.grid_data, kept=8)


@cached_by_language
def _grid_id(result: Result, catches: harvest.CatchRange) -> str:
    """It tells the browser whether the grid that it holds is the one for the slider on show."""
    return uuid.uuid4().hex


def _mount(key: str, data: dict[str, Any], **callbacks: Any) -> None:
    st.components.v2.component("marmam_live", js=SCRIPT, isolate_styles=False)(key=key, data=data, **callbacks)
