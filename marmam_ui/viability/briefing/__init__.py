"""The briefing for a viability analysis."""
