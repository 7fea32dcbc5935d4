"""How each sample comes from a data folder."""

from dataclasses import replace
from pathlib import Path

from engine.calibration.build import build_project
from engine.files.folder import read_folder
from engine.project import Project
from sample_projects.papers_2010 import papers_2010
from sample_projects.portugal_2025 import portugal_2025


def build_samples(folder: Path) -> dict[str, Project]:
    observed = read_folder(folder)
    return {
        "papers-2010": papers_2010(_regions_only(build_project(observed, "nuts3_2002", 2010))),
        "portugal-2025": portugal_2025(_regions_only(build_project(observed, "nuts3_2024", 2025))),
    }


def full_portugal(folder: Path) -> Project:
    """The default sample with its municipalities and their map, for an installer."""
    return portugal_2025(build_project(read_folder(folder), "nuts3_2024", 2025))


def _regions_only(project: Project) -> Project:
    """Municipal series and boundaries are not ours to pass on."""
    baseline = project.baseline.without_municipalities()
    sources = tuple(source for source in project.sources if source.input != "boundaries")
    return replace(project, calibrated=baseline, baseline=baseline, boundaries={}, sources=sources)
