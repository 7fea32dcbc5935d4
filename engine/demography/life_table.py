"""Abridged life tables, after Preston, Heuveline and Guillot (2001), chapter 3."""

from dataclasses import dataclass

import numpy as np

from engine.arrays import AGE, STEP, Array

# Most deaths under five are of infants, who live only part of their first year.
YEARS_LIVED_BY_CHILDREN_WHO_DIE = 0.8
# How fast adult death rates rise with each year of age, in Greville's formula.
GOMPERTZ_SLOPE = 0.095
# Keeps the open group's remaining life finite where nobody in it has died.
LOWEST_OPEN_RATE = 0.02


@dataclass(frozen=True, eq=False)
class LifeTable:
    """Columns by (..., age), for one person born: nqx, lx and nLx."""

    dying: Array
    survivors: Array
    years_lived: Array


def life_table(rates: Array, widths: Array | float = STEP, lived_by_dying: Array | None = None) -> LifeTable:
    """Return the life table of death rates nmx (..., age), whose last group is open.

    nqx = n m / (1 + (n - a) m), at most 1; nLx = n l(x+n) + a d; the open group has L = l / m.
    `widths` (n) and `lived_by_dying` (nax) cover the closed groups; the default nax is for
    five-year groups.
    """
    closed = rates[..., :-1]
    lived = _lived_by_dying(closed) if lived_by_dying is None else lived_by_dying
    dying = np.ones_like(rates)
    dying[..., :-1] = np.minimum(widths * closed / (1 + (widths - lived) * closed), 1)
    survivors = np.ones_like(rates)
    survivors[..., 1:] = np.cumprod(1 - dying[..., :-1], axis=AGE)
    years_lived = np.empty_like(rates)
    years_lived[..., :-1] = widths * survivors[..., 1:] + lived * (survivors * dying)[..., :-1]
    years_lived[..., -1] = survivors[..., -1] / np.maximum(rates[..., -1], LOWEST_OPEN_RATE)
    return LifeTable(dying, survivors, years_lived)


def life_expectancy(rates: Array) -> Array:
    """Return life expectancy at birth for five-year death rates (..., age)."""
    return np.asarray(life_table(rates).years_lived.sum(axis=AGE))


def _lived_by_dying(rates: Array) -> Array:
    """Greville: nax = n/2 - n^2/12 (m - k)."""
    lived = np.maximum(STEP / 2 - STEP**2 / 12 * (rates - GOMPERTZ_SLOPE), 1.0)
    lived[..., 0] = YEARS_LIVED_BY_CHILDREN_WHO_DIE
    return lived
