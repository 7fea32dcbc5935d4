"""Lets Ctrl+Z reach the project from a text box in which nothing is being typed."""

from PySide6.QtCore import QEvent, QObject
from PySide6.QtGui import QKeyEvent, QKeySequence
from PySide6.QtWidgets import QApplication, QComboBox, QLineEdit, QPlainTextEdit, QWidget

REDO_KEYS = ("Ctrl+Y", "Ctrl+Shift+Z")


class UndoKeys(QObject):
    """Qt's text boxes claim those keys even when they have nothing to undo."""

    def __init__(self, window: QWidget) -> None:
        super().__init__(window)
        if isinstance(application := QApplication.instance(), QApplication):
            application.focusChanged.connect(self._watch)

    def _watch(self, _: QWidget | None, now: QWidget | None) -> None:
        if isinstance(now, QLineEdit | QPlainTextEdit | QComboBox) and now.window() is self.parent():
            now.installEventFilter(self)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if not (event.type() == QEvent.Type.ShortcutOverride and isinstance(event, QKeyEvent)):
            return False
        keys = QKeySequence(event.keyCombination()).toString()
        return (event.matches(QKeySequence.StandardKey.Undo) or keys in REDO_KEYS) and not _holds_typing(watched)


def _holds_typing(widget: QObject) -> bool:
    if isinstance(widget, QPlainTextEdit):
        return widget.document().isModified()
    box = widget.lineEdit() if isinstance(widget, QComboBox) else widget
    return isinstance(box, QLineEdit) and box.isModified()
