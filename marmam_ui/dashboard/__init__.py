"""The Streamlit dashboard: what the scripts in pages/ are built from."""

from marmam_ui.dashboard.memory import return_large_blocks

return_large_blocks()
