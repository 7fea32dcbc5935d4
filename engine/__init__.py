"""The DEMOSPIN model, without a screen."""
