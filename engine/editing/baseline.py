"""Editing the baseline's tables."""

from dataclasses import replace

import numpy as np

from engine.arrays import people
from engine.baseline.edits import Edits, edited
from engine.project import Project

_MUNICIPAL = "municipal.population"


def with_edits(project: Project, edits: Edits) -> Project:
    """Apply edits, refusing those that leave an economy with no solution.

    Where a region is exactly the sum of its municipalities, it follows a change to one of them.
    """
    baseline = project.baseline
    if _MUNICIPAL in edits:
        nest, regional = baseline.nest, baseline.population.copy()
        has_no_rest = people(nest.base[nest.count :]) == 0
        for (place, *cell), value in edits[_MUNICIPAL].items():
            if has_no_rest[region := nest.region[place]]:
                regional[region, *cell] += value - baseline.municipal.population[place, *cell]
        moved = np.argwhere(regional != baseline.population).tolist()
        edits = {**edits, "population": {tuple(cell): max(float(regional[*cell]), 0) for cell in moved}}
    changed = edited(baseline, edits)
    _ = changed.economies
    return replace(project, baseline=changed)
