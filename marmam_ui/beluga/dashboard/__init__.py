"""The beluga's part of the dashboard."""
