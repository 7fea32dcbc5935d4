"""On a Mac, a double-clicked file arrives as an event and not as an argument, and at any moment."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QEvent, QThread, QTimer
from PySide6.QtGui import QFileOpenEvent
from PySide6.QtWidgets import QApplication

_LOOK_EVERY_MS = 100


class Application(QApplication):
    """Keeps the files that the system asks for until there is a window, and it is in the middle of nothing."""

    def __init__(self) -> None:
        self._requested: list[Path] = []
        self._open: Callable[[list[Path]], None] | None = None
        super().__init__(["demospin"])

    def send_files_to(self, open_files: Callable[[list[Path]], None]) -> None:
        self._open = open_files

    def event(self, event: QEvent) -> bool:
        if not isinstance(event, QFileOpenEvent):
            return super().event(event)
        if event.file():
            self._requested.append(Path(event.file()))
            QTimer.singleShot(0, self, self._deliver)
        return True

    def _deliver(self) -> None:
        # A dialog, or a wait for background work, runs an event loop within the main one.
        if self._open and QThread.currentThread().loopLevel() == 1 and not self.activeModalWidget():
            paths, self._requested = self._requested, []
            if paths:
                self._open(paths)
        else:
            QTimer.singleShot(_LOOK_EVERY_MS, self, self._deliver)
