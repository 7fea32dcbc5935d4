"""A form of settings that each have a few options."""

from collections.abc import Callable, Mapping
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QGridLayout, QScrollArea, QWidget

from demospin_gui.widgets.controls import Choice, label
from engine.language import tr
from engine.setting import Setting


class SettingsForm(QScrollArea):
    """A drop-down for each setting, with its meaning beside or below it."""

    def __init__(
        self, settings: Mapping[str, Setting], chosen: Callable[[str], None], meanings_below: bool = False
    ) -> None:
        super().__init__(widgetResizable=True)
        self.setFrameShape(QScrollArea.Shape.NoFrame)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.choices: dict[str, Choice[str]] = {}
        form = QWidget()
        grid = QGridLayout(form)
        grid.setHorizontalSpacing(14)
        grid.setVerticalSpacing(4 if meanings_below else 14)
        grid.setContentsMargins(0, 6, 0, 0)
        for index, (field, setting) in enumerate(settings.items()):
            choice = self.choices[field] = Choice({key: tr(text) for key, text in setting.options.items()})
            choice.setSizeAdjustPolicy(Choice.SizeAdjustPolicy.AdjustToContents)
            choice.setAccessibleName(tr(setting.name))
            choice.chosen.connect(partial(chosen, field))
            line, meaning = index * (1 + meanings_below), label(tr(setting.meaning), "muted", wrap=True)
            grid.addWidget(label(tr(setting.name)), line, 0)
            grid.addWidget(choice, line, 1)
            if meanings_below:
                meaning.setContentsMargins(0, 0, 0, 10)
                grid.addWidget(meaning, line + 1, 0, 1, 3)
            else:
                grid.addWidget(meaning, line, 2)
        grid.setColumnStretch(2, 1)
        grid.setRowStretch(grid.rowCount(), 1)
        self.setWidget(form)
