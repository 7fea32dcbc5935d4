"""The sample projects, and the command that rebuilds them."""
