"""A Grid as a Qt model. Rows here are counted in the order on screen."""

import html
import math
import re
from collections.abc import Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QObject, QPersistentModelIndex, Qt

from demospin_gui.widgets.spreadsheet.grid import Entry, Grid, Refused
from engine.language import folded

Index = QModelIndex | QPersistentModelIndex
_ROOT = QModelIndex()
_Role = Qt.ItemDataRole


class Block(NamedTuple):
    """A rectangle of cells on screen."""

    rows: range
    columns: range


class Sorting(NamedTuple):
    column: int
    descending: bool


class GridModel(QAbstractTableModel):
    def __init__(self, parent: QObject | None) -> None:
        super().__init__(parent)
        self.grid = Grid((), ())
        self.sorting: Sorting | None = None
        self.problem: Refused | None = None
        self._order: Sequence[int] = ()
        self._blank_row: list[Entry] = []

    def has_shape_of(self, grid: Grid) -> bool:
        return _shape(grid) == _shape(self.grid)

    def show(self, grid: Grid, sorting: Sorting | None) -> None:
        """Take another grid or order. Only a change of shape resets the model."""
        reshaped = not self.has_shape_of(grid)
        if reshaped:
            self.beginResetModel()
        self.grid, self.sorting = grid, sorting
        self._order = _sorted_rows(grid, sorting) if sorting else range(len(grid.rows))
        self._blank_row = [replace(entry, value=None, look="plain") for entry in grid.grows or ()]
        if reshaped:
            self.endResetModel()
        elif self.rowCount() and self.columnCount():
            self.dataChanged.emit(self.index(0, 0), self.index(self.rowCount() - 1, self.columnCount() - 1))

    def is_new(self, row: int) -> bool:
        return row >= len(self._order)

    def grid_row(self, row: int) -> int:
        return row if self.is_new(row) else self._order[row]

    def shown_row(self, grid_row: int) -> int:
        return grid_row if self.is_new(grid_row) else self._order.index(grid_row)

    def entries(self, row: int) -> Sequence[Entry]:
        return self._blank_row if self.is_new(row) else self.grid.rows[self._order[row]]

    def entry(self, row: int, column: int) -> Entry:
        return self.entries(row)[column]

    def reason_at(self, row: int, column: int) -> str:
        """Return why the last edit of this cell was refused, if it was."""
        problem = self.problem
        return problem.reason if problem and problem.cell == (self.grid_row(row), column) else ""

    def rowCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self._order) + bool(self._blank_row)

    def columnCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.grid.headings)

    def flags(self, index: Index) -> Qt.ItemFlag:
        flags = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable
        editable = index.isValid() and self.entry(index.row(), index.column()).editable
        return flags | Qt.ItemFlag.ItemIsEditable if editable else flags

    def data(self, index: Index, role: int = _Role.DisplayRole) -> Any:
        if not index.isValid():
            return None
        entry = self.entry(index.row(), index.column())
        if role in (_Role.DisplayRole, _Role.AccessibleTextRole):
            return entry.text
        if role in (_Role.ToolTipRole, _Role.AccessibleDescriptionRole):
            text = self.reason_at(index.row(), index.column()) or entry.tooltip
            return plain_tooltip(text) if role == _Role.ToolTipRole else text
        return None

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = _Role.DisplayRole) -> Any:
        if orientation == Qt.Orientation.Horizontal and 0 <= section < len(self.grid.headings):
            if role == _Role.DisplayRole:
                return self.grid.headings[section].text
            if role == _Role.ToolTipRole:
                return plain_tooltip(self.grid.headings[section].tooltip)
        return None


def plain_tooltip(text: str) -> str:
    """Qt guesses whether a tooltip is rich text, so give it rich text that shows `text` as it is."""
    return f'<p style="white-space: pre-wrap">{html.escape(text, quote=False)}</p>' if text else ""


def _shape(grid: Grid) -> tuple[int, int, bool]:
    return len(grid.rows), len(grid.headings), bool(grid.grows)


def _sorted_rows(grid: Grid, sorting: Sorting) -> list[int]:
    """Sort numbers, then words. Empty cells and totals stay at the bottom either way."""
    numbers: dict[int, float] = {}
    words: dict[int, list[str]] = {}
    empty, totals = [], []
    for index, row in enumerate(grid.rows):
        value = row[sorting.column].value
        if row[0].look == "total":
            totals.append(index)
        elif isinstance(value, str):
            # Digits are padded so that 5–9 comes before 10–14.
            words[index] = [part.zfill(12) if part.isdigit() else part for part in re.split(r"(\d+)", folded(value))]
        elif value is None or math.isnan(value):
            empty.append(index)
        else:
            numbers[index] = value
    return [
        *sorted(numbers, key=numbers.__getitem__, reverse=sorting.descending),
        *sorted(words, key=words.__getitem__, reverse=sorting.descending),
        *empty,
        *totals,
    ]
