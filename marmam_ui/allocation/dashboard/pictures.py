"""The views under the quota board. Only the chosen one is drawn, so that editing a quota stays quick."""

import streamlit as st

from marmam_core import catalogue
from marmam_core.allocation.folder import coastline
from marmam_core.results.allocation import Result
from marmam_ui.allocation.charts.flows import THINNEST, flow_chart
from marmam_ui.allocation.charts.map import map_chart
from marmam_ui.allocation.dashboard.overview import summer_stock
from marmam_ui.allocation.wording.stocks import availability_key, availability_table
from marmam_ui.dashboard import controls, elements
from marmam_ui.i18n import _


def show(result: Result) -> None:
    """Draw the choice of a view, then that view: the flows, the map, the availability or one stock."""
    assessment, outcome, group = result.outlook, result.outcome, result.fit.stock
    views = {"flows": _("Flows"), "map": _("Map"), "availability": _("Availability"), "stock": _("One stock")}
    shown = controls.choice("show", _("Show"), views, kind="segments", label_visibility="collapsed")
    if shown == "availability":
        elements.note(availability_key())
        elements.table(availability_table(group))
    elif shown == "stock":
        summer_stock(result)
    elif shown == "map":
        elements.note(
            _(
                "A solid line joins a stock's summer home to a community that takes from it; wider means more removals. Lines are not migration routes, and positions are approximate. Coastline: Natural Earth."
            )
        )
        with st.container(key="quota-map"):
            elements.chart(map_chart(outcome, coastline(catalogue.data_folder() / group.info.id)), "map", assessment)
    elif (outcome.flows >= THINNEST).any():
        elements.note(
            _(
                "Stocks are on the left and hunts on the right. A band is as wide as its yearly removals. ▼ and red mark a stock that falls short."
            ),
            _("◆ marks one for which it depends on the recovery factor.") if outcome.standing("depends") else "",
        )
        elements.chart(flow_chart(outcome), "flows", assessment)
    else:
        elements.info(_("Every quota is zero, so there are no flows to draw."))
