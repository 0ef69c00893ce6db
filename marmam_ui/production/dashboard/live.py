"""The harvest page's slider and picture, which follow a drag from a grid that the engine has computed (see live.js)."""

import uuid
from pathlib import Path
from typing import Any

import streamlit as st

from marmam_core.results.production.result import Result
from marmam_ui.charts.slider import SCRIPT as SLIDER_SCRIPT
from marmam_ui.dashboard import frame, tab, view
from marmam_ui.i18n import cached_by_language, numbers
from marmam_ui.production.charts import harvest

SCRIPT = SLIDER_SCRIPT + frame.script(Path(__file__).with_suffix(".js"))
# Where a run notes the id of the grid that the browser says it holds.
HELD_GRID = "held grid"


def slider(result: Result, catch: float, follows: bool) -> None:
    """Draw the slider of catches at `catch`, and keep in the address the catch that it is moved to.

    `follows` says whether the picture follows a drag. It is false when the scenario is not one constant catch, which is
    all that a grid holds.
    """
    catches, here, stock_id = harvest.CatchRange.reaching(catch, result.outlook), tab.current(), view.choices()["stock"]

    def moved(message: dict[str, Any]) -> dict[str, Any]:
        if view.choices().get("stock") == stock_id:
            view.keep("catch", message["catch"])
        here.read[HELD_GRID] = message.get("grid_id")
        return {}

    here.listeners["slider"] = moved
    data = harvest.slider_data(result, catches, catch) | {
        "part": "slider",
        "grid_id": _grid_id(_at_any_catch(result), catches) if follows else None,
        "answers": here.answers_to("slider"),
    }
    _mount("live-slider", data)


def picture(result: Result, catch: float, sentence: str, is_constant: bool) -> None:
    """Draw the first option's future and its chance as a hundred dots.

    Args:
        result: The result, whose first option is the scenario on show.
        catch: The slider's catch, in animals a year, which labels the future.
        sentence: The headline that the page shows for this scenario.
        is_constant: Whether the catch is the same in every year.
    """
    outcome = result.outcomes[0]
    told = harvest.told_data(result, outcome.catches, outcome.risk, outcome.change)
    told |= {"sentence": sentence, "label": numbers.exact(catch), "fan": harvest.future_data(outcome.projection)}
    _mount("live-chart", _frame(_at_any_catch(result), is_constant) | {"part": "chart", "told": told})


def send_grid(result: Result, catch: float) -> None:
    """Send the browser the grid in which it looks up each catch during a drag.

    Call this last, since a new grid takes a moment. A drag is not answered with a grid that the browser holds already.
    """
    scenarios = _at_any_catch(result), harvest.CatchRange.reaching(catch, result.outlook)
    if (grid_id := _grid_id(*scenarios)) != tab.current().read.get(HELD_GRID):
        _mount("live-grid", _grid(*scenarios) | {"part": "grid", "id": grid_id})


def _at_any_catch(result: Result) -> Result:
    return result.without("options", "sharing", "rules")


_frame, _grid = cached_by_language(harvest.picture_data, kept=16), cached_by_language(harvest.grid_data, kept=8)


@cached_by_language
def _grid_id(result: Result, catches: harvest.CatchRange) -> str:
    """Return the id by which the browser tells whether the grid that it holds is for the slider on show."""
    return uuid.uuid4().hex


def _mount(key: str, data: dict[str, Any]) -> None:
    st.components.v2.component("marmam_live", js=SCRIPT, isolate_styles=False)(key=key, data=data)
