"""The briefing for stocks that share their hunts."""
