"""The figures under the pointer, in a small window that may reach beyond its card."""

import math
from dataclasses import dataclass

from PySide6.QtCore import QPoint, QRectF, Qt
from PySide6.QtGui import QGuiApplication, QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from demospin_gui.widgets.charts.canvas import Canvas, Type
from demospin_gui.widgets.charts.legend import SWATCH, Swatch

_PADDING = 9
_WIDEST = 520
_FROM_POINTER = 16


@dataclass(frozen=True)
class Reading:
    name: str
    value: str
    swatch: Swatch


class Readout(QWidget):
    def __init__(self, card: QWidget) -> None:
        super().__init__(card, Qt.WindowType.ToolTip | Qt.WindowType.WindowTransparentForInput)
        self.setAttribute(Qt.WidgetAttribute.WA_ShowWithoutActivating)
        self.heading = ""
        self.readings: list[Reading] = []
        self._heading_lines: list[str] = []

    def show_beside(self, point: QPoint, heading: str, readings: list[Reading]) -> None:
        """Show next to a point of the screen, on whichever side has room."""
        self.heading, self.readings = heading, readings
        plain, bold = Type(self.font()), Type(self.font(), bold=True)
        self._heading_lines = bold.wrap(heading, _WIDEST, 3)
        names = plain.widest([reading.name for reading in readings])
        values = bold.widest([reading.value for reading in readings])
        inner = min(_WIDEST, max(bold.widest(self._heading_lines), SWATCH + names + values + 24))
        width = math.ceil(inner) + 2 * _PADDING
        height = (len(self._heading_lines) + len(readings)) * (plain.height + 2) + 2 * _PADDING - 4
        screen = (QGuiApplication.screenAt(point) or self.screen()).availableGeometry()
        left = point.x() + _FROM_POINTER
        if left + width > screen.right():
            left = max(screen.left(), point.x() - _FROM_POINTER - width)
        top = max(screen.top(), min(point.y() + _FROM_POINTER // 2, screen.bottom() - height))
        self.setGeometry(left, top, width, height)
        self.show()
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            canvas = Canvas(painter, self.font(), on_screen=True)
            theme, bold = canvas.theme, Type(self.font(), bold=True)
            canvas.frame(QRectF(self.rect()), 0, theme.border, theme.surface)
            row = QRectF(_PADDING, _PADDING - 2, self.width() - 2 * _PADDING, bold.height + 2)
            for line in self._heading_lines:
                canvas.text(row, line, bold, theme.text)
                row.translate(0, row.height())
            for reading in self.readings:
                reading.swatch.draw(painter, row.left(), row.center().y())
                name = row.adjusted(SWATCH + 6, 0, -bold.width(reading.value) - 12, 0)
                canvas.text(name, reading.name, canvas.body, theme.text)
                canvas.text(row, reading.value, bold, theme.text, "right")
                row.translate(0, row.height())
