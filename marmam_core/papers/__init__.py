"""The published results of each model's stocks, and ours against them. No model imports this."""
