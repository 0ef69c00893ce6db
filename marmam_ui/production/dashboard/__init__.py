"""Dashboard parts for surplus-production stocks."""
