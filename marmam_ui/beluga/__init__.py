"""The pages, documents and commands of the beluga."""
