"""A panel of controls above the tables, charts and maps that they choose."""

from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QHBoxLayout, QProgressBar, QWidget

from demospin_gui.pages.panel import Panel
from demospin_gui.state.worker import Worker
from demospin_gui.state.workspace import Workspace
from demospin_gui.widgets import dialogs
from demospin_gui.widgets.controls import Choice, Key, YearSlider, boxed, button, column, label, labelled, row, tip
from demospin_gui.widgets.parts import Parts, Rows
from engine.errors import DemospinError
from engine.language import tr
from engine.presentation.areas import AreaKind
from engine.presentation.indicators import INDICATORS
from engine.presentation.map import Map
from engine.presentation.outlook import Outlook
from engine.presentation.sheet import Sheet
from engine.progress import Progress
from engine.projection.scenario import Scenario

Work = Callable[[Progress], Rows]


class View(Panel):
    """Subclasses add controls and say what to `draw`: rows at once, or the work that makes them."""

    def __init__(self, workspace: Workspace, draw: Callable[[Outlook, Scenario], Rows | Work] | None = None) -> None:
        super().__init__(workspace)
        self._draw = draw
        self.parts = Parts()
        self.parts.place_clicked.connect(workspace.choose_area)
        self.controls: QHBoxLayout = row(gap=14)
        self.hint = label(role="muted", wrap=True)
        self.hint.hide()
        self.worker = Worker(self)
        self._bar = QProgressBar(textVisible=False)
        self._waiting = boxed(row((self._bar, 1), button(tr("Cancel"), self._cancel)))
        self._waiting.hide()
        self._again = button(tr("Calculate"), self.redraw)
        self._again.hide()
        self.worker.busy_changed.connect(self._waiting.setVisible)
        self.worker.progressed.connect(lambda fraction: self._bar.setValue(round(100 * fraction)))
        self.export_button = button(tr("Export this view…"), self._export, tooltip=tr("Save this view as a workbook."))
        top = row((self.controls, 100), None, self._again, self.export_button)
        self.body = column(top, self.hint, (self.parts, 1), self._waiting)
        self.setLayout(self.body)

    def draw(self, outlook: Outlook, lead: Scenario) -> Rows | Work:
        assert self._draw
        return self._draw(outlook, lead)

    def add_choice(self, caption: str, choice: Choice[Key]) -> Choice[Key]:
        choice.chosen.connect(self.redraw)
        self.add_control(labelled(caption, choice))
        return choice

    def add_year(self) -> YearSlider:
        slider = YearSlider()
        slider.chosen.connect(self.redraw)
        self.add_control(slider)
        return slider

    def add_control(self, control: QWidget) -> None:
        if not self.controls.count():
            self.controls.addStretch()
        self.controls.insertWidget(self.controls.count() - 1, control)

    def explain(self, text: str) -> None:
        self.hint.setText(text)
        self.hint.setVisible(bool(text))

    def show_results(self, outlook: Outlook, lead: Scenario) -> None:
        self._again.hide()
        try:
            drawn = self.draw(outlook, lead)
        except DemospinError as error:
            self._fail(error)
            return
        if callable(drawn):
            self._bar.setValue(0)
            if not self.parts.rows:
                self.parts.show_message(tr("Calculating…"))
            self.worker.start(drawn, self._show_rows, self._fail)
            self.set_stale(True)
        else:
            self.worker.cancel()
            self._show_rows(drawn)

    def show_no_results(self, message: str) -> None:
        self.worker.cancel()
        self.parts.show_message(message)
        self.export_button.setEnabled(False)

    def set_stale(self, stale: bool) -> None:
        stale = stale or self.worker.busy or not self._again.isHidden()
        self.parts.set_stale(stale)
        self.export_button.setEnabled(bool(self.parts.rows) and not stale)

    def _show_rows(self, rows: Rows) -> None:
        self.parts.show_rows(rows, selected_places(self.workspace))
        self.set_stale(self.workspace.stale)

    def _fail(self, error: DemospinError) -> None:
        self.show_no_results(str(error))

    def _cancel(self) -> None:
        self.worker.cancel()
        self._again.show()
        if not self.parts.rows:
            self.parts.show_message(tr("Cancelled."))

    def _export(self) -> None:
        from engine.files.workbook import write_workbook

        shown = [part for parts in self.parts.rows for part in parts]
        parts = tuple(part.table() if isinstance(part, Map) else part for part in shown if not isinstance(part, str))
        sheet = Sheet(parts[0].title if parts else "", parts, " ".join(part for part in shown if isinstance(part, str)))
        title = self.workspace.document.name
        if path := dialogs.choose_new_file(self, tr("Export"), sheet.name, {".xlsx": tr("Excel workbook")}):
            try:
                dialogs.wait_for(
                    self, tr("Exporting…"), lambda progress: write_workbook(path, title, [sheet], progress)
                )
            except DemospinError as error:
                dialogs.tell(self, error)


def indicator_choice(first: str = "population") -> Choice[str]:
    choice = Choice({own.id: tr(own.name) for own in INDICATORS.values()}, letters=22)
    for index, indicator in enumerate(INDICATORS.values()):
        choice.setItemData(index, tip(tr(indicator.meaning)), Qt.ItemDataRole.ToolTipRole)
    choice.select(first)
    return choice


def offer_levels(choice: Choice[AreaKind], outlook: Outlook) -> AreaKind:
    """Offer regions and, where the project has them, municipalities. Return the level chosen."""
    levels: dict[AreaKind, str] = {"region": tr("Regions")}
    if outlook.project.baseline.municipal.places:
        levels["municipality"] = tr("Municipalities")
    first_time = choice.count() < len(levels)
    choice.offer(levels)
    if first_time:
        choice.select(outlook.area.kind)
    return choice.key


def selected_places(workspace: Workspace) -> set[str]:
    """Return the codes that a map outlines for the chosen area."""
    area, baseline = workspace.area, workspace.project.baseline
    if area.kind == "country":
        return set()
    regions = {baseline.regions[index].code for index in area.regions}
    places = [baseline.municipal.places[index] for index in area.municipalities]
    return regions | {place.code for place in places} | {place.region for place in places if area.kind != "group"}
