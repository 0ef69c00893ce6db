"""Plotly figures that are updated in place.

`st.plotly_chart` builds a changed figure anew, which takes the browser three times as long. This draws with the same
copy of Plotly, the one that Streamlit serves and browsers cache.
"""

import json
from pathlib import Path
from typing import Any

import streamlit as st

SCRIPT = Path(__file__).with_name("plotly_host.js").read_text(encoding="utf-8")
SERVED = Path(st.__file__).with_name("static")
LIBRARY = next(SERVED.glob("static/js/PlotlyChart.*.js"), None)


def show(figure: dict[str, Any], description: str, key: str) -> None:
    if LIBRARY is None:  # another version of Streamlit may keep it elsewhere
        st.plotly_chart(figure, config={"displayModeBar": False}, key=key, alt=description)
        return
    data = {
        "library": LIBRARY.relative_to(SERVED).as_posix(),
        "figure": json.dumps(figure, separators=(",", ":"), allow_nan=False),
        "height": figure["layout"]["height"],
        "description": description,
    }
    st.components.v2.component("marmam_plotly", js=SCRIPT, isolate_styles=False)(key=key, data=data)
