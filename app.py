"""The dashboard's entry point: `streamlit run app.py`."""

from marmam_ui.dashboard.navigation import run_dashboard

run_dashboard()
