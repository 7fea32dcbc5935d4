"""Everything a projection needs to know about the base year."""

from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from engine.arrays import Array, ratio
from engine.baseline.areas import Region
from engine.baseline.commuting import Commuting
from engine.baseline.history import History
from engine.baseline.methods import DEFAULT_METHODS, METHOD_SETTINGS, Methods
from engine.baseline.municipal import Municipal
from engine.baseline.nest import Nest
from engine.baseline.parishes import Parishes
from engine.baseline.recent import RecentMigration, recent_migration
from engine.baseline.single_ages import SingleAges
from engine.demography.trends import Trend
from engine.economy.labour import EmploymentRates, workers
from engine.economy.national import Economy
from engine.economy.regional import RegionalEconomies, regionalise
from engine.migration.potential import distances
from engine.migration.regression import MigrationModel


@dataclass(frozen=True, eq=False)
class Baseline:
    """Never changed once made, so what is derived from it is computed once and cannot go stale."""

    base_year: int
    nuts_version: str  # such as "nuts3_2024"
    regions: tuple[Region, ...]
    population: Array  # (region, sex, age), on 31 December
    gdp: Array  # (region); only the differences between regions matter
    mortality: Trend  # (region, sex, age)
    fertility: Trend  # (region, mother's age)
    employment: EmploymentRates
    economy: Economy
    migration: MigrationModel
    history: History
    municipal: Municipal
    methods: Methods = DEFAULT_METHODS
    parishes: Parishes = field(default_factory=Parishes.none)
    commuting: Commuting = field(default_factory=Commuting.none)
    single_ages: tuple[SingleAges, ...] = ()

    @property
    def history_years(self) -> range:
        return range(self.base_year - len(self.history.population) + 1, self.base_year + 1)

    @cached_property
    def region_index(self) -> dict[str, int]:
        return {region.code: index for index, region in enumerate(self.regions)}

    @cached_property
    def municipality_index(self) -> dict[str, int]:
        return {place.code: index for index, place in enumerate(self.municipal.places)}

    @cached_property
    def municipal_regions(self) -> list[int]:
        """The index of each municipality's region."""
        return [self.region_index[place.region] for place in self.municipal.places]

    @cached_property
    def parish_municipalities(self) -> list[int]:
        """The index of each parish's municipality."""
        return [self.municipality_index[place.municipality] for place in self.parishes.places]

    def without_municipalities(self) -> "Baseline":
        municipal = Municipal.none(len(self.history_years))
        return replace(self, municipal=municipal, parishes=Parishes.none(), commuting=Commuting.none())

    def municipality_holding(self, area: str) -> int | None:
        """Return the index of a municipality, or of a parish's; None for any other area."""
        if area in self.parishes.index:
            area = self.parishes.places[self.parishes.index[area]].municipality
        return self.municipality_index.get(area)

    def name_of(self, area: str) -> str:
        """Return the name of a region or of a municipality."""
        index = self.municipality_index.get(area)
        return self.municipal.places[index].name if index is not None else self.regions[self.region_index[area]].name

    def recent_migrants(self, area: str) -> float | None:
        """Return a region's or a municipality's mean net migration over the last ten years."""
        if area in self.municipality_index:
            return float(self.recent.municipal[self.municipality_index[area]])
        return float(self.recent.regional[self.region_index[area]]) if area in self.region_index else None

    def region_holding(self, area: str) -> int:
        """Return the index of a region, or of the one that holds a municipality or a parish."""
        municipality = self.municipality_holding(area)
        return self.region_index[area] if municipality is None else self.municipal_regions[municipality]

    @cached_property
    def nest(self) -> Nest:
        return Nest(self.municipal, self.municipal_regions, self.population)

    @cached_property
    def recent(self) -> RecentMigration:
        return recent_migration(self.history, self.mortality, self.fertility, self.municipal, self.municipal_regions)

    @cached_property
    def economies(self) -> RegionalEconomies:
        names = [region.name for region in self.regions]
        return regionalise(self.economy, self.population, names, self.methods.households == "together")

    @property
    def choosable_methods(self) -> list[str]:
        """The keys of METHOD_SETTINGS on which this baseline's data leaves a choice."""
        idle = {"households": len(self.economy.households) == 1, "spill_over": len(self.regions) == 1}
        return [method for method in METHOD_SETTINGS if not idle.get(method)]

    @cached_property
    def kilometres(self) -> Array:
        return kilometres_between(self.regions)

    @cached_property
    def jobs_per_worker(self) -> Array:
        """(region): jobs located there per employed resident, which carries commuting and second jobs."""
        jobs = self.economy.jobs.sum(axis=1)
        return np.where(jobs > 0, ratio(jobs, workers(self.population, self.employment.rates), 1.0), 1.0)


def kilometres_between(regions: tuple[Region, ...]) -> Array:
    longitude, latitude, area = np.array([(r.longitude, r.latitude, r.area_km2) for r in regions]).T
    return distances(longitude, latitude, area)
