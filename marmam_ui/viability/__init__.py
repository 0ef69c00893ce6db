"""The pages, documents and commands of a viability analysis."""
