"""The municipalities that a project knows, which may be none, some or all of a region's."""

from dataclasses import dataclass

import numpy as np

from engine.arrays import AGES, ELDERLY, SEXES, Array
from engine.baseline.areas import Municipality

# Each step keeps this much of what is passing in the difference between a municipality and its region.
PERSISTENCE = 2 / 3
# People come and go even where the net flow is nil. This share of each cohort is taken to be replaced in a
# step, so that an odd age structure fades and an empty group does not stay empty for life. The elderly stay put.
TURNOVER = np.where(np.arange(len(AGES)) < ELDERLY.start, 0.1, 0.0)


def after_turnover(cohorts: Array, typical: Array, steps: int = 1) -> Array:
    """Return `cohorts` (..., sex, age) with some replaced by `typical`: as many people, of the region's ages."""
    kept = (1 - TURNOVER) ** steps
    return np.asarray(kept * cohorts + (1 - kept) * typical)


@dataclass(frozen=True, eq=False)
class Municipal:
    """Past series share the regions' years, and hold NaN where a municipality lacks a year."""

    places: tuple[Municipality, ...]
    population: Array  # (municipality, sex, age), in the base year
    # (municipality, sex, age): growth of the cohort that reaches each age, relative to the region's,
    # in the first step. Under five, it is the ratio of children to women instead, and it lasts.
    cohort_ratios: Array
    lasting_ratios: Array  # (municipality, sex, age): what the cohort ratios fade to
    mortality_ratios: Array  # (municipality): its death rates over the region's, at every age
    past_population: Array  # (year, municipality, sex, age), as published
    revision: Array  # (year, municipality, sex, age), the part of it that breaks the series
    deaths: Array  # (year, municipality, sex, age)
    births: Array  # (year, municipality)

    @classmethod
    def none(cls, years: int) -> "Municipal":
        now, past = (np.zeros((*leading, len(SEXES), len(AGES))) for leading in ((0,), (years, 0)))
        return cls((), now, now, now, np.zeros(0), past, past, past, np.zeros((years, 0)))

    @property
    def comparable(self) -> Array:
        return np.maximum(self.past_population - self.revision, 0)
