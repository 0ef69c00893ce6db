"""The harvest page's slider and fan, which follow a drag from a grid that the engine has computed (see live.js)."""

import math
import uuid
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import streamlit as st

from marmam_core.advice.objective import Objective
from marmam_core.advice.reference import Framework, ReferenceLevels
from marmam_core.production.grid import CatchGrid, catch_grid
from marmam_core.production.outlook import Outlook
from marmam_core.production.projection import Projection, Setting
from marmam_ui.charts import theme
from marmam_ui.charts.production import scenario_fans, survey_points
from marmam_ui.charts.trajectory import reference_lines
from marmam_ui.dashboard import tab, view, widgets
from marmam_ui.dashboard.memo import remember
from marmam_ui.dashboard.production import scenario
from marmam_ui.i18n import _, numbers
from marmam_ui.i18n.translation import locale
from marmam_ui.wording.objective import harvest_template, told_chance, verdict

SCRIPT = Path(__file__).with_name("live.js").read_text(encoding="utf-8")
MOST_STEPS = 2000


@dataclass(frozen=True)
class Scenarios:
    """All that a grid depends on: the scenarios that the slider runs through."""

    assessment: Outlook
    objective: Objective
    framework: Framework
    struck_and_lost: float | None
    top: float

    @classmethod
    def reaching(
        cls, catch: float, outlook: Outlook, objective: Objective, framework: Framework, lost: float | None
    ) -> "Scenarios":
        usual = max(3 * outlook.modelled_talc, 2 * outlook.recent_landed, 10)
        return cls(outlook, objective, framework, lost, theme.round_up(max(usual, catch)))

    @property
    def setting(self) -> Setting:
        return self.assessment.setting(self.objective.years, self.struck_and_lost)

    @property
    def step(self) -> float:
        return float(10 ** max(math.ceil(math.log10(self.top / MOST_STEPS)), 0))

    @property
    def id(self) -> str:
        return remember(
            self.assessment,
            "grid-id",
            (self.objective, self.framework, self.struck_and_lost, self.top),
            lambda: uuid.uuid4().hex,
        ) + str(locale())


def slider(scenarios: Scenarios, catch: float, told: tuple[str, str], follows: bool) -> None:
    """`follows` is false when the scenario is not one constant catch, which is all that a grid holds."""

    key = f"live-slider-{tab.current().nonce}"

    def moved(state: Any) -> None:
        if move := state.get("move"):
            view.keep("catch", move["catch"])

    data = {
        "part": "slider",
        "label": _("Landed catch (animals a year)"),
        "value": catch,
        "value_label": numbers.exact(catch),
        "top": scenarios.top,
        "step": scenarios.step,
        "sentence": told[0],
        "verdict": told[1],
        "grid_id": scenarios.id if follows else None,
        "received": (st.session_state.get(key, {}).get("move") or {}).get("id"),
        "locale": str(locale()).replace("_", "-"),
    }
    _mount(key, data, on_move_change=widgets.on_change(key, moved))


def chart(scenarios: Scenarios, projection: Projection, levels: ReferenceLevels) -> None:
    assessment = scenarios.assessment
    fans = scenario_fans(assessment, projection)
    lines = list(reference_lines(levels))
    if scenarios.objective.aim == "at-least":
        lines.append((_("Objective"), scenarios.objective.amount or 0, theme.PURPLE, "dash"))
    surveys = [
        (name, points, colour)
        for (name, points), colour in zip(survey_points(assessment), (theme.PURPLE, theme.GREY), strict=True)
        if points
    ]
    # The axis must not move during a drag, so it leaves room for the largest outcome: no hunt.
    projector = scenario.projector(assessment, scenarios.setting)
    unhunted = remember(assessment, "unhunted", scenarios.setting, lambda: projector.project(0).fan.quantiles.max())
    tallest = [1.1 * point[1] for _name, points, _colour in surveys for point in points]
    legend = [
        *((name, "line", colour) for _fan, name, colour in fans),
        (_("95% interval"), "outer", theme.BLUE),
        (_("50% interval"), "inner", theme.BLUE),
        *((name, "point", colour) for name, _points, colour in surveys),
        *((f"{name} ({numbers.abundance(value)})", mark, colour) for name, value, colour, mark in lines),
    ]
    data = {
        "part": "chart",
        "description": _("Past abundance, and its projection under the chosen catch"),
        "x_title": _("Year"),
        "y_title": _("Abundance (animals)"),
        "locale": str(locale()).replace("_", "-"),
        "years": [assessment.stock.first_year - 1, projection.end_year],
        "top": 1.03 * float(max(unhunted, assessment.history.quantiles.max(), *(line[1] for line in lines), *tallest)),
        "legend": [{"name": name, "mark": mark, "colour": colour} for name, mark, colour in legend],
        "fans": [
            {"first_year": fan.first_year, "quantiles": _whole(fan.quantiles), "colour": colour}
            for fan, _name, colour in fans
        ],
        "levels": [{"value": value, "colour": colour, "mark": mark} for _name, value, colour, mark in lines],
        "surveys": [
            {"year": year, "estimate": estimate, "low": low, "high": high, "colour": colour}
            | {"label": f"{year}: {numbers.with_interval(estimate, low, high, numbers.abundance)}"}
            for _name, points, colour in surveys
            for year, estimate, low, high in points
        ],
    }
    _mount("live-chart", data)


def send_grid(scenarios: Scenarios) -> None:
    """Call this last: a new grid takes a moment. An unchanged one is not sent again, as Streamlit caches it."""
    _mount("live-grid", remember(scenarios.assessment, "grid", scenarios.id, lambda: grid_data(scenarios), kept=8))


def grid_data(scenarios: Scenarios) -> dict[str, Any]:
    projector = scenario.projector(scenarios.assessment, scenarios.setting)
    aim = scenarios.objective
    curve = scenario.curve(scenarios.assessment, aim, scenarios.framework, scenarios.struck_and_lost)
    grid: CatchGrid = catch_grid(projector, curve, scenarios.top, scenarios.step)
    words = {risk: (told_chance(aim, risk), verdict(aim, risk)) for risk in set(grid.risks)}
    worded = [words[risk] for risk in grid.risks]
    chances = list(dict.fromkeys(worded))
    return {
        "part": "grid",
        "id": scenarios.id,
        "sentence": harvest_template(aim, projector.start_year),
        "chances": chances,
        "chance_of": [chances.index(chance) for chance in worded],
        "fans": _whole(grid.fans),
    }


def _mount(key: str, data: dict[str, Any], **callbacks: Any) -> None:
    st.components.v2.component("marmam_live", js=SCRIPT, isolate_styles=False)(key=key, data=data, **callbacks)


def _whole(animals: Any) -> Any:
    return animals.round().astype("int64").tolist()
