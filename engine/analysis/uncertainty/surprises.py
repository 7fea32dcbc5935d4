"""What the model would not have foreseen in each five-year step of the history.

Steps overlap: one ends in each year from the history's sixth. A surprise that is not known is NaN.
"""

from dataclasses import dataclass

import numpy as np

from engine.arrays import (
    CHILDREN,
    ELDERLY,
    FEMALE,
    MOTHERS,
    SEX,
    STEP,
    WORKING_AGES,
    Array,
    complete_years,
    people,
    per_cell,
    ratio,
)
from engine.baseline.baseline import Baseline
from engine.baseline.municipal import PERSISTENCE
from engine.calibration.known_faults import PANDEMIC_YEARS
from engine.calibration.past_steps import PastSteps
from engine.demography.cohorts import moved_up
from engine.migration.movers import between_regions, children_per_woman, with_children
from engine.migration.regression import APPEAL_KEPT, DELAYED, JOB_TERMS
from engine.project import standard_scenarios
from engine.projection.demand import PER_ELDERLY
from engine.projection.regions import Projection

AGE_BANDS = (CHILDREN, WORKING_AGES, ELDERLY)
# A rate is read over this many years, so that one year's luck is not taken for a lasting change.
_POOLED_YEARS = 3


@dataclass(frozen=True, eq=False)
class Surprises:
    """Arrays are (step, area). `pairs` are the surprises of two steps in a row, as one projection would meet them."""

    values: Array
    pairs: tuple[Array, Array]
    sizes: Array  # the people of each area

    @property
    def national(self) -> "Surprises":
        """The mean over the country's people, as one area too large for chance to matter."""
        first, second = map(self._mean, self.pairs)
        return Surprises(self._mean(self.values), (first, second), np.full_like(first, np.inf))

    @property
    def own(self) -> "Surprises":
        """Each area's difference from the mean. A lone area says nothing of how areas differ."""
        known = 1.0 if self.values.shape[1] > 1 else np.nan
        values, first, second = (known * (own - self._mean(own)) for own in (self.values, *self.pairs))
        return Surprises(values, (first, second), self.sizes)

    def _mean(self, values: Array) -> Array:
        weights = np.where(np.isfinite(values), self.sizes, 0)
        return ratio((np.nan_to_num(values) * weights).sum(axis=1), weights.sum(axis=1), np.nan)[:, np.newaxis]


def in_bands(population: Array) -> Array:
    """Sum (..., sex, age) to (..., band): children, people of working age, and the elderly."""
    by_age = population.sum(axis=SEX)
    return np.add.reduceat(by_age, [band.start for band in AGE_BANDS], axis=-1)


def fertility_surprises(baseline: Baseline) -> Surprises:
    """The change in the logarithm of total fertility. Its trend is bounded, so no change counts as foreseen."""
    history = baseline.history
    rates = ratio(_pooled(history.births), _pooled(history.exposure[..., FEMALE, MOTHERS]))
    return _regional(baseline, _log_change(rates.sum(axis=-1)))


def mortality_surprises(baseline: Baseline) -> Surprises:
    """The change in the logarithm of deaths over those that the fitted trend expects."""
    history, years = baseline.history, np.array(baseline.history_years)
    deaths = np.where(np.isin(years, PANDEMIC_YEARS)[:, np.newaxis], np.nan, people(history.deaths))
    expected = people(baseline.mortality.at((years - baseline.base_year).astype(float)) * history.exposure)
    return _regional(baseline, _log_change(ratio(_pooled(deaths), _pooled(expected))))


def demand_surprises(baseline: Baseline) -> Surprises:
    """The change in the logarithm of jobs. Constant levers foresee only those that more elderly people bring."""
    history = baseline.history
    constant, _ = standard_scenarios(baseline.base_year + STEP)
    per_elderly = Projection(baseline, constant).jobs_per_driver[0, :, PER_ELDERLY].sum(axis=-1)
    jobs, elderly = history.jobs.sum(axis=-1), people(history.comparable[..., ELDERLY])
    foreseen = jobs[:-STEP] + per_elderly * (elderly[STEP:] - elderly[:-STEP])
    return _regional(baseline, _log(ratio(jobs[STEP:], foreseen)))


def migration_residuals(baseline: Baseline, steps: PastSteps) -> Array:
    """Return net migration rates (step, region, sex, age) beyond the regression's, given the jobs that there were.

    Children's are beyond those who would have come with the women who moved.
    """
    job_terms, other_terms = np.zeros_like(steps.terms), steps.terms.copy()
    left_open = np.nan_to_num(_shifted(steps.open_gaps, STEP))
    job_terms[..., JOB_TERMS] = (1 - DELAYED) * steps.terms[..., JOB_TERMS] + DELAYED * left_open
    other_terms[..., JOB_TERMS] = 0
    other = between_regions(baseline.migration.rates(other_terms), steps.closed)
    residuals = steps.rates - baseline.migration.rates(job_terms) - other
    with_mothers = with_children(steps.migrants, children_per_woman(baseline.fertility.level))
    births_known = np.isfinite(_pooled(baseline.history.births.sum(axis=-1), STEP)[STEP:])
    alone = np.where(per_cell(births_known), ratio(steps.migrants - with_mothers, steps.closed), np.nan)
    residuals[..., CHILDREN] = alone[..., CHILDREN]
    return np.asarray(residuals)


def _beyond_appeal(residuals: Array, closed: Array, span: int = STEP) -> Array:
    """Take regions' lasting appeal off the residuals.

    The fitted appeal comes from these very residuals, and would hide them. So each step gets the
    appeal shown by the steps that share no year with the `span` years that end with it.
    """
    known = complete_years(residuals)
    later_by = -np.subtract.outer(*[np.arange(len(residuals))] * 2)
    others = ((later_by >= STEP) | (later_by <= -span)) & known
    weights = ratio(others, others.sum(axis=1, keepdims=True), np.nan)
    return residuals - between_regions(APPEAL_KEPT * np.tensordot(weights, np.nan_to_num(residuals), axes=1), closed)


def migration_surprises(baseline: Baseline, residuals: Array, closed: Array, ages: slice) -> Surprises:
    """Unexplained net migrants of some ages, for each person of those ages."""

    def overall(rates: Array, among: Array) -> Array:
        return ratio(people((rates * among)[..., ages]), people(among[..., ages]), np.nan)

    if ages == CHILDREN:
        return _regional(baseline, overall(residuals, closed))
    residuals = np.where(np.arange(residuals.shape[-1]) < CHILDREN.stop, 0, residuals)
    # A projection keeps one appeal through all its steps, so a pair of steps is judged with one too.
    second = _beyond_appeal(residuals, closed, 2 * STEP)
    first = second + _shifted(residuals, STEP) - residuals
    pairs = overall(first, _shifted(closed, STEP)), overall(second, closed)
    return _regional(baseline, overall(_beyond_appeal(residuals, closed), closed), pairs)


def municipal_surprises(baseline: Baseline) -> list[Surprises]:
    """For each band of ages: the logarithm of a municipality's growth over its region's, less what was foreseen.

    What the model foresees is taken as a fading part of the last step's difference.
    """
    region = baseline.nest.region[: baseline.nest.count]
    own, regional = baseline.municipal.comparable, baseline.history.comparable[:, region]
    expected = moved_up(own[:-STEP]) * ratio(regional[STEP:], moved_up(regional[:-STEP]))
    # Children under five are expected to keep their ratio to the share of the region's mothers.
    mothers = ratio(own[..., FEMALE, MOTHERS].sum(axis=-1), regional[..., FEMALE, MOTHERS].sum(axis=-1))
    expected_mothers = ratio(expected[..., FEMALE, MOTHERS].sum(axis=-1), regional[STEP:, :, FEMALE, MOTHERS].sum(-1))
    newborn_share = ratio(own[:-STEP, ..., 0].sum(axis=-1), regional[:-STEP, ..., 0].sum(axis=-1))
    newborn_share *= ratio(expected_mothers, mothers[:-STEP])
    expected[..., 0] = newborn_share[..., np.newaxis] * regional[STEP:, ..., 0]

    difference = _log(ratio(in_bands(own[STEP:]), in_bands(expected)))
    before = _shifted(difference, STEP)
    first = difference - PERSISTENCE * before
    second = _shifted(difference, -STEP) - PERSISTENCE**2 * before
    sizes = people(own[STEP:])
    return [
        Surprises(own, (own, then), sizes)
        for own, then in zip(*np.moveaxis(np.array([first, second]), -1, 1), strict=True)
    ]


def _regional(baseline: Baseline, values: Array, pairs: tuple[Array, Array] | None = None) -> Surprises:
    return Surprises(values, pairs or (_shifted(values, STEP), values), people(baseline.history.comparable[STEP:]))


def _shifted(by_year: Array, years: int) -> Array:
    """Return what each position of (year, ...) held `years` earlier."""
    unknown = np.full((abs(years), *by_year.shape[1:]), np.nan)
    start = abs(years) - years
    return np.concatenate([unknown, by_year, unknown])[start : start + len(by_year)]


def _pooled(by_year: Array, years: int = _POOLED_YEARS) -> Array:
    return np.asarray(np.sum([_shifted(by_year, back) for back in range(years)], axis=0))


def _log(values: Array) -> Array:
    return np.log(np.where(values > 0, values, np.nan))


def _log_change(by_year: Array) -> Array:
    logarithm = _log(by_year)
    return np.asarray(logarithm[STEP:] - logarithm[:-STEP])
