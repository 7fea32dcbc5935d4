"""Employment rates by sex and age, and how far they can move."""

from dataclasses import dataclass

import numpy as np

from engine.arrays import Array, people, per_cell, ratio

# A rate that starts on one limit must still be able to move toward the other.
_LEAST_POSITION = 0.05
_NEWTON_ROUNDS = 50


@dataclass(frozen=True, eq=False)
class EmploymentRates:
    """Base-year `rates` (region, sex, age), and their `lower` and `upper` limits (sex, age)."""

    rates: Array
    lower: Array
    upper: Array

    @property
    def floor(self) -> Array:
        """(region, sex, age): the lower limit, or the region's own rate where that is lower."""
        return np.minimum(self.lower, self.rates)

    @property
    def ceiling(self) -> Array:
        return np.maximum(self.upper, self.rates)


def workers(population: Array, rates: Array) -> Array:
    """Return the employed residents (..., region) of a population (..., region, sex, age)."""
    return people(population * rates)


def rates_for(wanted: Array, population: Array, employment: EmploymentRates) -> Array:
    """Return the rates at which `population` supplies `wanted` workers (..., region), within limits.

    Each rate lies on a logistic curve between its limits, and a region's rates all slide the same
    distance along theirs. For a rate at position p of its range, sliding by -log(1 - w) covers
    p w / (1 - w + p w) of the way to the limit. That is convex in w, so Newton's method converges;
    it stops at a relative error of 1e-12.
    """
    base, floor, ceiling = employment.rates, employment.floor, employment.ceiling
    extra = wanted - workers(population, base)
    rising = per_cell(extra) > 0
    room = np.where(rising, ceiling, floor) - base
    position = np.maximum(1 - ratio(np.abs(room), ceiling - floor), _LEAST_POSITION)
    capacity = population * np.abs(room)
    weights = ratio(capacity, per_cell(people(capacity)))
    goal = np.minimum(ratio(np.abs(extra), people(capacity)), 1)

    typical = people(weights * position)
    slide = ratio(goal, typical + goal * (1 - typical))
    for _ in range(_NEWTON_ROUNDS):
        divisor = 1 - per_cell(slide) * (1 - position)
        covered = position * per_cell(slide) / divisor
        miss = people(weights * covered) - goal
        if np.abs(miss).max() < 1e-12:
            break
        slide = np.clip(slide - ratio(miss, people(weights * position / divisor**2)), 0, 1)
    return np.asarray(base + room * covered)
