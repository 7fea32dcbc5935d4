"""The keys and the mouse of a spreadsheet."""

from collections.abc import Callable
from dataclasses import dataclass

from PySide6.QtCore import QEvent, QPoint, Qt, QTimer, Signal
from PySide6.QtGui import QContextMenuEvent, QInputMethodEvent, QKeyEvent, QKeySequence, QMouseEvent
from PySide6.QtWidgets import QMenu, QWidget

from demospin_gui.widgets.spreadsheet.canvas import Canvas
from demospin_gui.widgets.spreadsheet.editor import CellEditor
from demospin_gui.widgets.spreadsheet.model import Block, GridModel
from demospin_gui.widgets.spreadsheet.navigation import (
    ENTER_KEYS,
    TAB_KEYS,
    Place,
    destination,
    next_in_reading_order,
)
from demospin_gui.widgets.spreadsheet.painting import ARROW_WIDTH, PADDING, has_arrow
from engine.language import tr

_Key = Qt.Key
_Modifier = Qt.KeyboardModifier
_DRAG_SCROLL_MILLISECONDS = 60


@dataclass(frozen=True)
class Command:
    """An item of the context menu, and its keys. `name` is translated when it is shown."""

    name: str
    run: Callable[[], None]
    keys: QKeySequence.StandardKey | str = ""
    edits: bool = False

    @property
    def shortcuts(self) -> list[QKeySequence]:
        if isinstance(self.keys, str):
            return [QKeySequence(self.keys)] if self.keys else []
        return QKeySequence.keyBindings(self.keys)


class SheetView(Canvas):
    # The user tried to type into a read-only cell, or pressed Esc.
    edit_denied = Signal()
    escaped = Signal()

    def __init__(self, model: GridModel, parent: QWidget, *, sortable: bool) -> None:
        super().__init__(model, parent, sortable=sortable)
        self.editor = CellEditor(self)
        # Set by the spreadsheet: the menu's groups, and how an open edit is applied.
        self.commands: list[list[Command]] = []
        self.commit: Callable[[], bool] = lambda: True
        self.takes_edits = False
        self._dragged_to: QPoint | None = None
        # A drop-down opened on the press would be closed again by the release.
        self._list_on_release = False
        self._drag_timer = QTimer(self, interval=_DRAG_SCROLL_MILLISECONDS)
        self._drag_timer.timeout.connect(self._follow_drag)
        self.editor.finished.connect(self._finish_edit)

    def go_to(self, place: Place, *, extend: bool = False) -> None:
        target = self.nearest(*place)
        row, column = target.row(), target.column()
        anchor = self.current if extend else (row, column)
        rows = range(min(row, anchor[0]), max(row, anchor[0]) + 1)
        columns = range(min(column, anchor[1]), max(column, anchor[1]) + 1)
        self.scrollTo(target)
        self.select(Block(rows, columns), anchor)

    def selectAll(self) -> None:
        self.select(self.whole, self.current)

    def start_edit(self, *, replacing: bool = False) -> None:
        if self.is_empty or not self.takes_edits or self.editor.box:
            return
        if self.cells.entry(*self.current).editable:
            self.scrollTo(self.currentIndex())
            self.editor.open(replacing=replacing)
        else:
            self.edit_denied.emit()

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QKeyEvent) and not self.is_empty:
            # The table's own keys win over the window's shortcuts; all others, such as Undo, reach them.
            if event.type() == QEvent.Type.ShortcutOverride and self._command_for(event):
                event.accept()
                return True
            if event.type() == QEvent.Type.KeyPress and event.key() in TAB_KEYS:
                self.keyPressEvent(event)
                return True
        return super().event(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if self.editor.box:
            self.editor.forward(event)
        elif self.is_empty or not self._press(event):
            event.ignore()

    def inputMethodEvent(self, event: QInputMethodEvent) -> None:
        """An accented first letter arrives this way, not as a key."""
        if not self.editor.box and (event.commitString() or event.preeditString()):
            self.start_edit(replacing=True)
            self.editor.forward(event)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        position = event.position().toPoint()
        index = self.indexAt(position)
        place = (index.row(), index.column())
        on_arrow = position.x() > self.visualRect(index).right() - ARROW_WIDTH - PADDING
        if not self.commit() or not index.isValid() or self.is_empty:
            return
        if event.button() == Qt.MouseButton.LeftButton:
            extend = bool(event.modifiers() & _Modifier.ShiftModifier)
            reopened = on_arrow and place == self.current and self.selectionModel().hasSelection()
            self.go_to(place, extend=extend)
            if reopened and not extend and has_arrow(self.cells.entry(*self.current)):
                self._list_on_release = True
            else:
                self._dragged_to = position
        elif place[0] not in self.block.rows or place[1] not in self.block.columns:
            self.go_to(place)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        position = event.position().toPoint()
        dragging = event.buttons() & Qt.MouseButton.LeftButton
        # A press that scrolled its cell into view must not become a drag with the slightest tremor.
        if self._dragged_to is not None and dragging and (position - self._dragged_to).manhattanLength() > 3:
            self._dragged_to = position
            self._drag_timer.start()
            self._follow_drag()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        self._dragged_to = None
        self._drag_timer.stop()
        if self._list_on_release:
            self._list_on_release = False
            self.start_edit()

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        index = self.indexAt(event.position().toPoint())
        if index.isValid() and event.button() == Qt.MouseButton.LeftButton and self.commit():
            self.go_to((index.row(), index.column()))
            self._list_on_release = has_arrow(self.cells.entry(*self.current))
            if not self._list_on_release:
                self.start_edit()

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        if self.is_empty or not self.commit():
            return
        menu = QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        for group in self.commands:
            for command in group:
                if self.takes_edits or not command.edits:
                    action = menu.addAction(tr(command.name))
                    action.setShortcuts(command.shortcuts)
                    action.setShortcutVisibleInContextMenu(True)
                    action.triggered.connect(lambda _=False, run=command.run: run())
            menu.addSeparator()
        by_mouse = event.reason() == QContextMenuEvent.Reason.Mouse
        under_cell = self.viewport().mapToGlobal(self.visualRect(self.currentIndex()).bottomLeft())
        menu.popup(event.globalPos() if by_mouse else under_cell)

    def _command_for(self, event: QKeyEvent) -> Command | None:
        held = event.modifiers() & ~(_Modifier.KeypadModifier | _Modifier.GroupSwitchModifier)
        pressed = QKeySequence(held.value | event.key())
        commands = (command for group in self.commands for command in group)
        usable = (command for command in commands if self.takes_edits or not command.edits)
        return next((command for command in usable if pressed in command.shortcuts), None)

    def _press(self, event: QKeyEvent) -> bool:
        """Act on a key, and tell whether it was one of the table's."""
        key, held = event.key(), event.modifiers()
        control, alt = bool(held & _Modifier.ControlModifier), bool(held & _Modifier.AltModifier)
        typed = event.text().isprintable() and event.text().strip()
        if command := self._command_for(event):
            command.run()
        elif key == _Key.Key_Escape:
            self.escaped.emit()
            return False
        elif has_arrow(self.cells.entry(*self.current)) and (key == _Key.Key_Space or (alt and key == _Key.Key_Down)):
            self.start_edit()
        elif key == _Key.Key_Backspace and not (control or alt):
            self.start_edit(replacing=True)
        # Ctrl and Alt together are AltGr, which types the euro sign.
        elif typed and control == alt:
            self.start_edit(replacing=True)
            self.editor.forward(event)
        else:
            return not alt and self._move(event)
        return True

    def _move(self, event: QKeyEvent) -> bool:
        key = event.key()
        shift = bool(event.modifiers() & _Modifier.ShiftModifier)
        control = bool(event.modifiers() & _Modifier.ControlModifier)
        row, column = self.current
        if key in TAB_KEYS or key == _Key.Key_F6:
            forward = key != _Key.Key_Backtab and not shift
            leaving = control or key == _Key.Key_F6
            place = None if leaving else next_in_reading_order(self.cells, self.current, forward=forward)
            if place:
                self.go_to(place)
            else:
                self.focusNextPrevChild(forward)
        elif key in ENTER_KEYS:
            self.go_to((row + (-1 if shift else 1), column))
        else:
            rows, columns = self.block
            corner = (
                rows[-1] if row == rows[0] else rows[0],
                columns[-1] if column == columns[0] else columns[0],
            )
            page = max(1, self.viewport().height() // self.sizer.row_height - 1)
            place = destination(self.cells, corner if shift else self.current, key, far=control, page=page)
            if place is None:
                return False
            self.go_to(place, extend=shift)
        return True

    def _finish_edit(self, key: QKeyEvent | None) -> None:
        if self.commit() and key is not None and not self.is_empty:
            self._move(key)

    def _follow_drag(self) -> None:
        """Extend the selection to the pointer, a step at a time while it is beyond the view."""
        if self._dragged_to is None or self.is_empty:
            return
        room, header = self.viewport().rect(), self.header
        x, y = self._dragged_to.x(), self._dragged_to.y()
        row = self.rowAt(max(0, min(y, room.bottom())))
        column = header.column_at(max(0, min(x, room.right())))
        if x < header.frozen_width and header.offset() and self.current[1] >= header.frozen_count:
            column = header.column_at(header.frozen_width) - 1
        elif column < 0:
            column = self.cells.columnCount()
        row = self.cells.rowCount() if row < 0 else row
        self.go_to((row + (y > room.bottom()) - (y < 0), column + (x > room.right()) - (x < 0)), extend=True)
