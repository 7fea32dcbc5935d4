"""The one spreadsheet widget, for every table in the window."""

from demospin_gui.widgets.spreadsheet.grid import Changes, Entry, Grid, Heading, Refused, grid_of
from demospin_gui.widgets.spreadsheet.widget import Spreadsheet

__all__ = ["Changes", "Entry", "Grid", "Heading", "Refused", "Spreadsheet", "grid_of"]
