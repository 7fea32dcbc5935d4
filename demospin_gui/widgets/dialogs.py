"""Questions and messages, with their buttons in the user's language and their text taken literally."""

import re
from collections.abc import Callable, Mapping
from pathlib import Path

from PySide6.QtCore import QEventLoop, QStandardPaths, Qt, QTimer
from PySide6.QtWidgets import QDialog, QFileDialog, QLineEdit, QMainWindow, QMessageBox, QProgressBar, QWidget

from demospin_gui.state import preferences
from demospin_gui.state.worker import Outcome, Worker
from demospin_gui.widgets.controls import Item, button, column, label, named, row
from engine.errors import DemospinError
from engine.language import tr
from engine.progress import Progress

# Work that ends sooner than this shows no dialog, which would only flash.
PATIENCE_MS = 300
_MESSAGE_MS = 8000


def ask(parent: QWidget, text: str, answers: Mapping[str, str], details: str = "", warning: bool = False) -> str:
    """Return the key of the button pressed. The first is the default; the last is what Esc means."""
    icon = QMessageBox.Icon.Warning if warning else QMessageBox.Icon.Question
    box = QMessageBox(icon, "DEMOSPIN", text, parent=parent, textFormat=Qt.TextFormat.PlainText)
    box.setInformativeText(details)
    buttons = {key: box.addButton(caption, QMessageBox.ButtonRole.ActionRole) for key, caption in answers.items()}
    keys = list(buttons)
    box.setDefaultButton(buttons[keys[0]])
    box.setEscapeButton(buttons[keys[-1]])
    box.exec()
    answer = next((key for key, own in buttons.items() if own is box.clickedButton()), keys[-1])
    box.deleteLater()
    return answer


def tell(parent: QWidget, problem: DemospinError | str) -> None:
    ask(parent, str(problem), {"ok": tr("OK")}, warning=True)


def announce(widget: QWidget, text: str) -> None:
    """Say in the status bar, for a while, that something went well."""
    if isinstance(window := widget.window(), QMainWindow):
        window.statusBar().showMessage(text, _MESSAGE_MS)


class Form(QDialog):
    """A dialog whose main button runs `submit`, and stays open with the reason if that raises."""

    def __init__(self, parent: QWidget, title: str, action: str, submit: Callable[[], object], *items: Item) -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self.setMinimumWidth(460)
        self._submit = submit
        self.problem = label(role="error", wrap=True)
        self.problem.hide()
        self.main_button = button(action, self._try)
        self.main_button.setDefault(True)
        layout = column(*items, self.problem, row(None, self.main_button, button(tr("Cancel"), self.reject)), gap=10)
        layout.setContentsMargins(16, 16, 16, 14)
        self.setLayout(layout)

    def run(self) -> bool:
        accepted = bool(self.exec())
        self.deleteLater()
        return accepted

    def _try(self) -> None:
        try:
            if self._submit() is not False:
                self.accept()
        except DemospinError as error:
            self.problem.setText(str(error))
            self.problem.show()


def ask_name(parent: QWidget, title: str, name: str, use: Callable[[str], object]) -> None:
    box = named(QLineEdit(name, maxLength=120), tr("Name"))
    box.selectAll()
    Form(parent, title, tr("OK"), lambda: use(box.text()), label(tr("Name")), box).run()


class ProgressDialog(QDialog):
    """A line of text over a progress bar. Cancel rejects it."""

    def __init__(self, parent: QWidget, text: str) -> None:
        super().__init__(parent, modal=True)
        self.setWindowTitle("DEMOSPIN")
        self.setMinimumWidth(380)
        self.bar, self.cancel_button = QProgressBar(textVisible=False), button(tr("Cancel"), self.reject)
        layout = column(label(text, wrap=True), self.bar, row(None, self.cancel_button))
        layout.setContentsMargins(16, 16, 16, 14)
        self.setLayout(layout)

    def show_progress(self, fraction: float) -> None:
        self.bar.setMaximum(100)
        self.bar.setValue(round(100 * fraction))


def wait_for(parent: QWidget, text: str, work: Callable[[Progress], Outcome]) -> list[Outcome]:
    """Run work in the background behind a progress dialog. Return its one outcome, or none if cancelled."""
    dialog = ProgressDialog(parent, text)
    # The bar has no scale until the work first reports.
    dialog.bar.setMaximum(0)
    outcomes: list[Outcome] = []
    errors: list[DemospinError] = []
    worker, brief = Worker(dialog), QEventLoop(dialog)

    worker.progressed.connect(dialog.show_progress)
    worker.start(work, outcomes.append, errors.append)
    worker.busy_changed.connect(brief.quit)
    worker.busy_changed.connect(dialog.accept)
    QTimer.singleShot(PATIENCE_MS, brief, brief.quit)
    brief.exec(QEventLoop.ProcessEventsFlag.ExcludeUserInputEvents)
    if worker.busy:
        dialog.exec()
    worker.close()
    dialog.deleteLater()
    if errors:
        raise errors[0]
    return outcomes


def choose_files(parent: QWidget, title: str, kinds: str, several: bool = False) -> list[Path]:
    dialog = QFileDialog(parent, title, _last_folder(), kinds)
    dialog.setFileMode(QFileDialog.FileMode.ExistingFiles if several else QFileDialog.FileMode.ExistingFile)
    return _chosen(dialog)


def choose_folder(parent: QWidget, title: str) -> Path | None:
    dialog = QFileDialog(parent, title, _last_folder())
    dialog.setFileMode(QFileDialog.FileMode.Directory)
    return next(iter(_chosen(dialog)), None)


def choose_new_file(parent: QWidget, title: str, name: str, kinds: Mapping[str, str]) -> Path | None:
    """`kinds` are descriptions by suffix, such as ".xlsx". The path returned ends in one of them."""
    filters = {f"{description} (*{suffix})": suffix for suffix, description in kinds.items()}
    dialog = QFileDialog(parent, title, _last_folder(), ";;".join(filters))
    dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
    dialog.setDefaultSuffix(next(iter(kinds)))
    dialog.filterSelected.connect(lambda chosen: dialog.setDefaultSuffix(filters[chosen]))
    dialog.selectFile(file_name(name) + next(iter(kinds)))
    for path in _chosen(dialog):
        if path.suffix.lower() in kinds:
            return path
        # "Plan v1.2" has a suffix as far as the dialog can tell, so it did not ask about the full name.
        path = path.with_name(f"{path.name}.{dialog.defaultSuffix()}")
        answers = {"yes": tr("Replace"), "no": tr("Cancel")}
        question = tr("{file} already exists. Replace it?", file=path.name)
        if not path.exists() or ask(parent, question, answers) == "yes":
            return path
    return None


def file_name(text: str) -> str:
    """Return text without what some system forbids in a file's name."""
    return " ".join(re.sub(r'[<>:"/\\|?*\x00-\x1f]', " ", text).split())[:100].strip(". ") or "DEMOSPIN"


def _last_folder() -> str:
    documents = QStandardPaths.writableLocation(QStandardPaths.StandardLocation.DocumentsLocation)
    return next(
        (own for own in (preferences.recall("folder", ""), documents) if own and Path(own).is_dir()), str(Path.home())
    )


def _chosen(dialog: QFileDialog) -> list[Path]:
    # Where Qt draws the dialog itself, its own Portuguese lacks these.
    part, saving = QFileDialog.DialogLabel, dialog.acceptMode() == QFileDialog.AcceptMode.AcceptSave
    dialog.setLabelText(part.LookIn, tr("Folder"))
    dialog.setLabelText(part.FileName, tr("Name"))
    dialog.setLabelText(part.FileType, tr("Format"))
    dialog.setLabelText(part.Accept, tr("Save") if saving else tr("Open"))
    dialog.setLabelText(part.Reject, tr("Cancel"))
    paths = [Path(name) for name in dialog.selectedFiles()] if dialog.exec() else []
    dialog.deleteLater()
    if paths:
        preferences.remember("folder", str(paths[0].parent))
    return paths
