"""Sentences and tables for a surplus-production stock."""
