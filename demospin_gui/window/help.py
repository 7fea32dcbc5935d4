"""The manual, shown offline from the same pages as `docs/`."""

from pathlib import Path

from PySide6.QtCore import Qt, QUrl
from PySide6.QtGui import (
    QBrush,
    QImage,
    QKeySequence,
    QShortcut,
    QTextCursor,
    QTextDocument,
    QTextFormat,
    QTextFrameFormat,
    QTextTable,
)
from PySide6.QtWidgets import QLineEdit, QTextBrowser, QWidget

import resources
from demospin_gui.pages.list_page import MenuList
from demospin_gui.widgets.controls import column, row
from engine.language import current_language, tr

_PICTURE_WIDTH = 720
# The pages that come first, in English and in Portuguese; the others follow by name.
_FIRST = ("tutorial.md", "window.md")
# By the window's page. The others have the tutorial.
_TOPICS = {
    "data": "importing.md",
    "model": "model.md",
    "scenarios": "window.md",
    "results": "window.md",
    "planning": "planning.md",
    "validation": "accuracy.md",
}


def manual_folder() -> Path:
    """An installed copy holds the manual among its resources; a checkout, beside them."""
    installed = resources.FOLDER / "docs"
    return installed if installed.is_dir() else resources.FOLDER.parent / "docs"


class _Browser(QTextBrowser):
    def loadResource(self, kind: int, name: QUrl | str) -> object:
        if kind != QTextDocument.ResourceType.ImageResource.value:
            return super().loadResource(kind, name)
        picture = QImage(self.source().resolved(QUrl(name)).toLocalFile())
        scale = self.devicePixelRatioF()
        if picture.width() > _PICTURE_WIDTH:
            picture = picture.scaledToWidth(round(_PICTURE_WIDTH * scale), Qt.TransformationMode.SmoothTransformation)
            picture.setDevicePixelRatio(scale)
        return picture


class HelpWindow(QWidget):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent, Qt.WindowType.Window)
        self.setWindowTitle(tr("Manual"))
        self.resize(1110, 680)
        self.pages = MenuList(tr("Pages"))
        self.pages.setFixedWidth(290)
        self.browser = _Browser(openLinks=False)
        self.browser.document().setDocumentMargin(18)
        self.search = QLineEdit(placeholderText=tr("Find in this page"), clearButtonEnabled=True)
        folder = manual_folder()
        if current_language() != "en":
            self._list(folder / current_language())
            self.pages.add_heading(tr("In English"))
        self._list(folder)
        layout = row(column(self.search, self.pages), (self.browser, 1))
        layout.setContentsMargins(10, 10, 10, 10)
        self.setLayout(layout)
        self.pages.currentRowChanged.connect(self._show_page)
        self.browser.anchorClicked.connect(self._follow)
        self.search.returnPressed.connect(self._find)
        QShortcut(QKeySequence.StandardKey.Cancel, self).activated.connect(self.close)
        self.pages.select("")

    def open_topic(self, page: str) -> None:
        """Go to what explains a page of the window, in the user's language if the manual has it."""
        name = _TOPICS.get(page, _FIRST[0])
        self.pages.select(next((key for key in self.pages.entries if Path(key).name == name), ""))

    def _list(self, folder: Path) -> None:
        def order(path: Path) -> tuple[int, str]:
            return (*_FIRST, path.name).index(path.name), path.name

        for path in sorted(folder.glob("*.md"), key=order):
            title = path.read_text(encoding="utf-8").partition("\n")[0].lstrip("# ")
            self.pages.add_entry(str(path.resolve()), title).setToolTip(title)

    def _show_page(self) -> None:
        self.browser.setSource(QUrl.fromLocalFile(self.pages.key), QTextDocument.ResourceType.MarkdownResource)
        _space_out(self.browser.document(), self.palette().mid())

    def _follow(self, link: QUrl) -> None:
        """Only the manual's own pages open: the product makes no network request."""
        target = self.browser.source().resolved(link)
        if target.isLocalFile() and (key := str(Path(target.toLocalFile()).resolve())) in self.pages.entries:
            self.pages.select(key)

    def _find(self) -> None:
        if not self.browser.find(self.search.text()):
            self.browser.moveCursor(QTextCursor.MoveOperation.Start)
            self.browser.find(self.search.text())


def _space_out(document: QTextDocument, rule: QBrush) -> None:
    """Qt sets Markdown with no room between paragraphs and no rules in tables."""
    block = document.begin()
    while block.isValid():
        cursor, style = QTextCursor(block), block.blockFormat()
        is_code = style.hasProperty(QTextFormat.Property.BlockCodeLanguage)
        if not cursor.currentTable():
            style.setTopMargin(18 if style.headingLevel() > 1 else 0 if is_code else 3 if block.textList() else 9)
            style.setBottomMargin(0 if is_code else 3 if block.textList() else 9)
            style.setLeftMargin(16 * is_code)
            cursor.setBlockFormat(style)
        block = block.next()
    for frame in document.rootFrame().childFrames():
        if isinstance(frame, QTextTable):
            look = frame.format()
            look.setCellPadding(5)
            look.setCellSpacing(0)
            look.setBorder(1)
            look.setBorderCollapse(True)
            look.setBorderBrush(rule)
            look.setBorderStyle(QTextFrameFormat.BorderStyle.BorderStyle_Solid)
            frame.setFormat(look)
            for cell in (frame.cellAt(r, c) for r in range(frame.rows()) for c in range(frame.columns())):
                edges = cell.format().toTableCellFormat()
                edges.setBorder(1)
                edges.setBorderBrush(rule)
                edges.setBorderStyle(look.borderStyle())
                cell.setFormat(edges)
