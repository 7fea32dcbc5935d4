"""The variables by which the journal article compares regions, for a project's own areas."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from engine.analysis.growth import growth_between, last_decade
from engine.arrays import CHILDREN, ELDERLY, Array, people, ratio
from engine.language import deferred
from engine.measures.areas import Area
from engine.migration.potential import EARTH_RADIUS_KM, distances, relative_gdp_per_head, relative_potential
from engine.numbers import COUNT, GROWTH, SHARE, TWO_DECIMALS, NumberFormat
from engine.project import Project


@dataclass(frozen=True)
class Trait:
    """Texts are English. A `skewed` trait is analysed in logarithms, so that one city does not rule it."""

    name: str
    high: str
    low: str
    format: NumberFormat
    skewed: bool = False


# fmt: off
TRAITS = {
    "growth": Trait(deferred("Change in population"), deferred("higher growth"), deferred("lower growth"), GROWTH),
    "elderly": Trait(deferred("Share aged 65+"), deferred("more elderly"), deferred("fewer elderly"), SHARE),
    "young": Trait(deferred("Share aged 0–14"), deferred("more children"), deferred("fewer children"), SHARE),
    "density": Trait(deferred("People per km²"), deferred("densely settled"), deferred("sparsely settled"), COUNT,
                     skewed=True),
    "potential": Trait(deferred("Demographic potential, country = 1"), deferred("central"), deferred("remote"),
                       TWO_DECIMALS, skewed=True),
    "gdp": Trait(deferred("GDP per head, country = 1"), deferred("richer"), deferred("poorer"), TWO_DECIMALS),
    "innovation": Trait(deferred("Regional Innovation Score"), "", "", TWO_DECIMALS),
}
# fmt: on


def measured_traits(project: Project, areas: Sequence[Area]) -> tuple[Array, dict[str, Array]]:
    """Return the residents and each trait that may be known, for all regions or all municipalities."""
    baseline = project.baseline
    if areas[0].kind == "region":
        population, surface = baseline.population, np.array([own.area_km2 for own in baseline.regions])
        traits = {
            "potential": relative_potential(people(population), baseline.kilometres),
            "gdp": relative_gdp_per_head(baseline.gdp, people(population)),
        }
    else:
        population = baseline.municipal.population
        surface = _municipal_surfaces(project)
        traits = _municipal_potential(project, surface)
    residents = people(population)
    traits["elderly"] = ratio(people(population[..., ELDERLY]), residents, np.nan)
    traits["young"] = ratio(people(population[..., CHILDREN]), residents, np.nan)
    traits["density"] = ratio(residents, surface, np.nan)
    first, last = last_decade(project)
    if first < last:
        growth = growth_between(project, areas, first, last)
        traits["growth"] = growth.rate(growth.total - growth.revision)
    return residents, traits


def _municipal_surfaces(project: Project) -> Array:
    """Where most have a boundary, the others are assumed to share equally what is left of their region."""
    baseline = project.baseline
    surface = np.array([_surface(project.boundaries.get(code, ())) for code in baseline.municipality_index])
    if (unknown := surface <= 0).mean() >= 0.5:
        return np.zeros_like(surface)
    region, whole = baseline.nest.region[: len(surface)], np.array([own.area_km2 for own in baseline.regions])
    left = np.maximum(whole - np.bincount(region, surface, len(whole)), 0)
    return np.where(unknown, ratio(left, np.bincount(region, unknown, len(whole)))[region], surface)


def _municipal_potential(project: Project, surface: Array) -> dict[str, Array]:
    """What the known municipalities leave of a region counts as living at its centre."""
    baseline = project.baseline
    if not (surface > 0).all():
        return {}
    places = []
    for own, km2 in zip(baseline.municipal.places, surface, strict=True):
        if own.longitude is not None and own.latitude is not None:
            places.append((own.longitude, own.latitude, km2))
        elif outline := project.boundaries.get(own.code):
            places.append((*max(outline, key=len).mean(axis=0), km2))
        else:
            return {}
    places += [(own.longitude, own.latitude, own.area_km2) for own in baseline.regions]
    potential = relative_potential(people(baseline.nest.base), distances(*np.array(places).T))
    return {"potential": potential[: len(surface)]}


def _surface(rings: Sequence[Array]) -> float:
    """Return square kilometres on a sinusoidal projection. A ring inside another is a hole."""
    total = 0.0
    for ring in rings:
        east, north = np.radians(ring).T
        x, y = EARTH_RADIUS_KM * (east - east.mean()) * np.cos(north), EARTH_RADIUS_KM * north
        depth = sum(_holds(other, ring[0]) for other in rings if other is not ring)
        total += (-1) ** depth * abs(float(x @ np.roll(y, 1) - y @ np.roll(x, 1))) / 2
    return total


def _holds(ring: Array, point: Array) -> bool:
    (x, y), (next_x, next_y) = (ring - point).T, np.roll(ring - point, 1, axis=0).T
    crossings = ((y > 0) != (next_y > 0)) & (x - y * ratio(next_x - x, next_y - y) > 0)
    return bool(crossings.sum() % 2)
