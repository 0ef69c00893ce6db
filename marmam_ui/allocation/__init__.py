"""The pages, documents and commands of stocks that share their hunts."""
