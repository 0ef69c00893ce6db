"""Timings and memory. Run one with `python -m benchmarks.NAME`; docs/performance.md holds the figures."""
