"""How central and how rich each region is, relative to the country."""

import numpy as np

from engine.arrays import Array, ratio

EARTH_RADIUS_KM = 6371.0


def distances(longitude: Array, latitude: Array, area_km2: Array) -> Array:
    """Return great-circle kilometres (region, region) between centres given in degrees.

    A region's distance to itself is the mean distance from the centre of a disc as large. No other
    region counts as nearer than that.
    """
    east, north = np.radians(longitude), np.radians(latitude)
    haversine = (
        np.sin(np.subtract.outer(north, north) / 2) ** 2
        + np.outer(np.cos(north), np.cos(north)) * np.sin(np.subtract.outer(east, east) / 2) ** 2
    )
    between = 2 * EARTH_RADIUS_KM * np.arcsin(np.sqrt(np.minimum(haversine, 1)))
    return np.asarray(np.maximum(between, (2 / 3 * np.sqrt(area_km2 / np.pi))[:, np.newaxis]))


def relative_potential(residents: Array, kilometres: Array) -> Array:
    """Return the sum of residents (..., region) over distance, divided by its weighted mean."""
    return _relative(residents @ (1 / kilometres).T, residents)


def relative_gdp_per_head(gdp: Array, residents: Array) -> Array:
    """Return GDP per head (..., region) over the country's; 1 where either is unknown."""
    return np.where(residents > 0, _relative(ratio(gdp, residents), residents), 1.0)


def _relative(values: Array, residents: Array) -> Array:
    mean = ratio((values * residents).sum(axis=-1, keepdims=True), residents.sum(axis=-1, keepdims=True))
    return ratio(values, mean, 1.0)
