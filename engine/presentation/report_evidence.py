"""The calculations behind a report. They are made once, and serve every area and language."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from engine.analysis.backtest import Backtest
from engine.analysis.backtest_project import backtest_project
from engine.analysis.uncertainty.simulation import Simulation, simulate
from engine.errors import DemospinError
from engine.presentation.validation import default_test
from engine.progress import Progress, unwatched
from engine.project import Project
from engine.projection.result import Result

USUAL_SCENARIOS = 3


@dataclass(frozen=True, eq=False)
class Evidence:
    """`results` have the lead scenario first. A calculation that failed leaves its reason, for the reader."""

    project: Project
    results: Mapping[str, Result]
    simulation: Simulation | DemospinError
    backtest: Backtest | DemospinError | None


def gather_evidence(project: Project, scenario_ids: Sequence[str] = (), progress: Progress = unwatched) -> Evidence:
    """The first scenario leads. With none given, they are the project's first few, as in a new window."""
    scenarios = [project.scenario(own) for own in dict.fromkeys(scenario_ids)] or project.scenarios[:USUAL_SCENARIOS]
    results = {}
    for index, scenario in enumerate(scenarios):
        progress(0.1 * index / len(scenarios))
        results[scenario.id] = project.run(scenario)
    simulation: Simulation | DemospinError
    try:
        simulation = simulate(project, scenarios[0], progress=lambda done: progress(0.1 + 0.8 * done))
    except DemospinError as error:
        simulation = error
    backtest: Backtest | DemospinError | None = None
    if test := default_test(project):
        try:
            backtest = backtest_project(project, *test, lambda done: progress(0.9 + 0.1 * done))
        except DemospinError as error:
            backtest = error
    return Evidence(project, results, simulation, backtest)
