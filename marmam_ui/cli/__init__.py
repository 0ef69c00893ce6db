"""The `marmam` command."""
