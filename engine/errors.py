"""Failures that a user can understand and mend."""


class DemospinError(Exception):
    """A failure whose message names the place and the cause, in the user's language."""


class InputError(DemospinError):
    """A file, table or scenario that cannot be used as it is."""


class ModelError(DemospinError):
    """Valid inputs for which the model has no solution."""


class Cancelled(Exception):
    """Raised by a progress callback to stop the work that called it."""
