"""How far a projection's first ten years depart from an area's last ten, and which part of the model does it."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from engine.arrays import STEP, Array, people, ratio
from engine.baseline.baseline import Baseline
from engine.baseline.recent import RECENT_YEARS
from engine.measures.areas import Area
from engine.projection.local_assumptions import split
from engine.projection.result import Result

# A smaller change in yearly growth and in migration, as a share of the population or in people, is no break.
LEAST_SHARE, LEAST_PEOPLE = 0.002, 3.0
Cause = Literal["natural", "country", "region", "municipality", "own"]


@dataclass(frozen=True, eq=False)
class Departure:
    """Each pair is people a year, in the `past` years and then in the `projected` ones. Revisions are left out."""

    past: tuple[int, int]
    projected: tuple[int, int]
    migration: Array
    natural: Array
    national_migration: Array
    cause: Cause  # of most of the change
    estimated: bool  # whether the past figures rest on estimates


def departure_of(baseline: Baseline, result: Result, area: Area) -> Departure | None:
    """Return None where there is no break, or no past to compare with.

    The change in the area's net migration is split into the country's change in rate, its region's beyond
    that, a municipality's beyond its region's, and what its own assumptions and events bring.
    """
    if area.parishes:
        return None
    recent, regions, local = baseline.recent, list(area.regions), list(area.municipalities)
    steps = min(RECENT_YEARS // STEP, len(result.years) - 1)

    def yearly(flow: Array) -> Array:
        return np.asarray(flow[1 : 1 + steps].mean(axis=0) / STEP)

    def of_area(regional: Array, municipal: Array) -> Array:
        return np.asarray(regional[..., regions].sum(axis=-1) + municipal[..., local].sum(axis=-1))

    parts = result.municipal
    regional = np.array([recent.regional, yearly(people(result.net_migration))])
    migration = of_area(regional, np.array([recent.municipal, yearly(people(parts.net_migration))]))
    natural = of_area(
        np.array([recent.regional_natural, yearly(result.births - result.deaths)]),
        np.array([recent.municipal_natural, yearly(parts.births - parts.deaths)]),
    )
    residents, local_residents = people(result.population[0]), people(parts.population[0])
    size = float(of_area(residents, local_residents))
    moved, grown = migration[1] - migration[0], natural[1] - natural[0]
    if not max(abs(moved), abs(moved + grown)) >= max(LEAST_SHARE * size, LEAST_PEOPLE):
        return None

    own = float(of_area(yearly(result.local_migrants), yearly(parts.local_migrants)))
    change = regional[1] - regional[0] - yearly(result.local_migrants)
    as_country = size * float(ratio(change.sum(), residents.sum()))
    as_region = float(of_area(change, ratio(change, residents)[baseline.municipal_regions] * local_residents))
    causes: dict[Cause, float] = {
        "country": as_country,
        "region": as_region - as_country,
        "municipality": moved - as_region - own,
        "own": own,
    }
    cause = "natural" if abs(grown) > abs(moved) else max(causes, key=lambda part: np.sign(moved) * causes[part])
    targeted = (own for own in split(baseline, result.scenario).targets if own.area == area.code)
    soon = baseline.base_year + STEP
    if cause != "natural" and any(
        own.kind == "population_share" or (own.kind != "fertility" and own.year <= soon) for own in targeted
    ):
        cause = "own"
    base = baseline.base_year
    periods = (base - recent.years + 1, base), (base + 1, base + STEP * steps)
    return Departure(*periods, migration, natural, regional.sum(axis=1), cause, bool(recent.estimated[local].any()))
