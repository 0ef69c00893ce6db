"""The functions for notebooks and scripts. `marmam_core` exports them; docs/python.md shows them in use."""
