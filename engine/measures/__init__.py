"""The areas that a user can pick, their figures, and the indicators of those."""
