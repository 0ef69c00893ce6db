"""Plotly figures that are updated in place.

`st.plotly_chart` builds a changed figure anew, which takes the browser three times as long.
"""

import json
from pathlib import Path
from typing import Any

import streamlit as st

from marmam_ui.room import server

SCRIPT = Path(__file__).with_name("plotly_host.js").read_text(encoding="utf-8")


def show(figure: dict[str, Any], description: str, key: str) -> None:
    """Draw a Plotly figure. `description` is for screen readers, and `key` tells the page's figures apart."""
    if not server.is_serving():  # nothing serves Plotly's script under a plain `streamlit run`
        st.plotly_chart(figure, config={"displayModeBar": False}, key=key, alt=description)
        return
    data = {
        "library": server.plotly_path(),
        "figure": json.dumps(figure, separators=(",", ":"), allow_nan=False),
        "height": figure["layout"]["height"],
        "description": description,
    }
    st.components.v2.component("marmam_plotly", js=SCRIPT, isolate_styles=False)(key=key, data=data)
