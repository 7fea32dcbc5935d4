"""The dialog that saves a card's picture."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QStandardPaths, Qt
from PySide6.QtWidgets import QFileDialog, QMessageBox, QWidget

from demospin_gui.widgets.dialogs import file_name
from engine.errors import InputError
from engine.language import tr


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
        self.selectFile(f"{file_name(title)}.{suffix}")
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
