"""A view of something that takes a while: worked out in the background, with progress and cancel."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Generic, TypeVar

from PySide6.QtWidgets import QProgressBar

from demospin_gui.pages.view import View
from demospin_gui.state.worker import Worker
from demospin_gui.state.workspace import Workspace
from demospin_gui.widgets.controls import boxed, button, row
from demospin_gui.widgets.parts import Rows
from engine.errors import DemospinError
from engine.language import tr
from engine.presentation.outlook import Outlook
from engine.progress import Progress
from engine.projection.scenario import Scenario

Found = TypeVar("Found")
# A function and its arguments, to which the progress callback is added as `progress`.
Question = tuple[Callable[..., Found], Sequence[object]]


class Calculated(View, Generic[Found]):
    """The work is done again only when its `question` changes; otherwise what it `found` is presented anew."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.worker = Worker(self)
        self._asked: Question[Found] | None = None
        self._found: list[Found] = []
        self._bar = QProgressBar(textVisible=False)
        self.cancel_button, self.again_button = button(tr("Cancel"), self._cancel), button(tr("Calculate"), self.redraw)
        waiting = boxed(row((self._bar, 1), self.cancel_button))
        self.body.addWidget(waiting)
        self.body.addLayout(row(None, self.again_button))
        waiting.hide()
        self.again_button.hide()
        self.worker.busy_changed.connect(waiting.setVisible)
        self.worker.progressed.connect(self._show_progress)

    def question(self, outlook: Outlook, lead: Scenario) -> Question[Found]:
        raise NotImplementedError

    def present(self, outlook: Outlook, lead: Scenario, found: Found) -> Rows:
        raise NotImplementedError

    @property
    def found(self) -> Found:
        return self._found[0]

    def draw(self, outlook: Outlook, lead: Scenario) -> Rows:
        return self.present(outlook, lead, self.found)

    def show_results(self, outlook: Outlook, lead: Scenario) -> None:
        self.again_button.hide()
        try:
            question = self.question(outlook, lead)
        except DemospinError as error:
            self._forget(str(error))
            return
        if question != self._asked:
            self._asked, self._found = question, []
            self._bar.setValue(0)
            self.worker.start(partial(_answer, question), self._keep, self._fail)
        if self._found:
            super().show_results(outlook, lead)
        elif self.parts.rows:
            self.set_stale(True)
        else:
            self.show_no_results(tr("Calculating…"))

    def show_no_results(self, message: str) -> None:
        super().show_no_results(message)
        self.set_stale(self.workspace.stale)

    def set_stale(self, stale: bool) -> None:
        super().set_stale(stale or not self._found)

    def _show_progress(self, fraction: float) -> None:
        self._bar.setValue(round(100 * fraction))

    def _keep(self, found: Found) -> None:
        self._found = [found]
        self.redraw()

    def _fail(self, error: DemospinError) -> None:
        self._forget(str(error))

    def _cancel(self) -> None:
        self._forget(tr("Cancelled."))
        self.again_button.show()

    def _forget(self, message: str) -> None:
        self.worker.cancel()
        self._asked, self._found = None, []
        self.show_no_results(message)


def _answer(question: Question[Found], progress: Progress) -> Found:
    function, arguments = question
    return function(*arguments, progress=progress)
