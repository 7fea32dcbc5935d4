"""How wrong the base year's population may be, for each band of ages."""

from dataclasses import dataclass

import numpy as np

from engine.analysis.uncertainty.surprises import in_bands
from engine.arrays import Array, ratio
from engine.baseline.baseline import Baseline

# Assumed standard deviations: the country's, a region's own and a municipality's own. A published series is
# fitted to each census afterwards, so most of its errors leave no trace to measure.
ASSUMED_ERRORS = (0.01, 0.025, 0.025)
YEARS_BETWEEN_CENSUSES = 10


@dataclass(frozen=True, eq=False)
class BaseErrors:
    """Standard deviations (band) of the logarithm. `revised` tells whether past revisions add to the assumed ones."""

    national: Array
    regional: Array
    municipal: Array
    revised: bool


def estimate_base_errors(baseline: Baseline) -> BaseErrors:
    """Add to each assumed variance the mean square of the largest revision in each ten years of the history."""
    history, local = baseline.history, baseline.municipal
    size = np.abs(history.revision).sum(axis=(1, 2, 3))
    decades = np.array_split(np.arange(len(size)), max(round(len(size) / YEARS_BETWEEN_CENSUSES), 1))
    years = [decade[size[decade].argmax()] for decade in decades]
    published, comparable = in_bands(history.population[years]), in_bands(history.comparable[years])
    national = _revision(published.sum(axis=1, keepdims=True), comparable.sum(axis=1, keepdims=True))
    regional = _revision(published, comparable)
    municipal = _revision(in_bands(local.past_population[years]), in_bands(local.comparable[years]))
    revisions = (national, regional - national, municipal - regional[:, baseline.municipal_regions])
    errors = [
        np.sqrt(assumed**2 + ratio(np.nansum(revision**2, axis=(0, 1)), np.isfinite(revision).sum(axis=(0, 1))))
        for assumed, revision in zip(ASSUMED_ERRORS, revisions, strict=True)
    ]
    return BaseErrors(errors[0], errors[1], errors[2], bool(size.any()))


def _revision(published: Array, comparable: Array) -> Array:
    return np.asarray(np.log((published + 1) / (comparable + 1)))
