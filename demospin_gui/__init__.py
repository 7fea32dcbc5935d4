"""The DEMOSPIN window."""
