"""Hunts that share migrating stocks: allocating their removals, fitting each stock, and judging quotas."""
