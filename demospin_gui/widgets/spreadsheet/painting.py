"""How one cell is drawn."""

from PySide6.QtCore import QPointF, QRect, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetrics, QPainter, QPen, QTextOption

from demospin_gui.theme import Theme
from demospin_gui.widgets.spreadsheet.grid import Entry

PADDING = 8
# Room for the arrow of a choice, or of a sorted heading.
ARROW_WIDTH = 14
_CORNER_MARK = 7
_Align = Qt.AlignmentFlag
LEFT = _Align.AlignLeft | _Align.AlignVCenter
RIGHT = _Align.AlignRight | _Align.AlignVCenter
WRAPPED = Qt.TextFlag.TextWordWrap


def styled(font: QFont, *, bold: bool = False, italic: bool = False) -> QFont:
    changed = QFont(font)
    changed.setBold(bold)
    changed.setItalic(italic)
    return changed


def mixed(base: str, tint: str, share: float) -> QColor:
    under, over = QColor(base), QColor(tint)
    channels = ((under.red(), over.red()), (under.green(), over.green()), (under.blue(), over.blue()))
    red, green, blue = (round(a + share * (b - a)) for a, b in channels)
    return QColor(red, green, blue)


def has_arrow(entry: Entry) -> bool:
    return entry.kind == "choice" and entry.editable


def draw_arrow(painter: QPainter, centre: QPointF, colour: str, *, up: bool = False) -> None:
    rise = -2 if up else 2
    _fill_triangle(painter, [centre + QPointF(x, y) for x, y in ((-4, -rise), (4, -rise), (0, rise))], colour)


def _fill_triangle(painter: QPainter, corners: list[QPointF], colour: str) -> None:
    painter.save()
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(QColor(colour))
    painter.drawPolygon(corners)
    painter.restore()


class CellPainter:
    """Draws the cells of one repaint."""

    def __init__(self, painter: QPainter, font: QFont, theme: Theme) -> None:
        self._painter, self._theme = painter, theme
        bold, italic = styled(font, bold=True), styled(font, italic=True)
        # Font, ink and background.
        self._looks = {
            "plain": (font, theme.text, ""),
            "inherited": (italic, theme.muted, ""),
            "edited": (bold, theme.text, theme.edited),
            "total": (bold, theme.text, theme.header),
            "minor": (font, theme.muted, ""),
            "marked": (bold, theme.accent, theme.warning_surface),
        }
        self._label_fill = mixed(theme.surface, theme.header, 0.5).name()

    def cell(self, rect: QRect, entry: Entry, *, label: bool, selected: bool, refused: bool) -> None:
        painter, theme = self._painter, self._theme
        font, ink, fill = self._looks[entry.look]
        if refused:
            ink, fill = theme.error, theme.error_surface
        elif selected:
            fill = mixed(fill, theme.accent, 0.18).name() if fill else theme.selection
        fill = fill or (self._label_fill if label and not entry.editable else theme.surface)
        painter.fillRect(rect.adjusted(0, 0, 1, 1), QColor(theme.grid))
        painter.fillRect(rect, QColor(fill))
        room = rect.adjusted(PADDING, 0, -PADDING, 0)
        if has_arrow(entry):
            room.adjust(0, 0, -ARROW_WIDTH, 0)
            draw_arrow(painter, QPointF(rect.right() - PADDING - 2, rect.center().y() + 1), theme.muted)
        if entry.value is not None:
            painter.setFont(font)
            painter.setPen(QColor(ink))
            self._text(room, entry)
        if entry.look == "edited":
            corner = QPointF(rect.topLeft())
            marks = [corner, corner + QPointF(_CORNER_MARK, 0), corner + QPointF(0, _CORNER_MARK)]
            _fill_triangle(painter, marks, theme.text)
        elif entry.look == "marked":
            painter.fillRect(QRect(rect.left(), rect.top(), 3, rect.height()), QColor(theme.accent))
        if refused:
            self.outline(rect, theme.error)

    def hint(self, rect: QRect, text: str) -> None:
        font, ink, _ = self._looks["inherited"]
        room = rect.adjusted(PADDING, 0, -PADDING, 0)
        self._painter.setFont(font)
        self._painter.setPen(QColor(ink))
        self._painter.drawText(
            room, LEFT, QFontMetrics(font).elidedText(text, Qt.TextElideMode.ElideRight, room.width())
        )

    def outline(self, rect: QRect, colour: str) -> None:
        pen = QPen(QColor(colour), 2)
        pen.setJoinStyle(Qt.PenJoinStyle.MiterJoin)
        self._painter.setPen(pen)
        self._painter.drawRect(QRectF(rect).adjusted(1, 1, -1, -1))

    def _text(self, room: QRect, entry: Entry) -> None:
        text = entry.text
        if isinstance(entry.value, str):
            option = QTextOption(RIGHT if entry.numeric else LEFT)
            option.setWrapMode(QTextOption.WrapMode.WrapAtWordBoundaryOrAnywhere)
            self._painter.save()
            self._painter.setClipRect(room, Qt.ClipOperation.IntersectClip)
            self._painter.drawText(QRectF(room), text, option)
            self._painter.restore()
        else:
            # Part of a number would read as another number.
            fits = self._painter.fontMetrics().horizontalAdvance(text) <= room.width() + PADDING
            self._painter.drawText(room.adjusted(-PADDING, 0, 0, 0), RIGHT, text if fits else "###")
