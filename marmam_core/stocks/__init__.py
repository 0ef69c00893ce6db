"""What every stock and assessment has, whatever its model."""
