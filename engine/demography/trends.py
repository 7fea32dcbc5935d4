"""Rates that change over time in one of several functional forms."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from engine.arrays import Array, ratio

FORMS = ("constant", "exponential", "power", "hyperbolic")
# The curved forms count time from this many years before the base year, ahead of any fitted year.
TIME_ORIGIN = 30.0
# A yearly change beyond a few times this is taken for noise; it only binds where events are few.
SLOPE_PRIOR_SD = 0.03
NEWTON_ROUNDS = 25


@dataclass(frozen=True, eq=False)
class Trend:
    """rate(h) = level x exp(slope x shape(h)), h years after the base year.

    The three arrays have one shape; `form` indexes FORMS. In every form but the constant one,
    `slope` is the relative yearly change in the base year.
    """

    level: Array
    slope: Array
    form: Array

    def log_change(self, years: Array) -> Array:
        """Return log(rate / level) as (year, *shape)."""
        return np.asarray(self.slope * _shapes(years)[:, self.form.astype(int)])

    def at(self, years: Array) -> Array:
        return self.level * np.exp(self.log_change(years))


def fit_trend(years: Array, events: Array, exposure: Array, forms: Sequence[str] = FORMS) -> Trend:
    """Fit each cell of (year, *shape) by Poisson regression on time, keeping its best form.

    `years` count from the base year. Best is the lowest deviance, with a slope charged log(n)
    times the dispersion (a quasi-likelihood BIC). Years without events need no special care.
    """
    fits = [_fit_form(FORMS.index(form), years, events, exposure) for form in forms]
    deviances = np.array([poisson_deviance(events, exposure * fit.at(years)).sum(axis=0) for fit in fits])
    dispersion = np.maximum(deviances.min(axis=0) / max(len(years) - 2, 1), 1)
    charges = np.array([(form != "constant") * np.log(len(years)) * dispersion for form in forms])
    best = (deviances + charges).argmin(axis=0)
    return Trend(
        np.choose(best, [fit.level for fit in fits]),
        np.choose(best, [fit.slope for fit in fits]),
        np.choose(best, [fit.form for fit in fits]),
    )


def poisson_deviance(events: Array, expected: Array) -> Array:
    log_ratio = np.log(np.where(events > 0, ratio(events, expected, 1.0), 1.0))
    return np.asarray(2 * (events * log_ratio - events + expected))


def _shapes(years: Array) -> Array:
    """Return (year, form)."""
    elapsed = 1 + np.maximum(years / TIME_ORIGIN, -0.9)
    return np.stack([0 * years, years, TIME_ORIGIN * np.log(elapsed), TIME_ORIGIN * (1 - 1 / elapsed)], axis=1)


def _fit_form(form: int, years: Array, events: Array, exposure: Array) -> Trend:
    """Newton's method on the slope, with the level profiled out."""
    time = _shapes(years)[:, form].reshape(-1, *[1] * (events.ndim - 1))
    total = events.sum(axis=0)
    slope = np.zeros_like(total)
    for _ in range(NEWTON_ROUNDS if form else 0):
        weights = exposure * np.exp(slope * time)
        weights = ratio(weights, weights.sum(axis=0))
        mean = (weights * time).sum(axis=0)
        score = (events * (time - mean)).sum(axis=0) - slope / SLOPE_PRIOR_SD**2
        information = total * (weights * (time - mean) ** 2).sum(axis=0) + 1 / SLOPE_PRIOR_SD**2
        slope = slope + np.clip(score / information, -0.02, 0.02)
    level = ratio(total, (exposure * np.exp(slope * time)).sum(axis=0))
    return Trend(level, slope, np.full_like(level, form))
