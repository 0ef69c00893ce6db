"""Charts for a viability analysis."""
