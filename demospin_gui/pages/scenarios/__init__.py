"""The Scenarios page."""

from demospin_gui.pages.scenarios.page import ScenariosPage

__all__ = ["ScenariosPage"]
