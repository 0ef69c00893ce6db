"""The year after the meeting: a board's decisions, its tags, and what was landed and seen."""
