"""Commands for a surplus-production stock."""
