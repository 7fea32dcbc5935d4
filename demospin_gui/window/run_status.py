"""The corner of the status bar that tells whether the results are current."""

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QProgressBar, QWidget

from demospin_gui.pages.panel import STALE_AFTER_MS
from demospin_gui.state.workspace import Workspace
from demospin_gui.widgets.controls import button, label, row, tip
from engine.language import tr


class RunStatus(QWidget):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace = workspace
        self.text = label(role="muted")
        self.bar = QProgressBar(textVisible=False)
        self.bar.setFixedWidth(140)
        self.cancel_button = button(tr("Cancel"), workspace.worker.cancel)
        self.run_button = button(tr("Project now"), workspace.refresh)
        self.setLayout(row(self.text, self.bar, self.cancel_button, self.run_button))
        self.setContentsMargins(0, 0, 8, 0)
        self.setFixedHeight(self.cancel_button.fontMetrics().height() + 4)
        self._soon = QTimer(self, singleShot=True, interval=STALE_AFTER_MS)
        self._soon.timeout.connect(self._show_state)
        workspace.worker.busy_changed.connect(self._busy_changed)
        workspace.worker.progressed.connect(self._show_progress)
        workspace.results_changed.connect(self._show_state)
        self._show_state()

    def _busy_changed(self, busy: bool) -> None:
        self.bar.setValue(0)
        self._soon.start(STALE_AFTER_MS if busy else 0)

    def _show_progress(self, fraction: float) -> None:
        self.bar.setValue(round(100 * fraction))

    def _show_state(self) -> None:
        workspace = self._workspace
        busy = workspace.worker.busy
        self.bar.setVisible(busy)
        self.cancel_button.setVisible(busy)
        self.run_button.setVisible(workspace.stale and not busy)
        if workspace.stale:
            self.text.setText(tr("Projecting…") if busy else tr("The results do not match the inputs"))
        else:
            self.text.setText(tr("A scenario has no result") if workspace.problems else tr("Results are up to date"))
        if workspace.outlook:
            results = workspace.outlook.results.values()
            solver = tr(
                "Jobs and migration were solved in at most {iterations} iterations, to a relative error of {residual}.",
                iterations=max(max(result.iterations) for result in results),
                residual=f"{max(max(result.residuals) for result in results):.0e}",
            )
            self.text.setToolTip(tip(solver))
