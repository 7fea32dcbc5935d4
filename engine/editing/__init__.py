"""The changes that a user makes to a project. Each returns a new one, or raises with the reason."""
