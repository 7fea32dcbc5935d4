"""The colours of the light and dark themes."""

from dataclasses import dataclass

from PySide6.QtGui import QColor, QPalette
from PySide6.QtWidgets import QApplication


@dataclass(frozen=True)
class Theme:
    window: str
    surface: str
    header: str
    border: str
    grid: str
    text: str
    muted: str
    accent: str
    on_accent: str
    selection: str
    edited: str
    error: str
    error_surface: str
    warning_surface: str


LIGHT = Theme(
    window="#F2F4F7",
    surface="#FFFFFF",
    header="#EDF0F4",
    border="#D3D9E0",
    grid="#E6E9EE",
    text="#1B2430",
    muted="#5C6775",
    accent="#0B66A8",
    on_accent="#FFFFFF",
    selection="#D5E8F8",
    edited="#FFF3CF",
    error="#B3261E",
    error_surface="#FCE4E2",
    warning_surface="#FFF3CF",
)
DARK = Theme(
    window="#171B21",
    surface="#21262E",
    header="#2A303A",
    border="#3B434F",
    grid="#313842",
    text="#E6EAF0",
    muted="#A0AAB8",
    accent="#62B2EE",
    on_accent="#0D1620",
    selection="#27486A",
    edited="#4A3F1B",
    error="#FF9A91",
    error_surface="#522522",
    warning_surface="#4A3F1B",
)


def current_theme() -> Theme:
    """Return the theme of the application's palette. Widgets ask again on a palette change."""
    return DARK if QApplication.palette().window().color().lightness() < 128 else LIGHT


def palette_of(theme: Theme) -> QPalette:
    role = QPalette.ColorRole
    palette = QPalette(QColor(theme.header), QColor(theme.window))
    colours = {
        role.Base: theme.surface,
        role.AlternateBase: theme.window,
        role.Button: theme.surface,
        role.ToolTipBase: theme.surface,
        role.Highlight: theme.accent,
        role.Accent: theme.accent,
        role.Link: theme.accent,
        role.HighlightedText: theme.on_accent,
        role.PlaceholderText: theme.muted,
        role.Mid: theme.border,
    }
    for name, colour in colours.items():
        palette.setColor(name, QColor(colour))
    faded = QColor(theme.muted)
    faded.setAlpha(150)
    for name in (role.WindowText, role.Text, role.ButtonText, role.ToolTipText):
        palette.setColor(name, QColor(theme.text))
        palette.setColor(QPalette.ColorGroup.Disabled, name, faded)
    return palette
