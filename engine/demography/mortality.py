"""Death rates: their trend, and scaling them to a life expectancy."""

from collections.abc import Sequence

import numpy as np

from engine.arrays import AGE, REGION, Array, ratio, shrunk_ratio
from engine.demography.life_table import life_expectancy
from engine.demography.trends import FORMS, Trend, fit_trend

TREND_YEARS = 20
LEVEL_YEARS = 5
RATIO_YEARS = 10
# A region's own ratio counts for half once it rests on this many expected deaths.
SHRINKAGE_DEATHS = 100.0
FASTEST_DECLINE = -0.04
HIGHEST_RATE = 2.0
# Progress slows, so that all of the future brings what this many years at today's pace would.
# Undamped, the trends of some base years would have women live to 120 by 2100.
YEARS_OF_PROGRESS = 40.0
_SECANT_ROUNDS = 40


def pooled_mortality(years: Array, deaths: Array, exposure: Array) -> Trend:
    """Return a national log-linear trend times each region's ratio to it, shrunk toward 1.

    `deaths` and `exposure` are (year, region, sex, age); `years` count from the base year.
    The ratio at each age is shrunk toward the region's ratio at all ages, and that toward 1.
    """
    national = _national_trend(years, deaths.sum(axis=REGION), exposure.sum(axis=REGION))
    observed = deaths[-RATIO_YEARS:].sum(axis=0)
    expected = (exposure * national.at(years)[:, np.newaxis])[-RATIO_YEARS:].sum(axis=0)
    # Only differences between regions are wanted here: the national level is already set.
    expected = expected * ratio(observed.sum(axis=REGION), expected.sum(axis=REGION), 1.0)
    all_ages = shrunk_ratio(
        observed.sum(axis=AGE, keepdims=True), expected.sum(axis=AGE, keepdims=True), SHRINKAGE_DEATHS
    )
    regional = all_ages * shrunk_ratio(observed, expected * all_ages, SHRINKAGE_DEATHS)
    everywhere = np.ones_like(regional)
    return Trend(national.level * regional, national.slope * everywhere, national.form * everywhere)


def regional_mortality(years: Array, deaths: Array, exposure: Array, forms: Sequence[str] = FORMS) -> Trend:
    """Return trends fitted cell by cell (region, sex, age), each in the best of `forms`.

    A group with no death in any year has nothing to fit, and takes the pooled trend.
    """
    pooled = pooled_mortality(years, deaths, exposure)
    kept = years > years[-1] - TREND_YEARS
    years, deaths, exposure = years[kept], deaths[kept], exposure[kept]
    shape = _bounded(fit_trend(years, deaths, exposure, forms))
    level = np.minimum(ratio(deaths.sum(axis=0), (exposure * shape.at(years)).sum(axis=0)), HIGHEST_RATE)
    pairs = ((level, pooled.level), (shape.slope, pooled.slope), (shape.form, pooled.form))
    return Trend(*(np.where(level > 0, own, otherwise) for own, otherwise in pairs))


def death_rates(trend: Trend, years: Array) -> Array:
    """Return (year, region, sex, age) rates, `years` after the base year."""
    ahead = np.where(years > 0, YEARS_OF_PROGRESS * np.tanh(years / YEARS_OF_PROGRESS), years)
    return np.minimum(trend.at(ahead), HIGHEST_RATE)


def scale_for_life_expectancy(rates: Array, wanted: Array) -> Array:
    """Return the factor (...) on rates (..., age) that gives `wanted` life expectancy at birth.

    Secant method on the factor's logarithm, to 1e-9 years. Where no factor reaches the wish,
    the last one tried comes back, so callers check the result.
    """

    def miss(log_factor: Array) -> Array:
        return life_expectancy(rates * np.exp(log_factor)[..., np.newaxis]) - wanted

    before, now = np.zeros(rates.shape[:-1]), np.full(rates.shape[:-1], -0.1)
    missed_before = miss(before)
    for _ in range(_SECANT_ROUNDS):
        missed = miss(now)
        if np.abs(missed).max() < 1e-9:
            break
        change = np.clip(ratio(missed * (before - now), missed - missed_before), -1, 1)
        before, missed_before, now = now, missed, now + change
    return np.asarray(np.exp(now))


def _national_trend(years: Array, deaths: Array, exposure: Array) -> Trend:
    kept = years > years[-1] - TREND_YEARS
    shape = _bounded(fit_trend(years[kept], deaths[kept], exposure[kept], forms=["exponential"]))
    # Starting from the latest years, not from the fitted line, avoids a jump at the base year.
    level = ratio(deaths[-LEVEL_YEARS:].sum(axis=0), (exposure * shape.at(years))[-LEVEL_YEARS:].sum(axis=0))
    return Trend(level, shape.slope, shape.form)


def _bounded(fitted: Trend) -> Trend:
    """Return a trend's shape alone. A rise, or a very steep fall, is not carried into the next century."""
    return Trend(np.ones_like(fitted.level), np.clip(fitted.slope, FASTEST_DECLINE, 0), fitted.form)
