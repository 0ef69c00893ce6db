"""Commands for stocks that share their hunts."""
