"""A whole assessment from one file: its runs, and their tables."""
