"""Fits a project again, keeping what its user has changed."""

from dataclasses import replace

from engine.baseline.axes import Axes
from engine.baseline.baseline import Baseline
from engine.baseline.edits import Cell, edited, edits_between
from engine.baseline.methods import Methods
from engine.baseline.tables import TABLES
from engine.calibration.calibrate import calibrate, calibration_notes
from engine.calibration.parishes import with_parishes
from engine.progress import Progress, unwatched
from engine.project import Project


def with_methods(project: Project, methods: Methods, progress: Progress = unwatched) -> Project:
    """Return the project fitted to its own history by other methods."""
    old = project.calibrated
    new = calibrate(
        old.base_year,
        old.nuts_version,
        old.regions,
        old.history,
        old.municipal,
        old.employment,
        old.economy,
        methods=methods,
        progress=progress,
    )
    # The history is the same, so rolling the economy to it could only add rounding error.
    return recalibrated(project, replace(new, economy=old.economy))


def recalibrated(project: Project, calibrated: Baseline) -> Project:
    """Return the project on a new calibration, with that calibration's notes in place of the old one's.

    Each edit goes to the cell with the same labels, and is dropped if there is no such cell. Parishes, commuting
    and single ages are the project's.
    """
    old = project.calibrated
    calibrated = replace(with_parishes(calibrated, old.parishes), commuting=old.commuting, single_ages=old.single_ages)
    before, after = Axes.of(project.calibrated), Axes.of(calibrated)
    edits: dict[str, dict[Cell, float]] = {}
    for key, cells in edits_between(project.calibrated, project.baseline).items():
        moves = [_positions(before.ids(axis), after.ids(axis)) for axis in TABLES[key].axes]
        edits[key] = {
            tuple(move[index] for move, index in zip(moves, cell, strict=True)): value
            for cell, value in cells.items()
            if all(index in move for move, index in zip(moves, cell, strict=True))
        }
    fresh = calibration_notes(calibrated)
    outdated = {note.topic for note in (*calibration_notes(project.calibrated), *fresh)}
    notes = (*(note for note in project.notes if note.topic not in outdated), *fresh)
    return replace(project, calibrated=calibrated, baseline=edited(calibrated, edits), notes=notes)


def _positions(before: list[str], after: list[str]) -> dict[int, int]:
    position = {label: index for index, label in enumerate(after)}
    return {index: position[label] for index, label in enumerate(before) if label in position}
