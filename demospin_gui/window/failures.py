"""What happens on an error that nobody foresaw: it is logged and shown, and the work stays open."""

import platform
import traceback
from contextlib import suppress
from datetime import datetime
from pathlib import Path
from types import TracebackType

from PySide6.QtWidgets import QApplication, QDialog, QPlainTextEdit, QWidget

from demospin_gui.state.preferences import home_folder
from demospin_gui.widgets.controls import button, column, label, named, row
from engine.language import tr
from engine.version import VERSION

_LARGEST_LOG = 1_000_000


def log_file() -> Path:
    return home_folder() / "demospin.log"


class FailureDialog(QDialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle(tr("Unexpected error"))
        self.resize(680, 420)
        self.details = named(QPlainTextEdit(readOnly=True), tr("Details"))
        advice = tr(
            "Something went wrong inside DEMOSPIN. Your project is still open, and its file has not been touched: "
            "save a copy before you go on. These details are also in {file}.",
            file=log_file(),
        )
        copy = button(tr("Copy the details"), lambda: QApplication.clipboard().setText(self.details.toPlainText()))
        layout = column(label(advice, wrap=True), self.details, row(copy, None, button(tr("Close"), self.accept)))
        layout.setContentsMargins(16, 16, 16, 14)
        self.setLayout(layout)


def report_failure(
    window: QWidget, kind: type[BaseException], error: BaseException, trace: TracebackType | None
) -> None:
    """For `sys.excepthook`. Further errors join the one dialog, so that a faulty repaint cannot bury the window."""
    heading = f"{datetime.now():%Y-%m-%d %H:%M:%S} DEMOSPIN {VERSION} on {platform.platform()}\n"
    text = heading + "".join(traceback.format_exception(kind, error, trace))
    with suppress(OSError):
        path = log_file()
        path.parent.mkdir(parents=True, exist_ok=True)
        with path.open("w" if path.exists() and path.stat().st_size > _LARGEST_LOG else "a", encoding="utf-8") as log:
            log.write(text + "\n")
    dialog = window.findChild(FailureDialog) or FailureDialog(window)
    dialog.details.appendPlainText(text)
    dialog.show()
