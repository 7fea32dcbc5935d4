"""The cells in view as a picture that is kept, so that an edit or a move redraws only the rows that it changes."""

from collections.abc import Sequence
from dataclasses import dataclass

from PySide6.QtCore import QRect, QSize
from PySide6.QtGui import QColor, QFont, QPainter, QPixmap

from demospin_gui.theme import Theme
from demospin_gui.widgets.spreadsheet.grid import Entry
from demospin_gui.widgets.spreadsheet.painting import CellPainter
from engine.language import tr


@dataclass(frozen=True)
class Pane:
    left: int
    right: int
    columns: dict[int, tuple[int, int]]  # the left edge and the width of each


@dataclass(frozen=True)
class Frame:
    """Where everything is. Any change in it redraws the whole picture."""

    size: QSize
    pixel_ratio: float
    font: QFont
    theme: Theme
    rows: dict[int, tuple[int, int]]  # the top and the height of each
    panes: Sequence[Pane]
    label_columns: int
    divider: int | None  # where the moving columns pass under the frozen ones


@dataclass(frozen=True)
class RowLook:
    """All else that a row's drawing depends on. The numbers are columns."""

    entries: Sequence[Entry]
    selected: range
    current: int | None
    focused: bool
    refused: int | None
    hinted: int | None


class Picture:
    def __init__(self) -> None:
        self._pixmap = QPixmap()
        self._frame: Frame | None = None
        self._drawn: dict[int, RowLook] = {}

    def of(self, frame: Frame, looks: dict[int, RowLook]) -> QPixmap:
        if frame != self._frame:
            self._frame, self._drawn = frame, {}
            self._pixmap = QPixmap(frame.size * frame.pixel_ratio)
            self._pixmap.setDevicePixelRatio(frame.pixel_ratio)
            self._pixmap.fill(QColor(frame.theme.surface))
        changed = {row: look for row, look in looks.items() if look != self._drawn.get(row)}
        if changed and not self._pixmap.isNull():
            with QPainter(self._pixmap) as painter:
                _draw(painter, frame, changed)
        self._drawn = looks
        return self._pixmap


def _draw(painter: QPainter, frame: Frame, looks: dict[int, RowLook]) -> None:
    theme, cells = frame.theme, CellPainter(painter, frame.font, frame.theme)
    for pane in frame.panes:
        painter.setClipRect(pane.left, 0, pane.right - pane.left, frame.size.height())
        start = min((left for left, _ in pane.columns.values()), default=0)
        across = sum(width for _, width in pane.columns.values())
        for row, look in looks.items():
            top, height = frame.rows[row]
            cells.lines(QRect(start, top, across, height))
            for column, (left, width) in pane.columns.items():
                rect, current = QRect(left, top, width - 1, height - 1), column == look.current
                cells.cell(
                    rect,
                    look.entries[column],
                    label=column < frame.label_columns,
                    selected=column in look.selected and not current,
                    refused=column == look.refused,
                )
                if column == look.hinted:
                    cells.hint(rect, tr("New row…"))
                if current and column != look.refused:
                    cells.outline(rect, theme.accent if look.focused else theme.muted)
    if frame.divider is not None:
        painter.fillRect(frame.divider, 0, 1, frame.size.height(), QColor(theme.muted))
