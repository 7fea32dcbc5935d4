"""Single ages and single years, from five-year groups at five-year steps."""

from dataclasses import fields, replace
from typing import Any

import numpy as np

from engine.arrays import AGE, AGES, STEP, Array, people, per_cell, ratio
from engine.measures.figures import Figures

# Where the open group is taken to end. It only sets the curve's slope at 85.
_END_OF_LIFE = 100
_FOLLOWED = 80
_FLOWS = ("births", "deaths", "net_migration", "revision", "migrants")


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


def yearly_ages(population: Array) -> Array:
    """Turn (step, ..., sex, age group) into (year, ..., sex, single age), unchanged at each step.

    Each cohort goes in a straight line from its size at one step to its size at the next, and
    those born in between keep the size that they end with. From 80 up, cohorts vanish into the
    open group, so each age goes in a straight line instead. Each year is then scaled so that the
    total goes in a straight line too.
    """
    singles = single_ages(population)
    years = _between_steps(singles)
    totals = people(years)
    # Both are by the cohort's age at the step's end.
    opening = np.concatenate([singles[1:, ..., :STEP], singles[:-1, ..., :_FOLLOWED]], axis=AGE)
    closing = singles[1:, ..., : _FOLLOWED + STEP]
    for elapsed in range(1, STEP):
        cohorts = opening + (closing - opening) * elapsed / STEP
        years[elapsed::STEP, ..., :_FOLLOWED] = cohorts[..., STEP - elapsed : -elapsed]
    return years * per_cell(ratio(totals, people(years)))


def yearly_figures(figures: Figures) -> Figures:
    """Return a projection's figures for every year, to be read by any indicator.

    A flow stays that of the step which holds the year. Rates and the economy go in straight lines.
    """
    years = tuple(range(figures.years[0], figures.years[-1] + 1))
    holding_step = -(-np.arange(len(years)) // STEP)
    changes: dict[str, Any] = {}
    for field in fields(figures):
        values = getattr(figures, field.name)
        if isinstance(values, np.ndarray) and field.name != "base_population":
            changes[field.name] = values[holding_step] if field.name in _FLOWS else _between_steps(values)
    changes["population"] = grouped(yearly_ages(figures.population))
    changes["employed"] = changes["population"] * _between_steps(ratio(figures.employed, figures.population))
    return replace(figures, years=years, **changes)


def _between_steps(values: Array) -> Array:
    years = np.empty(((len(values) - 1) * STEP + 1, *values.shape[1:]))
    years[::STEP] = values
    for elapsed in range(1, STEP):
        years[elapsed::STEP] = values[:-1] + (values[1:] - values[:-1]) * elapsed / STEP
    return years
