"""Goal seeking: the value of one lever at which an indicator meets a target."""

import math
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import count, pairwise

import numpy as np

from engine.analysis.goal_levers import GOAL_LEVERS, GoalLever, Handle, regions_reached
from engine.analysis.yearly import yearly_figures
from engine.arrays import STEP, Array
from engine.errors import InputError, ModelError
from engine.language import phrase, tr
from engine.measures.areas import Area, find_area
from engine.measures.indicators import INDICATORS
from engine.progress import Progress, part_of, unwatched
from engine.project import Project, unique_id
from engine.projection.result import Result
from engine.projection.scenario import LAST_YEAR, Scenario

TOLERANCE = 1e-3
_SCAN_POINTS = 13
_USUAL_RUNS = 22


@dataclass(frozen=True)
class Goal:
    """`industry` is where the jobs lever acts; without one, the largest employer of the area's regions."""

    area: str
    indicator: str
    target: float
    year: int
    lever: GoalLever
    industry: str | None = None


@dataclass(frozen=True, eq=False)
class Answer:
    """The lever's `value` that meets the goal or, if it is not `met`, comes nearest to it.

    `before` and `after` are the indicator in each of `years`, in the `start` scenario and in the
    new one. A lever is `idle` if none of its values moves the indicator.
    """

    goal: Goal
    handle: Handle
    start: Scenario
    scenario: Scenario
    value: float
    met: bool
    idle: bool
    years: tuple[int, ...]
    before: Array
    after: Array

    @property
    def reached(self) -> float:
        return float(self.after[self.years.index(self.goal.year)])


def yearly_indicator(project: Project, result: Result, area: Area, indicator: str) -> Array:
    """Return an indicator in every year from the base year on, as a goal is measured."""
    return INDICATORS[indicator].measure(yearly_figures(project, result, [area]))[:, 0]


def seek_goal(project: Project, start: Scenario, goal: Goal, progress: Progress = unwatched) -> Answer:
    """Scan the lever's plausible range, then close in on the crossing nearest to no change (Brent).

    Only if that fails are the scenario's national totals, or a mode that ignores the lever, lifted.
    """
    area = find_area(project, goal.area)
    _check(project, goal, area)
    step_end = goal.year + (project.baseline.base_year - goal.year) % STEP
    handle = Handle(project, goal.lever, area, step_end, goal.industry or _largest_industry(project, area))
    start = start.model_copy(update={"until": max(start.until, step_end)})
    before = yearly_indicator(project, project.run(start), area, goal.indicator)
    if not math.isfinite(before[goal.year - project.baseline.base_year]):
        name = tr(INDICATORS[goal.indicator].name)
        raise InputError(tr("{name} has no value in {area}. Choose another indicator.", name=name, area=area.name))

    attempts = [start] if handle.unmasked(start) == start else [start, handle.unmasked(start)]
    answers: list[Answer] = []
    for index, scenario in enumerate(attempts):
        answer = _search(goal, handle, scenario, before, part_of(progress, index, len(attempts)))
        answers.append(replace(answer, start=start))
        if answer.met:
            break
    best = min(answers, key=lambda own: (not own.met, own.idle, abs(own.reached - goal.target)))
    progress(1.0)
    return replace(best, scenario=_named(project, best))


def _search(goal: Goal, handle: Handle, scenario: Scenario, before: Array, progress: Progress) -> Answer:
    from scipy.optimize import brentq

    project, runs = handle.project, count()
    index = goal.year - project.baseline.base_year
    paths: dict[float, Array] = {}

    def miss(value: float) -> float:
        if value not in paths:
            progress(min(next(runs) / _USUAL_RUNS, 1))
            result = project.run(handle.set(scenario, value))
            paths[value] = yearly_indicator(project, result, handle.area, goal.indicator)
        return float(np.nan_to_num(paths[value][index] - goal.target, nan=math.inf))

    low, high = handle.bounds
    neutral = (low + high) / 2 if goal.lever == "fertility" else 0.0
    failure = None
    for side in (low, high):
        for value in np.linspace(neutral, side, _SCAN_POINTS // 2 + 1).tolist():
            try:
                miss(value)
            except ModelError as error:
                failure = error
    if failure and not paths:
        raise failure

    form = INDICATORS[goal.indicator].format
    # A target of zero has no relative error, so it is met to a thousandth of the last digit shown.
    tolerance = TOLERANCE * (abs(goal.target) or form.last_digit)
    misses = [miss(value) for value in paths]
    idle = bool(max(misses) - min(misses) <= 1e-6 * max(abs(before[index]), tolerance))
    crossings = [(a, b) for a, b in pairwise(sorted(paths)) if miss(a) * miss(b) < 0 and not idle]
    for a, b in sorted(crossings, key=lambda ends: abs(sum(ends) / 2 - neutral)):
        with suppress(ModelError):
            if abs(miss(brentq(miss, a, b, xtol=1e-11 * (high - low), disp=False))) <= tolerance:
                break
    value = neutral if idle and neutral in paths else min(paths, key=lambda own: (abs(miss(own)), abs(own - neutral)))
    years = tuple(range(project.baseline.base_year, project.baseline.base_year + len(before)))
    met = bool(abs(miss(value)) <= tolerance)
    return Answer(goal, handle, scenario, handle.set(scenario, value), value, met, idle, years, before, paths[value])


def _check(project: Project, goal: Goal, area: Area) -> None:
    base = project.baseline.base_year
    last = LAST_YEAR - (LAST_YEAR - base) % STEP
    if goal.indicator not in INDICATORS:
        raise InputError(tr("There is no indicator “{id}”.", id=goal.indicator))
    if not math.isfinite(goal.target):
        raise InputError(tr("Enter a number as the target."))
    if not base < goal.year <= last:
        raise InputError(tr("Choose a year from {first} to {last} for the goal.", first=base + 1, last=last))
    if INDICATORS[goal.indicator].regional and area.is_local:
        name = tr(INDICATORS[goal.indicator].name)
        raise InputError(tr("{name} is known for regions only. Choose a region, or another indicator.", name=name))


def _largest_industry(project: Project, area: Area) -> str:
    economy = project.baseline.economy
    return economy.industries[int(economy.jobs[regions_reached(project, area)].sum(axis=0).argmax())].code


def _named(project: Project, answer: Answer) -> Scenario:
    goal, indicator, lever = answer.goal, INDICATORS[answer.goal.indicator], GOAL_LEVERS[answer.goal.lever]
    fields = {
        "area": lambda: find_area(project, goal.area).name,
        "indicator": lambda: tr(indicator.name),
        "value": lambda: indicator.format.text(answer.reached),
        "year": goal.year,
        "lever": lambda: tr(lever.name),
    }
    return answer.scenario.model_copy(
        update={
            "id": unique_id(f"goal {goal.area} {goal.lever}", {own.id for own in project.scenarios}, "goal"),
            "name": phrase("Goal: {area}, {value} in {year}", **fields),
            "description": phrase(
                "“{start}”, with the lever “{lever}” set so that “{indicator}” is {value} in {area} in {year}.",
                start=answer.start.name,
                **fields,
            ),
            "colour": max(own.colour for own in project.scenarios) + 1,
        }
    )
