"""Builds the installer for the system it runs on: `python -m installer`."""
