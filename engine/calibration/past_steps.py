"""Every five-year step that the history holds, measured as the projection would see it."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from engine.arrays import STEP, Array, Indices, complete_years, people, ratio
from engine.baseline.baseline import Baseline
from engine.baseline.history import History, completed_deaths
from engine.demography.trends import Trend
from engine.economy.labour import workers
from engine.economy.national import Economy
from engine.economy.shortage import fit_following, relative_growth
from engine.migration.forward import closed_population, job_gaps
from engine.migration.lags import STEPS_REMEMBERED, cohort_lags, relative_rates
from engine.migration.potential import relative_gdp_per_head, relative_potential
from engine.migration.regression import ASSUMED_FOLLOWING, REGIONS_FOR_CONTROLS, regressors


@dataclass(frozen=True, eq=False)
class PastSteps:
    """Overlapping steps, one ending in each year from the history's sixth to the base year."""

    closed: Array  # (step, region, sex, age)
    migrants: Array  # (step, region, sex, age)
    terms: Array  # (step, region, term); NaN where jobs were not observed
    open_gaps: Array  # (step, region, primary and other): the job gaps that were left after migration
    job_growth: Array  # (step, region), as a logarithm and over the country's; NaN where jobs were not observed
    workforce_growth: Array  # (step, region), the same of the closed population's workers

    @property
    def jobs_following(self) -> Array:
        """(region): how far jobs have grown where the closed workforce did, pooled over all regions."""
        known, regions = complete_years(self.job_growth), self.job_growth.shape[1]
        if regions < REGIONS_FOR_CONTROLS:
            return np.full(regions, ASSUMED_FOLLOWING)
        return np.full(regions, fit_following(self.job_growth[known], self.workforce_growth[known]))

    @property
    def rates(self) -> Array:
        return ratio(self.migrants, self.closed)

    @cached_property
    def _relative_rates(self) -> Array:
        """With steps of zeros in front, for the years that the history does not reach."""
        rates = relative_rates(self.migrants, self.closed)
        rates[..., 0] = 0
        return np.concatenate([np.zeros((STEP * STEPS_REMEMBERED, *rates.shape[1:])), rates])

    @property
    def lagged(self) -> Array:
        """(step, region, sex, age, lag): each cohort's earlier migration, zero where it is unknown."""
        return cohort_lags(
            [self._relative_rates[STEP * back :][: len(self.closed)] for back in reversed(range(STEPS_REMEMBERED))]
        )

    @property
    def recent_rates(self) -> Array:
        """The relative rates of the steps that end in the base year, five years before it, and so on."""
        return self._relative_rates[::-STEP][:STEPS_REMEMBERED]

    @property
    def window_steps(self) -> Indices:
        """(2, window): the first and the second step of each ten-year window whose jobs are known.

        Migration answers jobs with a delay, so ten years show the link better than five. A history
        too short for that gives each step twice.
        """
        known = np.flatnonzero(complete_years(self.terms))
        second = known[np.isin(known - STEP, known)]
        return np.stack([second - STEP, second] if len(second) else [known, known])

    def in_windows(self, by_step: Array) -> Array:
        """Return the mean of each window's two steps."""
        return np.asarray(by_step[self.window_steps].mean(axis=0))

    def windows(self) -> tuple[Array, Array]:
        """Return the rates and the terms that the regression is fitted on."""
        return self.in_windows(self.rates), self.in_windows(self.terms)

    def lagged_windows(self) -> Array:
        """Return `lagged` by window. A lag counts only where it reaches both of the window's steps."""
        lagged = self.lagged
        return np.asarray(self.in_windows(lagged) * lagged[self.window_steps[0]].any(axis=(1, 2, 3), keepdims=True))


def steps_of(baseline: Baseline) -> PastSteps:
    return past_steps(
        baseline.history, baseline.mortality, baseline.employment.rates, baseline.economy, baseline.kilometres
    )


def past_steps(history: History, mortality: Trend, rates: Array, economy: Economy, kilometres: Array) -> PastSteps:
    population = history.comparable
    opening = population[:-STEP]
    death_rates = ratio(_in_steps(completed_deaths(history, mortality)), _in_steps(history.exposure))
    # Unknown births leave children under five out; the regressions start at 15.
    closed = closed_population(opening, death_rates, _in_steps(np.nan_to_num(history.births).sum(axis=-1)))

    jobs = history.jobs @ economy.groups_primary_and_other

    def gaps(closing: Array) -> Array:
        held = jobs[:-STEP].sum(axis=-1) * ratio(workers(closing, rates), workers(opening, rates))
        return job_gaps(jobs[STEP:], held, jobs[:-STEP])

    terms = regressors(
        gaps(closed),
        relative_gdp_per_head(completed_gdp(history)[:-STEP], people(opening)),
        relative_potential(people(opening), kilometres),
    )
    total = jobs.sum(axis=-1)
    return PastSteps(
        closed,
        population[STEP:] - closed,
        terms,
        gaps(population[STEP:]),
        np.where(np.isnan(total[:-STEP] + total[STEP:]), np.nan, relative_growth(total[:-STEP], total[STEP:])),
        relative_growth(workers(opening, rates), workers(closed, rates)),
    )


def completed_gdp(history: History) -> Array:
    """Return GDP, giving unobserved years the GDP per job of the nearest observed one."""
    jobs = nearest_known(history.jobs.sum(axis=-1))
    return np.where(np.isnan(history.gdp), jobs * nearest_known(ratio(history.gdp, jobs)), history.gdp)


def nearest_known(by_year: Array) -> Array:
    """Replace each year of (year, ...) that has a gap with the nearest complete year."""
    known = np.flatnonzero(complete_years(by_year))
    return np.asarray(by_year[known[np.abs(np.subtract.outer(np.arange(len(by_year)), known)).argmin(axis=1)]])


def _in_steps(yearly: Array) -> Array:
    """Sum the five years that end in each year from the sixth."""
    running = np.cumsum(yearly, axis=0)
    return np.asarray(running[STEP:] - running[:-STEP])
