"""The Streamlit dashboard: what the scripts in pages/ are built from."""
