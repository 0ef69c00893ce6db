"""Sentences and tables for a viability analysis."""
