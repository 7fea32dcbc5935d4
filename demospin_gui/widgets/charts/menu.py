"""The button that opens a card's menu, and the dialog that saves its picture."""

import re
from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QPointF, QRectF, QStandardPaths, Qt
from PySide6.QtGui import QColor, QKeyEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QFileDialog, QMessageBox, QToolButton, QWidget

from demospin_gui.theme import current_theme
from engine.errors import InputError
from engine.language import tr


class MenuButton(QToolButton):
    def __init__(self, card: QWidget) -> None:
        super().__init__(card)
        self.setFixedSize(24, 24)
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.setAttribute(Qt.WidgetAttribute.WA_Hover)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self.click()
        else:
            super().keyPressEvent(event)

    def paintEvent(self, event: QPaintEvent) -> None:
        theme = current_theme()
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            if self.underMouse() or self.hasFocus():
                painter.setPen(QColor(theme.accent if self.hasFocus() else theme.header))
                painter.setBrush(QColor(theme.header))
                painter.drawRoundedRect(QRectF(self.rect()).adjusted(0.5, 0.5, -0.5, -0.5), 5, 5)
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(QColor(theme.muted))
            for offset in (-5, 0, 5):
                painter.drawEllipse(QPointF(self.width() / 2 + offset, self.height() / 2), 1.5, 1.5)


class SaveDialog(QFileDialog):
    """Asks where to save a picture, saves it, and explains a failure."""

    _last_folder = ""

    def __init__(self, card: QWidget, title: str, suffix: str, save: Callable[[Path], None]) -> None:
        documents = QStandardPaths.writableLocation(QStandardPaths.StandardLocation.DocumentsLocation)
        kind = tr("PNG picture (*.png)") if suffix == "png" else tr("SVG drawing (*.svg)")
        super().__init__(card, tr("Save picture"), self._last_folder or documents, kind)
        self._card, self._save = card, save
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
        self.setDefaultSuffix(suffix)
        name = " ".join(re.sub(r'[<>:"/\\|?*\x00-\x1f]', " ", title).split())[:100].strip(". ")
        self.selectFile(f"{name or 'DEMOSPIN'}.{suffix}")
        self.accepted.connect(self._save_chosen)

    def _save_chosen(self) -> None:
        path = Path(self.selectedFiles()[0])
        SaveDialog._last_folder = str(path.parent)
        try:
            self._save(path)
        except InputError as error:
            box = QMessageBox(QMessageBox.Icon.Warning, self.windowTitle(), str(error), parent=self._card)
            box.setTextFormat(Qt.TextFormat.PlainText)
            box.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
            box.open()
