"""Charts for the beluga."""
