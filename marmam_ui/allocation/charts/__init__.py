"""Charts for stocks that share their hunts."""
