"""The paths that lead from the base year to a scenario's targets."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from engine.arrays import STEP, Array, people
from engine.projection.scenario import Target, TargetKind
from engine.projection.scope import Scope


@dataclass(frozen=True)
class Targets:
    """Paths have one value for each of `years`, and are NaN where no target applies."""

    targets: Sequence[Target]
    scope: Scope
    years: Sequence[int]

    def has(self, kind: TargetKind) -> bool:
        return any(target.kind == kind for target in self.targets)

    def national(self, kind: TargetKind, start: float) -> Array:
        return self._path(kind, None, start)

    def of_area(self, kind: TargetKind, area: str, start: float) -> Array:
        return self._path(kind, area, start)

    def flow(self, kind: TargetKind, area: str) -> tuple[Array, Array]:
        """Return each step's total of a yearly value that starts with its first target, and the share it covers."""
        points = self._points(kind, area)
        step_years = np.subtract.outer(self.years, range(STEP))
        started = step_years >= min(points)
        return (np.interp(step_years, list(points), list(points.values())) * started).sum(axis=1), started.mean(axis=1)

    def regional(self, kind: TargetKind, start: Array, with_national: bool = False) -> Array:
        """Return (year, region), from each region's `start` to the targets of its narrowest area."""
        paths = np.full((len(self.years), len(start)), np.nan)
        areas = dict.fromkeys(target.area for target in self.targets if target.kind == kind)
        for area in sorted(areas, key=self.scope.narrowness):
            if area is not None or with_national:
                for region in np.flatnonzero(self.scope.regions(area)):
                    paths[:, region] = self._path(kind, area, start[region])
        return paths

    def regional_population(self) -> Array:
        residents = people(self.scope.baseline.population)
        return residents * self.regional("population_share", np.ones_like(residents), with_national=True)

    def national_net_migration(self) -> Array:
        """Return the total of the step that ends in each year."""
        points = self._points("national_net_migration", None)
        if not points:
            return np.full(len(self.years), np.nan)
        step_years = np.subtract.outer(self.years, range(STEP))
        return np.asarray(np.interp(step_years, list(points), list(points.values())).sum(axis=1))

    def _points(self, kind: TargetKind, area: str | None) -> dict[int, float]:
        return dict(sorted((t.year, t.value) for t in self.targets if t.kind == kind and t.area == area))

    def _path(self, kind: TargetKind, area: str | None, start: float) -> Array:
        points = {self.years[0]: start} | self._points(kind, area)
        if len(points) == 1:
            return np.full(len(self.years), np.nan)
        knots = np.arange(len(points))
        position = np.interp(self.years, list(points), knots)
        if kind == "population_share":
            # Smoothstep: the population eases into each target, and so ends stationary.
            part = position % 1
            position += part**2 * (3 - 2 * part) - part
        return np.asarray(np.interp(position, knots, list(points.values())))
