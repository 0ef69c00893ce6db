"""Population viability analysis of a data-poor species under bycatch: a Monte Carlo over ranges, with no fit."""
