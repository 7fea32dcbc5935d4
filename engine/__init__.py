"""The DEMOSPIN model, without a screen. What this module exports is the whole public interface."""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from engine.api import build, export, import_files, open_project, run, save_project, simulate
    from engine.errors import DemospinError
    from engine.project import Project
    from engine.projection.result import Result
    from engine.projection.scenario import Event, Rule, Scenario, Target

__all__ = [
    "DemospinError",
    "Event",
    "Project",
    "Result",
    "Rule",
    "Scenario",
    "Target",
    "build",
    "export",
    "import_files",
    "open_project",
    "run",
    "save_project",
    "simulate",
]


def __getattr__(name: str) -> object:
    """Import on first use, so that `demospin --help` does not wait for NumPy."""
    if name in __all__:
        for module in ("errors", "projection.scenario", "api"):
            if hasattr(found := import_module(f"engine.{module}"), name):
                return getattr(found, name)
    raise AttributeError(f"module 'engine' has no attribute {name!r}")
