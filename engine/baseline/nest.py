"""Municipalities as parts of their regions."""

from collections.abc import Sequence

import numpy as np

from engine.arrays import REGION, Array, people, per_cell, ratio
from engine.baseline.municipal import PERSISTENCE, Municipal


class Nest:
    """A region's parts: its known municipalities and, after all of those, the rest of it.

    Arrays by part are (..., part, sex, age).
    """

    def __init__(self, municipal: Municipal, own_region: Sequence[int], population: Array) -> None:
        regions = len(population)
        self.count = len(own_region)
        self.region = np.array([*own_region, *range(regions)])
        self._membership = np.equal.outer(np.arange(regions), self.region).astype(float)
        known = np.concatenate([municipal.population, np.zeros_like(population)])
        rest = np.maximum(population - self.totals(known), 0)
        # Rounding must not leave a phantom remainder beside a full set of municipalities.
        known[self.count :] = rest * per_cell(people(rest) > 1e-3)
        self.base = self.raked(known, population, known)
        self.ratios = np.concatenate([municipal.cohort_ratios, np.ones_like(rest)])
        self._lasting = np.concatenate([municipal.lasting_ratios, np.ones_like(rest)])
        self.mortality_ratios = np.concatenate([municipal.mortality_ratios, np.ones(regions)])

    def ratios_after(self, steps: int) -> Array:
        """Return the cohort ratios once they have faded toward the lasting ones for some steps."""
        passing = PERSISTENCE**steps
        return np.asarray(self.ratios**passing * self._lasting ** (1 - passing))

    def totals(self, parts: Array) -> Array:
        """Sum parts to (..., region, sex, age)."""
        summed = self._membership @ parts.reshape(*parts.shape[:-2], -1)
        return np.asarray(summed.reshape(*summed.shape[:-1], *parts.shape[-2:]))

    def of_region(self, regional: Array) -> Array:
        return np.take(regional, self.region, axis=REGION)

    def size_shares(self, parts: Array) -> Array:
        """Return each part's share of its region's people; an empty region's all go to its rest."""
        size = per_cell(people(parts))
        total = self.of_region(self.totals(size))
        return np.where(total > 0, ratio(size, total), per_cell(np.arange(len(self.region)) >= self.count))

    def raked(self, seed: Array, regional: Array, sizes: Array) -> Array:
        """Scale `seed` to the region's figure in each cell; share it by `sizes` where the seed is empty."""
        totals = self.totals(seed)
        raked = seed * self.of_region(ratio(regional, totals))
        if (unplaced := regional * (totals == 0)).any():
            raked = raked + self.of_region(unplaced) * self.size_shares(sizes)
        return raked
