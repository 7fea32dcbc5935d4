"""The choice of methods, each change of which fits the baseline again."""

from dataclasses import replace

from demospin_gui.pages.panel import Panel
from demospin_gui.pages.preview import Preview
from demospin_gui.state.workspace import Workspace
from demospin_gui.widgets import dialogs
from demospin_gui.widgets.controls import column, split
from demospin_gui.widgets.settings_form import SettingsForm
from engine.baseline.methods import METHOD_SETTINGS
from engine.calibration.recalibrate import with_methods
from engine.errors import DemospinError
from engine.language import tr


class MethodsPanel(Panel):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        form = SettingsForm(METHOD_SETTINGS, self._change, meanings_below=True)
        self.choices = form.choices
        self.preview = Preview(workspace)
        self.setLayout(column(split("methods", (form, 58), (self.preview, 42))))

    def show_inputs(self) -> None:
        baseline = self.workspace.project.baseline
        for field, choice in self.choices.items():
            choice.select(getattr(baseline.methods, field))
            choice.setEnabled(field in baseline.choosable_methods)

    def _change(self, field: str) -> None:
        project = self.workspace.project
        methods = replace(project.baseline.methods, **{field: self.choices[field].key})  # type: ignore[arg-type]
        try:
            for fitted in dialogs.wait_for(self, tr("Calibrating…"), lambda seen: with_methods(project, methods, seen)):
                self.workspace.document.edit(f"{tr('Methods')}: {tr(METHOD_SETTINGS[field].name)}", fitted)
        except DemospinError as error:
            dialogs.tell(self, error)
        self.show_inputs()
