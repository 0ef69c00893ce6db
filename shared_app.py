"""What `marmam serve` runs: app.py, inside our own server. It lies here so that Streamlit finds .streamlit/."""

import streamlit as st

from marmam_ui.room import server

app = st.App("app.py", routes=server.routes(), middleware=server.middleware(), lifespan=server.lifespan)
