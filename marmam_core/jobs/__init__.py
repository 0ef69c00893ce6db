"""Long work in worker processes, with progress and cancelling."""
