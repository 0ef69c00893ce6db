"""The viability model in the dashboard."""
