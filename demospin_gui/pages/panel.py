"""What pages are made of: panels that redraw when the workspace changes and they are in view."""

from collections.abc import Callable, Mapping, Sequence

from PySide6.QtCore import QSize, Qt, QTimer
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QListWidget, QListWidgetItem, QStackedWidget, QWidget

from demospin_gui.state import preferences
from demospin_gui.state.workspace import Workspace
from demospin_gui.widgets.controls import row
from engine.language import tr
from engine.presentation.outlook import Outlook
from engine.projection.scenario import Scenario

# Most runs end sooner, and dimming the charts for them would only flicker.
STALE_AFTER_MS = 150


class Panel(QWidget):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self.workspace = workspace
        self._stale_timer = QTimer(self, singleShot=True, interval=STALE_AFTER_MS)
        self._stale_timer.timeout.connect(self._mark_stale)
        workspace.inputs_changed.connect(self._inputs_changed)
        workspace.results_changed.connect(self.redraw)
        workspace.stale_changed.connect(self._stale_changed)

    def show_inputs(self) -> None:
        """Show the project and the choices as they now are."""

    def show_results(self, outlook: Outlook, lead: Scenario) -> None:
        """Show results, which while stale are of an earlier project than the workspace's."""

    def show_no_results(self, message: str) -> None:
        """Show why there is nothing to draw."""

    def set_stale(self, stale: bool) -> None:
        """Mark what is drawn as not matching the inputs."""

    def redraw(self) -> None:
        if not self.isVisible():
            return
        outlook, lead = self.workspace.outlook, self.workspace.drawn_lead
        if outlook and lead:
            self.show_results(outlook, lead)
        elif self.workspace.stale:
            self.show_no_results(tr("Projecting…"))
        else:
            self.show_no_results(tr("This scenario has no result. See the message above."))

    def showEvent(self, event: QShowEvent) -> None:
        if not event.spontaneous():
            self.show_inputs()
            self.redraw()
            self._mark_stale()

    def _inputs_changed(self) -> None:
        if self.isVisible():
            self.show_inputs()

    def _stale_changed(self, stale: bool) -> None:
        if stale:
            self._stale_timer.start()
        else:
            self._mark_stale()

    def _mark_stale(self) -> None:
        self._stale_timer.stop()
        self.set_stale(self.workspace.stale)


# By id: the entry's title, and what makes its panel.
Entries = Mapping[str, tuple[str, Callable[[Workspace], QWidget]]]


class LazyStack(QStackedWidget):
    """Makes each panel when it is first shown."""

    def __init__(self, workspace: Workspace, entries: Entries) -> None:
        super().__init__()
        self._workspace, self._entries = workspace, entries
        self._made: dict[str, QWidget] = {}

    def open(self, key: str) -> QWidget:
        if key not in self._made:
            self._made[key] = self._entries[key][1](self._workspace)
            self.addWidget(self._made[key])
        self.setCurrentWidget(self._made[key])
        return self._made[key]


class MenuList(QListWidget):
    """A list of entries under headings, as plain as a menu."""

    def __init__(self, name: str) -> None:
        super().__init__()
        self.setAccessibleName(name)
        self.setProperty("role", "menu")
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.entries: dict[str, QListWidgetItem] = {}

    @property
    def key(self) -> str:
        return str(self.currentItem().data(Qt.ItemDataRole.UserRole))

    def add_heading(self, text: str) -> None:
        item = QListWidgetItem(text.upper(), self)
        item.setFlags(Qt.ItemFlag.NoItemFlags)
        font = self.font()
        font.setPixelSize(11)
        font.setBold(True)
        item.setFont(font)
        item.setTextAlignment(Qt.AlignmentFlag.AlignBottom)
        item.setSizeHint(QSize(0, 30 if self.entries else 22))

    def add_entry(self, key: str, text: str, height: int = 26) -> QListWidgetItem:
        item = self.entries[key] = QListWidgetItem(text, self)
        item.setData(Qt.ItemDataRole.UserRole, key)
        item.setSizeHint(QSize(0, height))
        return item

    def select(self, key: str) -> None:
        self.setCurrentItem(self.entries.get(key) or next(iter(self.entries.values())))


class ListPage(QWidget):
    """A page that is a list of panels, which remembers the one last chosen."""

    def __init__(self, workspace: Workspace, name: str, sections: Sequence[tuple[str, Entries]]) -> None:
        super().__init__()
        self._name = name
        self.menu = MenuList(tr("Views"))
        for heading, entries in sections:
            self.menu.add_heading(heading)
            for key, (title, _) in entries.items():
                self.menu.add_entry(key, title)
        widest = max(self.menu.fontMetrics().horizontalAdvance(item.text()) for item in self.menu.entries.values())
        self.menu.setFixedWidth(max(widest + 40, 170))
        self.stack = LazyStack(workspace, {key: entry for _, entries in sections for key, entry in entries.items()})
        self.setLayout(row(self.menu, (self.stack, 1), gap=12))
        self.menu.currentRowChanged.connect(self._open_current)
        self.menu.select(preferences.recall(f"view/{name}", ""))

    def open(self, key: str) -> QWidget:
        self.menu.select(key)
        return self.stack.open(self.menu.key)

    def _open_current(self) -> None:
        self.stack.open(self.menu.key)
        preferences.remember(f"view/{self._name}", self.menu.key)
