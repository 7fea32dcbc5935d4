"""A baseline and a scenario make a result."""
