"""A cohort's earlier migration, which explains its return."""

from collections.abc import Sequence

import numpy as np

from engine.arrays import REGION, STEP, Array, ratio

LAGS = (10, 20, 30)
STEPS_REMEMBERED = LAGS[-1] // STEP


def relative_rates(migrants: Array, closed: Array) -> Array:
    """Return net migration rates (..., region, sex, age) less the country's, within -1 and 1."""
    national = ratio(migrants.sum(axis=REGION, keepdims=True), closed.sum(axis=REGION, keepdims=True))
    return np.clip(np.where(closed > 0, ratio(migrants, closed) - national, 0), -1, 1)


def cohort_lags(earlier: Sequence[Array]) -> Array:
    """Return (..., region, sex, age, lag): the rate of each age group's cohort, each lag ago.

    `earlier` holds the relative rates of the STEPS_REMEMBERED steps before, the latest first.
    The step in which a cohort was born does not count.
    """
    lagged = np.zeros((*np.broadcast_shapes(*(rates.shape for rates in earlier)), len(LAGS)))
    for index, years in enumerate(LAGS):
        groups = years // STEP
        lagged[..., groups + 1 :, index] = earlier[groups - 1][..., 1:-groups]
    return lagged
