"""The request, the result and the warnings of a surplus-production stock."""
