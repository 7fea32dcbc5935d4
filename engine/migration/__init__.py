"""Net migration: measured in the past, explained by regression, and carried into a step."""
