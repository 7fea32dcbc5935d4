"""The regions' past, as calibration has cleaned it."""

from dataclasses import dataclass

import numpy as np

from engine.arrays import Array
from engine.demography.trends import Trend


@dataclass(frozen=True, eq=False)
class History:
    """Consecutive years that end with the base year. A year without a figure holds NaN."""

    population: Array  # (year, region, sex, age), as published
    revision: Array  # (year, region, sex, age), the part of it that breaks the series
    deaths: Array  # (year, region, sex, age)
    births: Array  # (year, region, mother's age)
    jobs: Array  # (year, region, group of industries)
    gdp: Array  # (year, region), at current prices

    @property
    def comparable(self) -> Array:
        """The population spliced across its breaks: changes in it are births, deaths and migration."""
        return np.maximum(self.population - self.revision, 0)

    @property
    def exposure(self) -> Array:
        return mid_year(self.comparable)

    @property
    def published_exposure(self) -> Array:
        """Mid-year population on the basis of each year's own published figure."""
        return np.maximum(self.exposure + self.revision, 0)


def mid_year(population: Array) -> Array:
    """Average each 31 December (year, ...) with the one before; the first year stands alone."""
    return np.asarray((population + np.concatenate([population[:1], population[:-1]])) / 2)


def completed_deaths(history: History, mortality: Trend) -> Array:
    """Return deaths, taking those of unobserved years from the trend in mortality."""
    elapsed = np.arange(1.0 - len(history.deaths), 1)
    return np.where(np.isnan(history.deaths), mortality.at(elapsed) * history.published_exposure, history.deaths)
