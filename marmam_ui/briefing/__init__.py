"""The PDF that a board takes to its meeting. See docs/reference/papers.md."""
