"""A way back to the user's own project, since the window starts on a sample."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QPushButton

from demospin_gui.state import preferences
from demospin_gui.state.document import Document
from demospin_gui.widgets.controls import tip
from engine.language import tr

_NAME_WIDTH = 150


class ReopenButton(QPushButton):
    """Shown while a sample is open and untouched. The file is not looked for first: its drive may be slow or gone."""

    def __init__(self, document: Document, open_file: Callable[[Path], None]) -> None:
        super().__init__(autoDefault=False)
        self._document, self._open_file = document, open_file
        self._recent = preferences.recent_files()[:1]
        for path in self._recent:
            name = self.fontMetrics().elidedText(path.stem, Qt.TextElideMode.ElideRight, _NAME_WIDTH)
            self.setText(tr("Reopen “{name}”", name=name.replace("&", "&&")))
            self.setToolTip(tip(str(path)))
        self.clicked.connect(self._reopen)
        for signal in (document.changed, document.replaced, document.saved):
            signal.connect(self.hide)

    def offer(self, wanted: bool) -> None:
        self.setVisible(wanted and bool(self._recent and self._document.sample) and not self._document.modified)

    def _reopen(self) -> None:
        self.hide()
        self._open_file(self._recent[0])
