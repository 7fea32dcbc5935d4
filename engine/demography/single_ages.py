"""Single ages and single years, from five-year groups at five-year steps."""

from itertools import pairwise

import numpy as np

from engine.arrays import AGE, AGES, STEP, Array, people, per_cell, ratio

# Where the open group is taken to end. It only sets the curve's slope at 85.
_END_OF_LIFE = 100
_FOLLOWED = 80
_SMOOTHING_ROUNDS = 3
GROUP_OF_AGE = np.arange(AGES[-1] + 1) // STEP
# (group, single age): straight lines between the middles of the closed groups.
_BETWEEN_MIDDLES = np.array(
    [np.interp(range(AGES[-1]), np.array(AGES[:-1]) + STEP // 2, unit) for unit in np.eye(len(AGES) - 1)]
)


def single_ages(population: Array) -> Array:
    """Split (..., age group) into ages 0 to 84 and 85+, never negative and adding up to each group.

    They are the differences of a monotone cubic (Fritsch and Carlson) through the cumulative population.
    """
    from scipy.interpolate import PchipInterpolator

    below = np.concatenate([np.zeros_like(population[..., :1]), population.cumsum(axis=AGE)], axis=AGE)
    curve = PchipInterpolator([*AGES, _END_OF_LIFE], below, axis=AGE)
    closed = np.maximum(np.diff(curve(np.arange(AGES[-1] + 1)), axis=AGE), 0)
    return np.concatenate([closed, population[..., -1:]], axis=AGE)


def grouped(singles: Array) -> Array:
    """Sum (..., single age) back into five-year groups."""
    return np.asarray(np.add.reduceat(singles, AGES, axis=AGE))


def split_groups(population: Array, pattern: Array) -> Array:
    """Split (..., age group) like a `pattern` (..., single age), corrected smoothly from one group to the next."""
    singles = np.broadcast_to(pattern, (*population.shape[:-1], len(GROUP_OF_AGE))) + 1e-9
    for _ in range(_SMOOTHING_ROUNDS):
        # One person more on each side keeps an empty group from bending its neighbours.
        correction = np.log((population + 1) / (grouped(singles) + 1))[..., :-1]
        singles[..., :-1] *= np.exp(correction @ _BETWEEN_MIDDLES)
    return np.asarray(singles * (population / grouped(singles))[..., GROUP_OF_AGE])


def by_births(population: Array, births: Array) -> Array:
    """Split (..., sex, age group) by the `births` (..., year) of the years up to its own.

    Older cohorts, and those whose births are NaN, are taken to be as large as the next younger one.
    """
    pattern = np.ones((*births.shape[:-1], len(GROUP_OF_AGE)))
    known = births[..., ::-1][..., : len(GROUP_OF_AGE)] + 1
    pattern[..., : known.shape[-1]], pattern[..., known.shape[-1] :] = known, np.nan
    first = np.take_along_axis(pattern, np.isfinite(pattern).argmax(axis=-1)[..., np.newaxis], axis=-1)
    pattern[..., :1] = np.nan_to_num(first, nan=1.0)
    younger = np.maximum.accumulate(np.isfinite(pattern) * np.arange(len(GROUP_OF_AGE)), axis=-1)
    return split_groups(population, np.take_along_axis(pattern, younger, axis=-1)[..., np.newaxis, :])


def followed(population: Array, base: Array) -> Array:
    """Split (step, ..., age group) so that each cohort keeps the shape that it has in `base` (..., single age)."""
    singles = [base]
    for before, groups in pairwise(population):
        trend = ((groups[..., :1] + 1) / (before[..., :1] + 1)) ** (-np.arange(-2, 3) / STEP)
        older = singles[-1][..., :-STEP]
        singles.append(split_groups(groups, np.concatenate([groups[..., :1] / STEP * trend, older], axis=AGE)))
    return np.array(singles)


def along_cohorts(singles: Array) -> Array:
    """Turn (step, ..., single age) into (year, ..., single age), unchanged at each step.

    Each cohort goes in a straight line from its value at one step to its value at the next, and
    those born in between keep the value that they end with. From 80 up, cohorts vanish into the
    open group, so each age goes in a straight line instead.
    """
    years = between_steps(singles)
    # Both are by the cohort's age at the step's end.
    opening = np.concatenate([singles[1:, ..., :STEP], singles[:-1, ..., :_FOLLOWED]], axis=AGE)
    closing = singles[1:, ..., : _FOLLOWED + STEP]
    for elapsed in range(1, STEP):
        cohorts = opening + (closing - opening) * elapsed / STEP
        years[elapsed::STEP, ..., :_FOLLOWED] = cohorts[..., STEP - elapsed : -elapsed]
    return years


def every_year(population: Array, base: Array) -> Array:
    """Turn (step, ..., sex, age group) into (year, ..., sex, single age), with totals on straight lines."""
    years = along_cohorts(followed(population, base))
    return years * per_cell(ratio(between_steps(people(population)), people(years)))


def between_steps(values: Array) -> Array:
    years = np.empty(((len(values) - 1) * STEP + 1, *values.shape[1:]))
    years[::STEP] = values
    for elapsed in range(1, STEP):
        years[elapsed::STEP] = values[:-1] + (values[1:] - values[:-1]) * elapsed / STEP
    return years
