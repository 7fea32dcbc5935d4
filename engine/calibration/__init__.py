"""Observed tables become a baseline."""
