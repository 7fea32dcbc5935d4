"""Any workbook or delimited text, as sheets of cells. The format is told from the content."""

from engine.files.downloads.grid.loading import load_sheets
from engine.files.downloads.grid.sheet import Cell, Sheet, text_of

__all__ = ["Cell", "Sheet", "load_sheets", "text_of"]
