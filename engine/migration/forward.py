"""The forward method: past net migration is the observed population less the closed one."""

import numpy as np

from engine.arrays import Array, ratio
from engine.demography.cohorts import SEX_SHARES_AT_BIRTH, aged, survival


def closed_population(opening: Array, death_rates: Array, births: Array) -> Array:
    """Return who would be there five years on with no migration, given the step's births (..., region)."""
    ratios = survival(death_rates)
    closed = aged(opening, ratios)
    closed[..., 0] = births[..., np.newaxis] * SEX_SHARES_AT_BIRTH * ratios.births
    return closed


def job_gaps(economic: Array, demographic: Array, opening_jobs: Array) -> Array:
    """Return (Ee - Ed) / Ed as (..., region, 2), split into primary and other industries.

    `economic` and `opening_jobs` are (..., region, 2). Demographic employment (..., region) is
    split between the two as the opening jobs were.
    """
    supply = demographic[..., np.newaxis]
    split = ratio(opening_jobs, opening_jobs.sum(axis=-1, keepdims=True), 0.5)
    return ratio(economic - supply * split, supply)
