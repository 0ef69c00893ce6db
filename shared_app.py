"""What `marmam serve --share` runs: app.py, behind the join code. It lies here so that Streamlit finds .streamlit/."""

import sys

import streamlit as st
from starlette.middleware import Middleware

from marmam_ui.room import meeting
from marmam_ui.room.gate import Gate

if (shared := meeting.current()) is None:
    sys.exit("To share the dashboard, run: marmam serve --share")

app = st.App("app.py", middleware=[Middleware(Gate, meeting=shared)])
