"""All that users have told us about a stock, and the store that keeps it."""
