"""Priors, samplers, diagnostics and the posterior store, shared by every model."""
