"""The standard simple projections, against which the model is tested. Populations are (..., area, sex, age)."""

import numpy as np

from engine.arrays import AGE, FEMALE, MOTHERS, STEP, Array, people, per_cell, ratio
from engine.baseline.nest import Nest
from engine.demography.cohorts import moved_up

BASE_PERIOD = 10
_FITTING_ROUNDS = 100


def hamilton_perry(base: Array, past: Array, count: int) -> Array:
    """Return `count` populations five years apart, from `base` (area, sex, age) on.

    Each cohort changes as the one before it did in the last five years of `past` (year, area, sex,
    age), and children under five keep their ratio to women aged 15-49. Nothing is shrunk or capped;
    a cohort that had nobody before it stays as it is.
    """
    change = ratio(past[-1], moved_up(past[-1 - STEP]), 1.0)
    per_woman = ratio(base[..., :1], _women(base))
    populations = [base]
    for _ in range(count - 1):
        closing = moved_up(populations[-1]) * change
        closing[..., :1] = per_woman * _women(closing)
        populations.append(closing)
    return np.array(populations)


def constant_share(nest: Nest, regional: Array) -> Array:
    """Return each part (step, part, sex, age) at its base-year share of `regional` (step, region, sex, age)."""
    return _fitted(nest, nest.base, _constant_totals(nest, regional), regional)


def csp_vsg(nest: Nest, past: Array, regional: Array) -> Array:
    """Return each part by Wilson's CSP-VSG, given `regional` (step, region, sex, age) from the base year on.

    Totals are the mean of a constant share of the region and a variable share of its growth. Ages are
    Hamilton-Perry's, fitted to those totals and to the region. `past` is (year, part, sex, age).
    """
    totals = (_constant_totals(nest, regional) + _variable_growth_totals(nest, people(past), regional)) / 2
    return _fitted(nest, np.nan_to_num(hamilton_perry(nest.base, past, len(regional))), totals, regional)


def _constant_totals(nest: Nest, regional: Array) -> Array:
    return np.asarray(people(nest.size_shares(nest.base)) * people(nest.of_region(regional)))


def _variable_growth_totals(nest: Nest, past: Array, regional: Array) -> Array:
    """Growth goes on in a straight line, and decline at its rate; the plus-minus method fits both to the region's.

    The base period is the last ten years of `past` (year, part), or as many of them as a part has.
    """
    past = past[-1 - BASE_PERIOD :]
    first = np.isfinite(past).argmax(axis=0)
    then, now = np.nan_to_num([past[first, np.arange(len(first))], past[-1]])
    steps = (len(past) - 1 - first) / STEP
    linear, rate = ratio(now - then, steps), ratio(now, then, 1.0) ** ratio(1, steps) - 1

    def in_region(by_part: Array) -> Array:
        return people(nest.of_region(nest.totals(per_cell(by_part))))

    totals = [people(nest.base)]
    for region in people(nest.of_region(regional))[1:]:
        growth = np.where(linear > 0, linear, rate * totals[-1])
        missing = region - in_region(totals[-1] + growth)
        grown = np.maximum(totals[-1] + growth + missing * ratio(np.abs(growth), in_region(np.abs(growth))), 0)
        totals.append(grown * ratio(region, in_region(grown)))
    return np.array(totals)


def _fitted(nest: Nest, ages: Array, totals: Array, regional: Array) -> Array:
    """Scale `ages` in turn to the region's cells and to the parts' `totals` (step, part), which are met exactly."""
    fitted = ages + 1e-6 * nest.size_shares(nest.base) * np.ones_like(nest.of_region(regional))
    for _ in range(_FITTING_ROUNDS):
        raked = nest.raked(fitted, regional, nest.base)
        fitted = raked * per_cell(ratio(totals, people(raked)))
        if np.abs(fitted - raked).max() < 1e-3:
            break
    return fitted


def _women(population: Array) -> Array:
    return per_cell(population[..., FEMALE, MOTHERS].sum(axis=AGE))
