import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QPalette
from PySide6.QtWidgets import QMenu

from demospin_gui.theme import LIGHT, palette_of


@pytest.fixture
def shown(qtbot, qapp):
    """Opens a card of some size in the light theme."""
    before = QPalette(qapp.palette())
    qapp.setPalette(palette_of(LIGHT))

    def show(card, width, height):
        qtbot.addWidget(card)
        card.resize(width, height)
        with qtbot.waitExposed(card):
            card.show()
        return card

    yield show
    qapp.setPalette(before)


@pytest.fixture
def choose(qtbot):
    """Opens a card's menu with the mouse and clicks an entry."""

    def click(card, text):
        qtbot.mouseClick(card.menu_button, Qt.MouseButton.LeftButton)
        (menu,) = [menu for menu in card.findChildren(QMenu) if menu.isVisible()]
        (action,) = [action for action in menu.actions() if action.text() == text]
        qtbot.mouseClick(menu, Qt.MouseButton.LeftButton, pos=menu.actionGeometry(action).center())

    return click
