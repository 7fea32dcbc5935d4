"""What is worked out from projects and their projections."""
