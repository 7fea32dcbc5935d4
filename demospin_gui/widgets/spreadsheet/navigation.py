"""Where each key takes the cursor, by Excel's rules. A place may lie outside the table."""

from PySide6.QtCore import Qt

from demospin_gui.widgets.spreadsheet.model import GridModel

Place = tuple[int, int]
_Key = Qt.Key
ARROWS: dict[int, Place] = {
    _Key.Key_Up: (-1, 0),
    _Key.Key_Down: (1, 0),
    _Key.Key_Left: (0, -1),
    _Key.Key_Right: (0, 1),
}
ENTER_KEYS = (_Key.Key_Return, _Key.Key_Enter)
TAB_KEYS = (_Key.Key_Tab, _Key.Key_Backtab)


def destination(model: GridModel, start: Place, key: int, *, far: bool, page: int) -> Place | None:
    """Return where a key leads, or None if it is not one that moves. `far` is with Ctrl held."""
    row, column = start
    if key in ARROWS:
        step = ARROWS[key]
        return _edge_of_data(model, start, step) if far else (row + step[0], column + step[1])
    if key == _Key.Key_Home:
        return 0 if far else row, 0
    if key == _Key.Key_End:
        return len(model.grid.rows) - 1 if far else row, model.columnCount() - 1
    if key in (_Key.Key_PageUp, _Key.Key_PageDown) and not far:
        return row + (page if key == _Key.Key_PageDown else -page), column
    return None


def next_in_reading_order(model: GridModel, start: Place, *, forward: bool) -> Place | None:
    """Return the cell that Tab goes to, or None at either end of the table."""
    row, column = divmod(start[0] * model.columnCount() + start[1] + (1 if forward else -1), model.columnCount())
    return (row, column) if 0 <= row < model.rowCount() else None


def _edge_of_data(model: GridModel, start: Place, step: Place) -> Place:
    """Return the end of this run of filled cells, or else the start of the next, or the table's edge."""
    rows, columns = range(model.rowCount()), range(model.columnCount())

    def filled(place: Place) -> bool:
        return model.entry(*place).value not in (None, "")

    here = start
    while True:
        ahead = (here[0] + step[0], here[1] + step[1])
        if ahead[0] not in rows or ahead[1] not in columns:
            return here
        if here != start and filled(here) and not filled(ahead):
            return here
        if not filled(here) and filled(ahead):
            return ahead
        here = ahead
