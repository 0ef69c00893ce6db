"""The what-if of a die-off, such as an entrapment. It lives in the address, from which every page reads it."""

import streamlit as st

from marmam_core.advice.risk import MAX_CATCH
from marmam_core.results.hunted import LONGEST_INTERVAL, USUAL_INTERVAL
from marmam_ui.dashboard import controls
from marmam_ui.i18n import _


def choose() -> None:
    """Draw the boxes for a die-off's size in animals, and for the mean number of years between die-offs."""
    with st.container(horizontal=True):
        controls.number("die_off", _("A die-off of (animals)"), 0.0, 0.0, float(MAX_CATCH), width=200)
        controls.number(
            "die_off_every", _("Every (years, on average)"), USUAL_INTERVAL, 1.0, LONGEST_INTERVAL, width=200
        )
