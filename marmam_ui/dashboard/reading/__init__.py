"""Showing a user's table as it was read, and taking their answers about it."""
