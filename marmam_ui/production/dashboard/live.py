"""The harvest page's slider and picture, which follow a drag from a grid that the engine has computed (see live.js)."""

import uuid
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import streamlit as st

from marmam_core.advice.objective import Objective
from marmam_core.advice.reference import Framework, ReferenceLevels
from marmam_core.production.outlook import Outlook
from marmam_core.production.projection import Projection, Projector
from marmam_ui.charts.slider import SCRIPT as SLIDER_SCRIPT
from marmam_ui.dashboard import tab, view, widgets
from marmam_ui.dashboard.memo import remember
from marmam_ui.i18n import language, numbers
from marmam_ui.production.charts import harvest
from marmam_ui.production.dashboard import scenario

SCRIPT = SLIDER_SCRIPT + Path(__file__).with_name("live.js").read_text(encoding="utf-8")


@dataclass(frozen=True)
class Scenarios:
    """All that a grid depends on: the scenarios that the slider runs through."""

    outlook: Outlook
    objective: Objective
    framework: Framework
    struck_and_lost: float | None
    catches: harvest.CatchRange

    @property
    def projector(self) -> Projector:
        return scenario.projector(self.outlook, self.outlook.setting(self.objective.years, self.struck_and_lost))

    @property
    def id(self) -> str:
        key = self.objective, self.framework, self.struck_and_lost, self.catches
        return remember(self.outlook, "grid-id", key, lambda: uuid.uuid4().hex) + language()


def slider(scenarios: Scenarios, catch: float, follows: bool) -> None:
    """`follows` is false when the scenario is not one constant catch, which is all that a grid holds."""
    key = f"live-slider-{tab.current().nonce}"

    def moved(state: Any) -> None:
        if move := state.get("move"):
            view.keep("catch", move["catch"])

    data = harvest.slider_data(scenarios.catches, catch) | {
        "part": "slider",
        "grid_id": scenarios.id if follows else None,
        "received": (st.session_state.get(key, {}).get("move") or {}).get("id"),
    }
    _mount(key, data, on_move_change=widgets.on_change(key, moved))


def picture(
    scenarios: Scenarios,
    levels: ReferenceLevels,
    catch: float,
    projection: Projection,
    risk: float,
    sentence: str,
    is_constant: bool,
) -> None:
    outlook, aim = scenarios.outlook, scenarios.objective
    frame = remember(
        outlook,
        "picture",
        (aim, levels.framework, is_constant, language()),
        lambda: harvest.picture_data(outlook, aim, levels, scenarios.projector.project(0), is_constant),
    )
    told = {"sentence": sentence, "label": numbers.exact(catch), "fan": harvest.future_data(projection)}
    _mount("live-chart", frame | {"part": "chart", "told": told | harvest.chance_data(aim, risk)})


def send_grid(scenarios: Scenarios) -> None:
    """Call this last: a new grid takes a moment. An unchanged one is not sent again, as Streamlit caches it."""

    def grid() -> dict[str, Any]:
        aim = scenarios.objective
        curve = scenario.curve(scenarios.outlook, aim, scenarios.framework, scenarios.struck_and_lost)
        return {"part": "grid", "id": scenarios.id} | harvest.grid_data(
            scenarios.projector, curve, aim, scenarios.catches
        )

    _mount("live-grid", remember(scenarios.outlook, "grid", scenarios.id, grid, kept=8))


def _mount(key: str, data: dict[str, Any], **callbacks: Any) -> None:
    st.components.v2.component("marmam_live", js=SCRIPT, isolate_styles=False)(key=key, data=data, **callbacks)
