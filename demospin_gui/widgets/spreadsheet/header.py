"""The headings: merged groups, units, the sort arrow, and the frozen columns kept at the left."""

from PySide6.QtCore import QEvent, QPointF, QRect, QSize, Qt, Signal
from PySide6.QtGui import QColor, QFontMetrics, QHelpEvent, QMouseEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QHeaderView, QToolTip, QWidget

from demospin_gui.theme import current_theme
from demospin_gui.widgets.spreadsheet.model import GridModel, plain_tooltip
from demospin_gui.widgets.spreadsheet.painting import ARROW_WIDTH, PADDING, WRAPPED, draw_arrow, styled
from demospin_gui.widgets.spreadsheet.sizing import MARGINS, groups_of, wrapped_height

_GAP = 4
_MOST_LINES = 4
_GRIP = 5
# Label columns stop being frozen where they would leave too little of the view to scroll.
_WIDEST_FROZEN_SHARE = 0.7
_Align = Qt.AlignmentFlag


class Header(QHeaderView):
    column_clicked = Signal(int)

    def __init__(self, model: GridModel, parent: QWidget) -> None:
        super().__init__(Qt.Orientation.Horizontal, parent)
        self._model = model
        # The heights of the three bands.
        self._groups = self._names = self._units = 0
        # The column being dragged, and its width less the pointer's place.
        self._resizing: tuple[int, int] | None = None
        self.setMinimumSectionSize(24)

    @property
    def frozen_count(self) -> int:
        count = min(self._model.grid.label_columns, self.count())
        while count and self._end_of(count - 1) > _WIDEST_FROZEN_SHARE * self.width():
            count -= 1
        return count

    @property
    def frozen_width(self) -> int:
        count = self.frozen_count
        return self._end_of(count - 1) if count else 0

    def left_of(self, column: int) -> int:
        return self.sectionPosition(column) - (0 if column < self.frozen_count else self.offset())

    def column_at(self, x: int) -> int:
        return self.logicalIndexAt(x - self.offset() if x < self.frozen_width else x)

    def panes(self) -> list[tuple[range, int, int]]:
        """Return the columns in view, with their left and right limits: the moving ones, then the frozen."""
        edge, last = self.frozen_width, self.logicalIndexAt(self.width() - 1)
        first = self.logicalIndexAt(edge)
        moving = range(first, self.count() if last < 0 else last + 1) if first >= 0 else range(0)
        return [(moving, edge, self.width()), (range(self.frozen_count), 0, edge)]

    def measure(self) -> None:
        """Fit the bands to the wrapped headings."""
        bold, regular = QFontMetrics(styled(self.font(), bold=True)), self.fontMetrics()
        headings = self._model.grid.headings

        def band(metrics: QFontMetrics, texts: list[tuple[str, int]]) -> int:
            heights = (wrapped_height(metrics, text, room) for text, room in set(texts) if text)
            return min(max(heights, default=0), _MOST_LINES * metrics.lineSpacing())

        rooms = [self._room(column) for column in range(len(headings))]
        groups = [(name, sum(map(self.sectionSize, span)) - MARGINS) for name, span in groups_of(headings)]
        self._groups = band(bold, groups)
        self._groups += 2 * _GAP if self._groups else 0
        self._names = band(bold, [(h.text, room) for h, room in zip(headings, rooms, strict=True)])
        self._units = band(regular, [(h.unit, room) for h, room in zip(headings, rooms, strict=True)])
        self.viewport().update()

    def sizeHint(self) -> QSize:
        return QSize(0, self._groups + self._names + self._units + 2 * _GAP + 2)

    def paintEvent(self, event: QPaintEvent) -> None:
        theme = current_theme()
        with QPainter(self.viewport()) as painter:
            painter.fillRect(self.viewport().rect(), QColor(theme.header))
            for columns, left, right in self.panes():
                pane = QRect(left, 0, right - left, self.height())
                painter.setClipRect(pane)
                self._paint_groups(painter, columns, pane)
                for column in columns:
                    self._paint_heading(painter, column)
            painter.setClipping(False)
            painter.fillRect(0, self.height() - 1, self.width(), 1, QColor(theme.border))

    def viewportEvent(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent) and event.type() == QEvent.Type.ToolTip:
            column = self.column_at(event.pos().x())
            tooltip = self._model.grid.headings[column].tooltip if column >= 0 else ""
            QToolTip.showText(event.globalPos(), plain_tooltip(tooltip), self)
            return True
        return super().viewportEvent(event)

    # Qt's own handling of the mouse takes the frozen columns to have scrolled away.
    def mousePressEvent(self, event: QMouseEvent) -> None:
        x = round(event.position().x())
        if event.button() != Qt.MouseButton.LeftButton:
            return
        if (gripped := self._grip_at(x)) >= 0:
            self._resizing = (gripped, self.sectionSize(gripped) - x)
        elif self.column_at(x) >= 0:
            self.column_clicked.emit(self.column_at(x))

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        x = round(event.position().x())
        if self._resizing:
            column, shift = self._resizing
            self.resizeSection(column, max(self.minimumSectionSize(), x + shift))
        elif self._grip_at(x) >= 0:
            self.setCursor(Qt.CursorShape.SplitHCursor)
        else:
            self.unsetCursor()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        self._resizing = None

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        if (gripped := self._grip_at(round(event.position().x()))) >= 0:
            self.sectionHandleDoubleClicked.emit(gripped)
        else:
            self.mousePressEvent(event)

    def _grip_at(self, x: int) -> int:
        """Return the column whose right edge is at `x`, or -1."""
        before = self.column_at(max(0, x - _GRIP))
        return before if before != self.column_at(x + _GRIP) else -1

    def _end_of(self, column: int) -> int:
        return self.sectionPosition(column) + self.sectionSize(column)

    def _is_sorted_by(self, column: int) -> bool:
        return self._model.sorting is not None and self._model.sorting.column == column

    def _room(self, column: int) -> int:
        return self.sectionSize(column) - MARGINS - ARROW_WIDTH * self._is_sorted_by(column)

    def _paint_groups(self, painter: QPainter, columns: range, pane: QRect) -> None:
        theme = current_theme()
        painter.setFont(styled(self.font(), bold=True))
        painter.setPen(QColor(theme.text))
        for name, span in groups_of(self._model.grid.headings):
            seen = range(max(span.start, columns.start), min(span.stop, columns.stop))
            if name and seen:
                box = QRect(self.left_of(seen.start), 0, sum(map(self.sectionSize, seen)), self._groups)
                painter.fillRect(box.left(), box.bottom(), box.width(), 1, QColor(theme.border))
                # The name stays in the part of its group that is in view.
                room = box.intersected(pane).adjusted(PADDING, 0, -PADDING, 0)
                if wrapped_height(painter.fontMetrics(), name, room.width()) > self._groups:
                    name = painter.fontMetrics().elidedText(name, Qt.TextElideMode.ElideRight, room.width())
                painter.drawText(room, _Align.AlignCenter | WRAPPED, name)

    def _paint_heading(self, painter: QPainter, column: int) -> None:
        theme, model = current_theme(), self._model
        headings = model.grid.headings
        heading, left = headings[column], self.left_of(column)
        right = left + self.sectionSize(column) - 1
        in_group = heading.group and column + 1 < len(headings) and headings[column + 1].group == heading.group
        painter.fillRect(right, self._groups if in_group else 0, 1, self.height(), QColor(theme.border))

        numeric = model.rowCount() > 0 and model.entry(0, column).numeric
        side = _Align.AlignRight if numeric else _Align.AlignLeft
        arrow = ARROW_WIDTH * self._is_sorted_by(column)
        name = QRect(left + PADDING + arrow * numeric, self._groups + _GAP, self._room(column) + 1, self._names)
        painter.setFont(styled(self.font(), bold=True))
        painter.setPen(QColor(theme.text))
        painter.drawText(name, side | _Align.AlignBottom | WRAPPED, heading.text)
        if heading.unit:
            painter.setFont(self.font())
            painter.setPen(QColor(theme.muted))
            unit = QRect(name.left(), name.bottom() + 1, name.width(), self._units)
            painter.drawText(unit, side | _Align.AlignTop | WRAPPED, heading.unit)
        if arrow and model.sorting:
            x = left + PADDING + 4 if numeric else right - PADDING - 4
            centre = QPointF(x, name.bottom() + 1 - self.fontMetrics().height() / 2)
            draw_arrow(painter, centre, theme.accent, up=not model.sorting.descending)
