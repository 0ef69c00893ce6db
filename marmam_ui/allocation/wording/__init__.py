"""Sentences and tables for stocks that share their hunts."""
