"""Sentences and tables for the beluga."""
