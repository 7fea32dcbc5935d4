"""Merges what was read from files into a project, and says what that changes."""
