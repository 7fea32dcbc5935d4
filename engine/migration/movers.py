"""Who moves: the age pattern of migrants, their children, and how many it takes to reach a total."""

import numpy as np

from engine.arrays import (
    AGES,
    CHILDREN,
    FEMALE,
    MOTHERS,
    REGION,
    STEP,
    WORKING_AGES,
    Array,
    people,
    per_cell,
    ratio,
)
from engine.demography.cohorts import SEX_SHARES_AT_BIRTH
from engine.migration.regression import JOB_TERMS, MigrationModel


def children_per_woman(fertility: Array) -> Array:
    """Return children under 15 (..., child's age, woman's age) at `fertility` (..., mother's age).

    A child k groups old was born when its mother was k or k + 1 groups younger than now.
    """
    by_age = np.zeros((*fertility.shape[:-1], len(AGES)))
    by_age[..., MOTHERS] = fertility
    earlier = [np.roll(by_age, groups, axis=-1) for groups in range(CHILDREN.stop + 1)]
    return STEP / 2 * np.stack([earlier[k] + earlier[k + 1] for k in range(CHILDREN.stop)], axis=-2)


def with_children(adults: Array, per_woman: Array) -> Array:
    """Return migrants (..., sex, age) whose children under 15 move with their mothers."""
    children = (per_woman @ adults[..., FEMALE, :, np.newaxis])[..., np.newaxis, :, 0]
    migrants = adults.copy()
    migrants[..., CHILDREN] = children * SEX_SHARES_AT_BIRTH[:, np.newaxis]
    return migrants


def between_regions(rates: Array, closed: Array) -> Array:
    """Return net migration rates that sum to zero over the country, at working ages and in the open group."""
    national = ratio((rates * closed).sum(axis=REGION, keepdims=True), closed.sum(axis=REGION, keepdims=True))
    relative = rates.copy()
    # Left as fitted, these would repeat the national immigration of the fitted years for ever.
    relative[..., WORKING_AGES] -= national[..., WORKING_AGES]
    # In the open group, the national part is the error of the estimates, not people arriving.
    relative[..., -1] -= national[..., -1]
    return relative


def job_response(model: MigrationModel, jobs: Array, employment_rates: Array) -> Array:
    """Return how readily each sex and age moves for work, given national `jobs` (primary, other).

    Both sexes get their mean: men answer jobs first, but a lasting flow brings their partners too.
    Where the regression found no response at all, people move in proportion to how many work.
    """
    by_jobs = model.coefficients[..., JOB_TERMS] @ ratio(jobs, jobs.sum(), 0.5)
    response = np.zeros_like(by_jobs)
    for candidate in (by_jobs, employment_rates.mean(axis=REGION), np.ones_like(by_jobs)):
        response[:, WORKING_AGES] = candidate[:, WORKING_AGES].mean(axis=0)
        if response.any():
            break
    return response


def working_movers(response: Array, closed: Array) -> Array:
    """Return adult migrants (..., region, sex, age) in proportion to response and residents.

    A region with nobody of those ages can still receive people, in the response's own pattern.
    """
    movers = response * closed
    return np.where(per_cell(people(movers)) > 0, movers, response)


def shifted_to(total: Array, population: Array, pattern: Array, weights: Array | float = 1.0) -> Array:
    """Add or remove people in `pattern` until the weighted sum over sex and age is `total` (...).

    A cohort that runs out stays at zero and the others make up for it. The sum is convex and
    piecewise linear in the number moved, so Newton's method ends within one round for each cohort.
    Where even emptying every cohort of the pattern is not enough, that is what comes back.
    """
    shifted = population
    moved = np.zeros_like(total)
    slope = people(pattern * weights)
    for _ in range(population.shape[-1] * population.shape[-2]):
        change = ratio(total - people(shifted * weights), slope)
        moved = moved + change
        unbounded = population + per_cell(moved) * pattern
        shifted = np.maximum(unbounded, 0)
        remaining = people(pattern * weights * (unbounded >= 0))
        if np.array_equal(remaining, slope):
            break
        slope = remaining
    return shifted
