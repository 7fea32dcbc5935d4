"""How jobs answer a shortage of workers: some go where the workers are, and some are never created."""

import numpy as np

from engine.arrays import Array, per_cell, ratio
from engine.economy.labour import EmploymentRates, workers


def relative_growth(opening: Array, closing: Array) -> Array:
    """Return the logarithm of each region's growth (..., region) over the country's; 0 where either is empty."""
    national = ratio(closing.sum(axis=-1, keepdims=True), opening.sum(axis=-1, keepdims=True))
    growth = ratio(closing, opening * national)
    return np.log(np.where(growth > 0, growth, 1.0))


def relocated(jobs: Array, workforce_growth: Array, following: Array) -> Array:
    """Return the factor on each region's `jobs` (..., region) as some follow the workforce; the total stays.

    factor = k exp(following x the workforce's relative growth), with k the same in every region.
    """
    factor = np.exp(following * workforce_growth)
    return factor * ratio(jobs.sum(axis=-1, keepdims=True), (jobs * factor).sum(axis=-1, keepdims=True), 1.0)


def fit_following(job_growth: Array, workforce_growth: Array) -> float:
    """Return the slope, from 0 to 1, of jobs' growth on the closed workforce's. Both are (step, region)."""
    jobs, workforce = (growth - growth.mean(axis=-1, keepdims=True) for growth in (job_growth, workforce_growth))
    return float(np.clip(ratio((jobs * workforce).sum(), (workforce**2).sum()), 0, 1))


def bearable_rates(wanted: Array, population: Array, rates: Array, employment: EmploymentRates) -> Array:
    """Return employment rates as far toward supplying `wanted` workers (..., region) as they will go from `rates`.

    Let x be the part of the way from the base year's rates to their limit. Rates take 1 - x² of each further
    job: all of it at first, and none at the limit. So a gap of g times that whole way takes x to
    tanh(artanh x + g). On their way back toward the base year's, rates take all of it.
    """
    base, held = workers(population, employment.rates), workers(population, rates)
    way = np.where(per_cell(wanted > held), employment.ceiling, employment.floor) - employment.rates
    room = workers(population, way)
    position, gap = ratio(held - base, room), ratio(wanted - held, room)
    behind, ahead = np.minimum(position, 0), np.clip(position, 0, 1)
    push = np.tanh(np.maximum(gap + behind, 0))
    reached = np.minimum(behind + gap, 0) + (ahead + push) / (1 + ahead * push)
    return np.asarray(employment.rates + per_cell(reached) * way)
