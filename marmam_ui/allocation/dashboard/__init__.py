"""Dashboard parts for stocks that share hunts."""
