"""Text that is still being typed when a shortcut or a menu is used."""

from typing import Protocol, runtime_checkable

from PySide6.QtWidgets import QWidget


@runtime_checkable
class Editor(Protocol):
    def commit_edit(self) -> bool: ...


def commit_typing(window: QWidget) -> bool:
    """Apply it, and tell whether it was accepted. A shortcut does not move the focus, which would."""
    widget = window.focusWidget()
    while widget is not None:
        if isinstance(widget, Editor):
            return widget.commit_edit()
        widget = widget.parentWidget()  # type: ignore[assignment]
    return True
