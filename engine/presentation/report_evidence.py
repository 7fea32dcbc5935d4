"""The calculations behind a report. They are made once, and serve every area."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import TypeVar

from engine.analysis.backtest import Backtest
from engine.analysis.backtest_project import backtest_project, too_short_message
from engine.analysis.uncertainty.simulation import Simulation, simulate
from engine.errors import DemospinError, InputError
from engine.language import Language, current_language, speaking
from engine.presentation.validation import default_test
from engine.progress import Progress, unwatched
from engine.project import Project
from engine.projection.result import Result

USUAL_SCENARIOS = 3
Found = TypeVar("Found")


@dataclass(frozen=True, eq=False)
class Evidence:
    """`results` have the lead scenario first. A calculation that failed leaves its reason, for the reader."""

    project: Project
    results: Mapping[str, Result]
    simulation: Simulation | DemospinError
    backtest: Backtest | DemospinError


def gather_evidence(
    project: Project, scenario_ids: Sequence[str] = (), language: Language | None = None, progress: Progress = unwatched
) -> Evidence:
    """The first scenario leads. With none given, they are the project's first few, as in a new window.

    A scenario that cannot run raises, in the user's language. The reasons kept are in the report's `language`.
    """
    scenarios = [project.scenario(own) for own in dict.fromkeys(scenario_ids)] or project.scenarios[:USUAL_SCENARIOS]
    results = {}
    for index, scenario in enumerate(scenarios):
        progress(0.1 * index / len(scenarios))
        results[scenario.id] = project.run(scenario)
    with speaking(language or current_language()):
        simulation = _tried(lambda: simulate(project, scenarios[0], progress=lambda done: progress(0.1 + 0.8 * done)))
        if (test := default_test(project)) is None:
            return Evidence(project, results, simulation, InputError(too_short_message(project.baseline)))
        backtest = _tried(lambda: backtest_project(project, *test, lambda done: progress(0.9 + 0.1 * done)))
    return Evidence(project, results, simulation, backtest)


def _tried(calculate: Callable[[], Found]) -> Found | DemospinError:
    try:
        return calculate()
    except DemospinError as error:
        return error
