"""The backtest of a data folder, calibrated with nothing from after the origin."""

from dataclasses import replace

import numpy as np

from engine.analysis.backtest import Backtest, compare, projected, tested_years
from engine.analysis.backtest_parishes import from_base_year
from engine.arrays import STEP, Array, people, ratio
from engine.baseline.baseline import Baseline
from engine.calibration.build import build_project, population_series
from engine.calibration.geography import Geography
from engine.calibration.observed import Observed
from engine.calibration.parish_census import parishes_from
from engine.calibration.regional_accounts import regional_jobs
from engine.progress import Progress, part_of, unwatched
from engine.project import standard_scenarios


def backtest_folder(
    observed: Observed, version: str, origin: int, horizon: int, progress: Progress = unwatched
) -> Backtest:
    last = max(observed.population.local.years, default=origin + horizon)
    tested_years(origin, horizon, last)
    baseline = build_project(observed, version, origin, part_of(progress, 0, 2)).baseline
    backtest = backtest_baseline(observed, baseline, horizon)
    progress(1)
    return backtest


def backtest_baseline(observed: Observed, baseline: Baseline, horizon: int) -> Backtest:
    """Test a baseline that was built from this folder against the folder's later years."""
    known = observed.population.local.years
    years = tested_years(baseline.base_year, horizon, known[-1])
    observed.population.require_every(known[0], known[-1])
    geography = Geography(observed.municipalities, baseline.nuts_version)
    _, spliced = population_series(observed, known, geography, [])
    municipal = spliced[[known.index(year) for year in years]]
    jobs = _published_jobs(observed.until(years[-1]), baseline, years, geography)
    backtest = compare(baseline, geography.by_region(municipal), municipal, jobs)
    if not observed.parishes:
        return backtest
    later = parishes_from(observed.parishes, replace(baseline, base_year=years[-1]))
    return replace(backtest, parishes=from_base_year(baseline, later, years[-1]))


def _published_jobs(
    observed: Observed, baseline: Baseline, years: tuple[int, ...], geography: Geography
) -> Array | None:
    """Return (year, region, primary and other), or None if a year's jobs are not published.

    Jobs published for other regions are shared by workers. Those that later lived in each place
    would give the outcome away, so the workers are the constant-lever forecast's.
    """
    _, forecast = projected(baseline, standard_scenarios(years[-1])[0])
    workers = people(forecast * baseline.employment.rates[baseline.nest.region[: baseline.nest.count]])
    every_year = range(baseline.history_years[0], years[-1] + 1)
    step = np.maximum(np.array(every_year) - years[0], 0) // STEP
    economy = baseline.economy
    by_group = regional_jobs(observed, every_year, economy.groups, workers[step], geography, [])
    jobs = by_group[[every_year.index(year) for year in years]] @ economy.groups_primary_and_other
    if np.isnan(jobs).any():
        return None
    return np.asarray(economy.jobs @ economy.primary_and_other * ratio(jobs, jobs[0], 1.0))
