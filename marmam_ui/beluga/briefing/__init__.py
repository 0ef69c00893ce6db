"""The briefing for the beluga."""
