"""Looking past the season: harvest rules in a closed loop, and what the next survey is worth."""
