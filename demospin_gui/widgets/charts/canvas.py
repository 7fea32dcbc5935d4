"""Plain text and rules on any surface: the screen, a picture or an SVG file."""

import re
from typing import Literal

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QFontInfo, QFontMetricsF, QPainter

from demospin_gui.theme import current_theme

Align = Literal["left", "centre", "right"]
# Line breaks would spoil a label, and XML cannot hold the other control characters.
_CONTROLS = re.compile("[\x00-\x1f\u2028\u2029\ufffe\uffff]")


class Type:
    """A font sized in pixels, so that text measures the same on every surface."""

    def __init__(self, base: QFont, scale: float = 1, *, bold: bool = False) -> None:
        self.font, actual = QFont(base), QFontInfo(base)
        # An SVG file needs the family itself, not the system's alias for it.
        self.font.setFamily(actual.family())
        self.font.setPixelSize(max(10, round(actual.pixelSize() * scale)))
        self.font.setBold(bold)
        self.metrics = QFontMetricsF(self.font)
        self.height = round(self.font.pixelSize() * 1.3)

    def width(self, text: str) -> float:
        return self.metrics.horizontalAdvance(_CONTROLS.sub(" ", text))

    def widest(self, texts: list[str]) -> float:
        return max(map(self.width, texts), default=0)

    def wrap(self, text: str, width: float, most: int) -> list[str]:
        """Break text between words into at most `most` lines; the last one takes what is left."""
        lines: list[str] = []
        for word in filter(None, _CONTROLS.sub(" ", text).split(" ")):
            if lines and (len(lines) == most or self.width(f"{lines[-1]} {word}") <= width):
                lines[-1] += f" {word}"
            else:
                lines.append(word)
        return lines


class Canvas:
    """Draws text as it is written, never as markup, and remembers what it had to shorten."""

    def __init__(self, painter: QPainter, font: QFont, *, on_screen: bool) -> None:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        self.painter = painter
        self.on_screen = on_screen
        self.theme = current_theme()
        self.title = Type(font, 1.08, bold=True)
        self.body = Type(font)
        self.small = Type(font, 0.9)
        self.shortened: list[tuple[QRectF, str]] = []

    def text(
        self,
        box: QRectF,
        text: str,
        kind: Type,
        colour: str,
        align: Align = "left",
        *,
        whole: str = "",
        elide: Qt.TextElideMode = Qt.TextElideMode.ElideRight,
    ) -> None:
        """Draw one line in the middle of a box's height. `whole` is the text that it is part of."""
        shown = _CONTROLS.sub(" ", text)
        width = kind.width(shown)
        if width > box.width() + 0.5:
            self.shortened.append((box, whole or text))
            shown = kind.metrics.elidedText(shown, elide, box.width())
            width = kind.width(shown)
        left = box.left() + (box.width() - width) * {"left": 0, "centre": 0.5, "right": 1}[align]
        baseline = box.center().y() + kind.metrics.capHeight() / 2
        self.painter.setFont(kind.font)
        self.painter.setPen(QColor(colour))
        self.painter.drawText(QPointF(round(left), round(baseline)), shown)

    def paragraph(self, box: QRectF, lines: list[str], kind: Type, colour: str, align: Align) -> None:
        top = box.center().y() - len(lines) * kind.height / 2
        for index, line in enumerate(lines):
            row = QRectF(box.left(), top + index * kind.height, box.width(), kind.height)
            self.text(row, line, kind, colour, align, whole=" ".join(lines))

    def message(self, box: QRectF, text: str) -> None:
        lines = self.body.wrap(text, box.width(), max(1, int(box.height() // self.body.height)))
        self.paragraph(box, lines, self.body, self.theme.muted, "centre")

    def rule(self, left: float, top: float, width: float, height: float, colour: str) -> None:
        """Fill a rectangle on whole pixels, which keeps a thin line sharp."""
        self.painter.fillRect(QRectF(round(left), round(top), round(width), round(height)), QColor(colour))

    def frame(self, box: QRectF, radius: float, border: str, fill: str) -> None:
        self.painter.setPen(QColor(border))
        self.painter.setBrush(QColor(fill))
        self.painter.drawRoundedRect(box.adjusted(0.5, 0.5, -0.5, -0.5), radius, radius)
