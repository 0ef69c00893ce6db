"""The state-space Pella-Tomlinson surplus-production model."""
