"""Measures of age structure. Each takes a population (..., sex, age) and is NaN where undefined."""

import numpy as np

from engine.arrays import AGE, CHILDREN, ELDERLY, SEX, STEP, WORKING_AGES, Array, people, ratio


def ageing_index(population: Array) -> Array:
    """People aged 65 or more per 100 under 15."""
    return _per_hundred(population, ELDERLY, CHILDREN)


def old_age_dependency(population: Array) -> Array:
    """People aged 65 or more per 100 aged 15 to 64."""
    return _per_hundred(population, ELDERLY, WORKING_AGES)


def youth_dependency(population: Array) -> Array:
    """People under 15 per 100 aged 15 to 64."""
    return _per_hundred(population, CHILDREN, WORKING_AGES)


def total_dependency(population: Array) -> Array:
    return old_age_dependency(population) + youth_dependency(population)


def median_age(population: Array) -> Array:
    """The age that halves the population, taking people as spread evenly within each group."""
    by_age = population.sum(axis=SEX)
    half = by_age.sum(axis=AGE, keepdims=True) / 2
    short_of_half = half - (np.cumsum(by_age, axis=AGE) - by_age)
    groups_below = np.where(by_age > 0, np.clip(ratio(short_of_half, by_age), 0, 1), short_of_half > 0)
    return np.where(half[..., 0] > 0, STEP * groups_below.sum(axis=AGE), np.nan)


def _per_hundred(population: Array, top: slice, bottom: slice) -> Array:
    return 100 * ratio(people(population[..., top]), people(population[..., bottom]), np.nan)
