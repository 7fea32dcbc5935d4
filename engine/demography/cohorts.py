"""One five-year step of the cohort-component method, with no migration."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from engine.arrays import AGE, FEMALE, MOTHERS, STEP, Array, people, ratio
from engine.demography.life_table import life_table

BOYS_PER_GIRL = 1.05
SEX_SHARES_AT_BIRTH = np.array([1, BOYS_PER_GIRL]) / (1 + BOYS_PER_GIRL)


@dataclass(frozen=True, eq=False)
class Survival:
    """Shares alive at the step's end: of `births` (..., sex), and of `cohorts` (..., sex, age)."""

    births: Array
    cohorts: Array

    def taken(self, regions: ArrayLike) -> "Survival":
        """Return the ratios of the regions with these indices."""
        index = np.asarray(regions)
        return Survival(self.births[..., index, :], self.cohorts[..., index, :, :])


@dataclass(frozen=True, eq=False)
class ClosedStep:
    """The `population` (..., sex, age) at the step's end, and its `births` and `deaths` (...)."""

    population: Array
    births: Array
    deaths: Array


def stationary_survival(years_lived: Array) -> Survival:
    """Return the textbook ratios of nLx for one birth: L(x+5) / L(x), and T85 / T80 from 80 up."""
    cohorts = np.empty_like(years_lived)
    cohorts[..., :-2] = ratio(years_lived[..., 1:-1], years_lived[..., :-2])
    cohorts[..., -2:] = ratio(years_lived[..., -1:], years_lived[..., -2:].sum(axis=AGE, keepdims=True))
    return Survival(years_lived[..., 0] / STEP, np.minimum(cohorts, 1))


def survival(death_rates: Array) -> Survival:
    """Return survival ratios whose open group dies at its own death rate m.

    T85 / T80 holds only where the open group is stationary. Here its deaths are
    5 m (opening + closing) / 2, so closing = (opening (1 - 2.5 m) + entrants) / (1 + 2.5 m),
    with entrants = N80 x 5 l85 / L80. In a stationary population the two agree.
    """
    table = life_table(death_rates)
    ratios = stationary_survival(table.years_lived)
    half_step_deaths = STEP / 2 * death_rates[..., -1]
    entering = ratio(STEP * table.survivors[..., -1], table.years_lived[..., -2])
    cohorts = ratios.cohorts.copy()
    cohorts[..., -2] = np.minimum(entering, 1) / (1 + half_step_deaths)
    cohorts[..., -1] = np.maximum(1 - half_step_deaths, 0) / (1 + half_step_deaths)
    return Survival(ratios.births, cohorts)


def aged(opening: Array, ratios: Survival) -> Array:
    """Return the survivors of (..., sex, age), one group older, with nobody under five."""
    return moved_up(opening * ratios.cohorts)


def moved_up(cohorts: Array) -> Array:
    older = np.zeros_like(cohorts)
    older[..., 1:] = cohorts[..., :-1]
    older[..., -1] += cohorts[..., -1]
    return older


def step_closed(opening: Array, ratios: Survival, fertility: Array) -> ClosedStep:
    """Advance (..., sex, age) five years. Births are 5 x `fertility` (..., mother's age) x mean women."""
    closing = aged(opening, ratios)
    women = (opening[..., FEMALE, MOTHERS] + closing[..., FEMALE, MOTHERS]) / 2
    births = STEP * (fertility * women).sum(axis=AGE)
    closing[..., 0] = np.asarray(births)[..., np.newaxis] * SEX_SHARES_AT_BIRTH * ratios.births
    return ClosedStep(closing, births, people(opening) + births - people(closing))
