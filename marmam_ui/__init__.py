"""Everything that faces a person: the dashboard, the command line, charts and translations."""
