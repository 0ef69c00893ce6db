"""The briefing for a surplus-production stock."""
