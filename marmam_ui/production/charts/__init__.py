"""Charts for a surplus-production stock."""
