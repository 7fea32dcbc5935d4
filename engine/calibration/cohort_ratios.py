"""How one area's cohorts have grown against those of the region that holds it."""

import numpy as np

from engine.arrays import FEMALE, MOTHERS, STEP, Array, people, per_cell, ratio, shrunk_ratio
from engine.baseline.municipal import PERSISTENCE, after_turnover
from engine.demography.cohorts import moved_up

# A cohort's own difference counts for half at this size; the rest comes from all ages together.
CREDIBLE_COHORT = 100.0
CREDIBLE_CHILDREN = 30.0
# This much of the mean difference over the whole history lasts: in growth, and in its pattern by age.
LASTING_GROWTH, LASTING_PATTERN = 0.25, 0.5
# The first step repeats this much of what the latest period had beyond that.
REPEATED = 0.5


def cohort_ratios(
    area: Array, region: Array, years: list[int], fertility: Array, fading: bool = False
) -> tuple[Array, Array]:
    """Return the ratios (sex, age) of the first projected step, and those that last.

    `area` and `region` are (year, sex, age), and the area's are known at the positions `years`. Under
    five, both ratios are of children to women, weighted by `fertility` (mother's age). If `fading`, nothing lasts.
    """
    first, lasting = np.zeros((2, *area.shape[1:]))
    latest = years[-1]
    # A year with nobody is one before the area existed.
    if periods := periods_known([year for year in years if area[year].any()]):
        growth, pattern = _differences(area, region, periods)
        lasting = LASTING_GROWTH * growth.mean(axis=0) + LASTING_PATTERN * pattern.mean(axis=0)
        first = lasting + REPEATED * (growth[0] + pattern[0] - lasting)
        if fading:
            first, lasting = PERSISTENCE * (growth[0] + pattern[0]), 0 * lasting
        latest = periods[0][1]
    mothers = ratio(area[latest, FEMALE, MOTHERS] @ fertility, region[latest, FEMALE, MOTHERS] @ fertility)
    children = shrunk_ratio(area[latest, :, 0].sum(), mothers * region[latest, :, 0].sum(), CREDIBLE_CHILDREN)
    first[:, 0] = PERSISTENCE * np.log(children)
    lasting[:, 0] = first[:, 0] * (not fading)
    return np.exp(first), np.exp(lasting)


def periods_known(years: list[int]) -> list[tuple[int, int]]:
    """Return the opening and closing years of periods that do not overlap, the latest first.

    They are five years long, or ten as between censuses where no five are known.
    """
    for length in (STEP, 2 * STEP):
        periods: list[tuple[int, int]] = []
        for closing in reversed(years):
            if closing - length in years and (not periods or closing <= periods[-1][0]):
                periods.append((closing - length, closing))
        if periods:
            return periods
    return []


def _differences(area: Array, region: Array, periods: list[tuple[int, int]]) -> tuple[Array, Array]:
    """Return, as logarithms for one step, observed people over those expected at the region's ratios.

    That is the growth of all ages together (period, 1, 1), and each cohort's beyond it (period, sex, age).
    """
    opening, closing = np.array(periods).T
    steps = (periods[0][1] - periods[0][0]) // STEP
    cohorts, regional_cohorts = area[opening], region[opening]
    for _ in range(steps):
        cohorts, regional_cohorts = moved_up(cohorts), moved_up(regional_cohorts)
    observed, regional = (series[closing] * (regional_cohorts > 0) for series in (area, region))
    expected = cohorts * ratio(regional, regional_cohorts)
    # A projection applies turnover before these ratios, so they must not hold it again.
    expected = after_turnover(expected, regional * per_cell(ratio(people(expected), people(regional))), steps)
    growth = per_cell(shrunk_ratio(people(observed), people(expected), CREDIBLE_COHORT))
    return np.log(growth) / steps, np.log(shrunk_ratio(observed, expected * growth, CREDIBLE_COHORT)) / steps
