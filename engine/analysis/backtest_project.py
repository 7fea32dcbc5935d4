"""The backtest of any project, from the history that its baseline holds."""

from dataclasses import fields, replace

import numpy as np

from engine.analysis.backtest import Backtest, Trial, compare, tested_years
from engine.arrays import STEP, Array, Indices, complete_years, people
from engine.baseline.baseline import Baseline
from engine.baseline.edits import edits_between
from engine.baseline.history import History
from engine.baseline.municipal import Municipal
from engine.baseline.provenance import span
from engine.calibration.calibrate import calibrate
from engine.errors import InputError
from engine.language import Wording, phrase, tr
from engine.progress import Progress, part_of, unwatched
from engine.project import Project


def origins(baseline: Baseline) -> range:
    """Return the years with enough history before them to calibrate on, and a whole step after."""
    history, years = baseline.history, baseline.history_years
    jobs = complete_years(history.jobs)
    has_a_step = np.concatenate([np.zeros(STEP, bool), jobs[STEP:] & jobs[:-STEP]])
    needs = (has_a_step, complete_years(history.deaths), complete_years(history.births), complete_years(history.gdp))
    first = max(int(need.argmax()) if need.any() else len(years) for need in needs)
    return range(years[0] + first, baseline.base_year - STEP + 1)


def too_short_message(baseline: Baseline) -> str:
    return tr(
        "The history is too short to test the model. Import population, births, deaths, employment by industry "
        "and GDP for every region from {year} or earlier: five years to learn from, and five to compare with.",
        year=baseline.base_year - 2 * STEP,
    )


def backtest_project(project: Project, origin: int, horizon: int, progress: Progress = unwatched) -> Backtest:
    """Refit the project's methods on its history up to `origin`, and compare with the years after."""
    baseline = project.calibrated
    if not (possible := origins(baseline)):
        raise InputError(too_short_message(baseline))
    years = tested_years(origin, horizon, baseline.base_year)
    if origin not in possible:
        raise InputError(
            tr(
                "There is too little history before {origin} to project from it. Choose an origin in {years}.",
                origin=origin,
                years=span(possible[0], possible[-1]),
            )
        )
    history, municipal = baseline.history, baseline.municipal
    at = [baseline.history_years.index(year) for year in years]
    past = slice(0, at[0] + 1)
    tested = np.flatnonzero(np.isfinite(people(municipal.past_population[at[0]])))
    then = calibrate(
        origin,
        baseline.nuts_version,
        baseline.regions,
        History(*(getattr(history, field.name)[past] for field in fields(history))),
        _municipal_then(municipal, past, tested),
        baseline.employment,
        baseline.economy,
        methods=baseline.methods,
        progress=part_of(progress, 0, 2),
    )
    jobs = history.jobs[at] @ baseline.economy.groups_primary_and_other
    has_jobs = bool(np.isfinite(jobs).all())
    backtest = compare(then, history.comparable[at], municipal.comparable[at][:, tested], jobs if has_jobs else None)
    progress(1)

    def among_all(values: Array) -> Array:
        every = np.full((len(years), *municipal.population.shape), np.nan)
        every[:, tested] = values
        return every

    local = backtest.municipalities
    return replace(
        backtest,
        municipalities=Trial(among_all(local.outcome), {name: among_all(own) for name, own in local.forecasts.items()}),
        caveats=_caveats(project, then, has_jobs),
    )


def _municipal_then(municipal: Municipal, past: slice, kept: Indices) -> Municipal:
    series = (municipal.past_population, municipal.revision, municipal.deaths, municipal.births)
    return Municipal(
        tuple(municipal.places[index] for index in kept),
        municipal.population[kept],
        municipal.cohort_ratios[kept],
        municipal.lasting_ratios[kept],
        municipal.mortality_ratios[kept],
        *(own[past, kept] for own in series),
    )


def _caveats(project: Project, then: Baseline, has_jobs: bool) -> tuple[Wording, ...]:
    """Say what a project, unlike a data folder, cannot keep out of the test."""
    origin, table_year = then.base_year, then.economy.table_year
    caveats: list[Wording] = [
        phrase(
            "The test uses the project's employment rates by age and centres of regions, which are from after "
            "{origin}. Past figures are as published today, not as they were known then.",
            origin=origin,
        )
    ]
    if table_year > origin:
        caveats.append(
            phrase(
                "The input-output table is of {year}, after the origin, because the project holds no earlier one.",
                year=table_year,
            )
        )
    if then.history.revision.any():
        caveats.append(phrase("Breaks in the population series were spliced with the help of later years."))
    if not has_jobs:
        caveats.append(phrase("Jobs are not known for every year of the test, so there is no run with observed jobs."))
    elif any(note.topic == "reapportioned" for note in project.notes):
        caveats.append(
            phrase(
                "Jobs published for other regions were shared out by each year's population. That flatters the "
                "run with observed jobs, but not the forecast."
            )
        )
    if edits_between(project.calibrated, project.baseline):
        caveats.append(phrase("Your edits to the base year are not part of the test."))
    return tuple(caveats)
