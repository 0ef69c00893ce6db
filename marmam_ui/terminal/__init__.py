"""What the commands share: options, saved files and printing."""
