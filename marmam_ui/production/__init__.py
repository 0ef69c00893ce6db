"""The pages, documents and commands of a surplus-production stock."""
