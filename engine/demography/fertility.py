"""Births per woman and year, by mother's age from 15-19 to 45-49."""

import numpy as np

from engine.arrays import AGE, STEP, Array, ratio
from engine.demography.trends import Trend, fit_trend

TREND_YEARS = 15
LEVEL_YEARS = 3
# However long a trend runs, an age's rate stays within this factor of its base-year value...
AGE_RATE_BOUND = 2.0
# ...and total fertility within this one.
TOTAL_BOUND = 1.15


def total_fertility(rates: Array) -> Array:
    return np.asarray(STEP * rates.sum(axis=AGE))


def births_by_age(births: Array, women: Array, schedule: Array) -> Array:
    """Split births (...) by scaling a `schedule` of rates to the `women`, both (..., mother's age)."""
    expected = women * schedule
    return np.asarray(expected * ratio(births, expected.sum(axis=AGE))[..., np.newaxis])


def fertility_trend(years: Array, births: Array, women: Array) -> Trend:
    """Fit each region and age of (year, region, mother's age); `years` count from the base year."""
    kept = years > years[-1] - TREND_YEARS
    fitted = fit_trend(years[kept], births[kept], women[kept])
    # Starting from the latest years, not from the fitted line, avoids a jump at the base year.
    change = np.exp(fitted.log_change(years[-LEVEL_YEARS:]))
    level = ratio(births[-LEVEL_YEARS:].sum(axis=0), (women[-LEVEL_YEARS:] * change).sum(axis=0))
    return Trend(level, fitted.slope, fitted.form)


def fertility_rates(trend: Trend, years: Array) -> Array:
    """Return (year, region, mother's age) rates that follow the trend and level off at its bounds."""
    rates = trend.level * _levelling_off(trend.log_change(years), AGE_RATE_BOUND)
    growth = ratio(total_fertility(rates), total_fertility(trend.level), 1.0)
    return np.asarray(rates * (_levelling_off(np.log(growth), TOTAL_BOUND) / growth)[..., np.newaxis])


def _levelling_off(log_change: Array, bound: float) -> Array:
    """Return exp(log_change) for small changes, approaching `bound` or its inverse for large ones."""
    return np.asarray(bound ** np.tanh(log_change / np.log(bound)))
