"""Charts. Each comes with its data and a description."""
