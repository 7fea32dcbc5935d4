"""The past and the projection, summed to areas, in one shape that indicators can read."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import lru_cache
from types import EllipsisType

import numpy as np

from engine.arrays import FEMALE, MOTHERS, STEP, Array, people, ratio
from engine.baseline.baseline import Baseline
from engine.baseline.history import completed_deaths, mid_year
from engine.measures.areas import Area
from engine.projection.parishes import ParishResult, past_shares, project_parishes
from engine.projection.result import MunicipalResult, Result

Cells = EllipsisType | tuple[EllipsisType, int, slice]
_WOMEN: Cells = (..., FEMALE, MOTHERS)


@dataclass(frozen=True, eq=False)
class Figures:
    """Arrays are (year, area, ...), NaN where a figure does not exist.

    A flow is the total of the `span` years that end in its year. Municipalities have no economy
    of their own, and take their region's death and employment rates.
    """

    years: tuple[int, ...]
    span: int
    base_population: Array  # (area)
    population: Array  # (..., sex, age)
    births: Array
    deaths: Array
    net_migration: Array
    revision: Array  # the change in population that a break in the series accounts for
    migrants: Array  # (..., sex, age)
    fertility_rates: Array  # (..., mother's age)
    death_rates: Array  # (..., sex, age)
    employed: Array  # (..., sex, age), residents
    jobs: Array  # (..., industry), or by group of industries in the past
    workplace_jobs: Array  # all of `jobs`; for a municipality, an estimate
    demographic_employment: Array
    unfilled_jobs: Array
    forgone_jobs: Array
    value_added: Array
    labour_income: Array
    extra_demand: Array


@lru_cache(maxsize=512)
def parishes_of(baseline: Baseline, municipal: MunicipalResult, index: int) -> ParishResult:
    """Parishes are projected only once they are in view."""
    return project_parishes(baseline, municipal, index)


class _Summer:
    """Sums arrays by region, by municipality and by parish into areas. Without figures for a level, NaN.

    `shares` gives a municipality's parishes' shares of it, as (year, parish, sex, age).
    """

    def __init__(self, baseline: Baseline, areas: Sequence[Area], shares: Callable[[int], Array]) -> None:
        self._areas, self._shares = areas, shares
        self.needs_municipal = any(area.is_local for area in areas)
        self._region = baseline.municipal_regions
        parishes = baseline.parishes
        # By municipality: each area that has one of its parishes, and that parish's place among them.
        self._parishes: dict[int, list[tuple[int, int]]] = {}
        for position, area in enumerate(areas):
            for index in area.parishes:
                town = parishes.places[index].municipality
                own = position, int(np.searchsorted(parishes.of_municipality[town], index))
                self._parishes.setdefault(baseline.municipality_index[town], []).append(own)

    def __call__(
        self, regional: Array, municipal: Array | None = None, by_parish: Callable[[int], Array] | None = None
    ) -> Array:
        sums = np.empty((len(regional), len(self._areas), *regional.shape[2:]))
        for index, area in enumerate(self._areas):
            sums[:, index] = regional[:, area.regions].sum(axis=1)
            if area.municipalities:
                sums[:, index] += np.nan if municipal is None else municipal[:, area.municipalities].sum(axis=1)
        for town, members in self._parishes.items():
            values = by_parish(town) if by_parish else None
            for index, parish in members:
                sums[:, index] += np.nan if values is None else values[:, parish]
        return sums

    def residents(self, regional: Array, municipal: Array, cells: Cells = np.s_[...]) -> Array:
        """Sum figures by sex and age, or by some `cells` of them, of which parishes have their usual shares."""
        return self(regional, municipal, lambda town: self._shares(town)[cells] * municipal[:, [town]])

    def of_regions(self, regional: Array) -> Array:
        """Give each municipality its region's figures."""
        return regional[:, self._region]

    def at_regional_rates(self, rates: Array, regional: Array, municipal: Array, cells: Cells = np.s_[...]) -> Array:
        local = self.of_regions(rates) * municipal if self.needs_municipal else municipal
        return self.residents(rates * regional, local, cells)

    def mean(self, rates: Array, regional: Array, municipal: Array, cells: Cells = np.s_[...]) -> Array:
        # The tiny weight gives an empty age group its regions' rate instead of none.
        regional, municipal = regional + 1e-9, municipal + 1e-9
        weights = self.residents(regional, municipal, cells)
        return ratio(self.at_regional_rates(rates, regional, municipal, cells), weights, np.nan)


def projected_figures(baseline: Baseline, result: Result, areas: Sequence[Area]) -> Figures:
    local = result.municipal

    def parishes(town: int) -> ParishResult:
        return parishes_of(baseline, local, town)

    total = _Summer(baseline, areas, lambda town: parishes(town).shares)
    population = total.residents(result.population, local.population)
    migrants = total(result.net_migration, local.net_migration, lambda town: parishes(town).net_migration)
    # Rates are weighted by the people at each step's opening, as the scenario's targets are.
    opening = [0, *range(len(result.years) - 1)]
    exposed = result.population[opening], local.population[opening]
    regional_women, local_women = (own[_WOMEN] for own in exposed)
    fertility = total.mean(result.fertility_rates, regional_women, local_women, _WOMEN)
    own, usual = (
        total.at_regional_rates(result.fertility_rates, regional_women, women, _WOMEN).sum(axis=-1)
        for women in (local_women * local.fertility[..., np.newaxis], local_women)
    )
    return Figures(
        years=result.years,
        span=STEP,
        base_population=people(population[0]),
        population=population,
        births=total(result.births, local.births, lambda town: parishes(town).births),
        deaths=total(result.deaths, local.deaths, lambda town: parishes(town).deaths),
        net_migration=people(migrants),
        revision=np.zeros(population.shape[:2]),
        migrants=migrants,
        fertility_rates=fertility * ratio(own, usual, 1.0)[..., np.newaxis],
        death_rates=total.mean(result.death_rates, *exposed),
        employed=total.at_regional_rates(result.employment_rates, result.population, local.population),
        jobs=total(result.jobs),
        workplace_jobs=total(result.jobs.sum(axis=-1), local.jobs),
        demographic_employment=total(result.demographic_employment),
        unfilled_jobs=total(result.unfilled_jobs),
        forgone_jobs=total(result.forgone_jobs),
        value_added=total(result.value_added),
        labour_income=total(result.labour_income),
        extra_demand=total(result.extra_demand),
    )


def past_figures(baseline: Baseline, areas: Sequence[Area]) -> Figures:
    """Return the observed years. Net migration is what births, deaths and revisions leave unexplained."""
    total = _Summer(baseline, areas, lambda town: past_shares(baseline, town))
    history, local = baseline.history, baseline.municipal
    population = total.residents(history.population, local.past_population)
    revision = total.residents(history.revision, local.revision)
    exposure = np.maximum(mid_year(population - revision) + revision, 0)
    births = total(history.births.sum(axis=-1), local.births)
    deaths = people(total(history.deaths, local.deaths))
    regional_deaths, local_deaths = completed_deaths(history, baseline.mortality), local.deaths
    local_births = None
    if total.needs_municipal:
        regional_exposure, local_exposure = history.exposure, mid_year(local.comparable)
        # A municipality's births are known in total, and are given its region's pattern by mother's age.
        regional_fertility = total.of_regions(ratio(history.births, regional_exposure[..., FEMALE, MOTHERS]))
        expected = regional_fertility * local_exposure[..., FEMALE, MOTHERS]
        local_births = expected * ratio(local.births, expected.sum(axis=-1), np.nan)[..., np.newaxis]
        at_regional_rates = total.of_regions(ratio(regional_deaths, regional_exposure)) * local_exposure
        local_deaths = np.where(np.isnan(local_deaths), at_regional_rates, local_deaths)
    estimated_deaths = people(total(regional_deaths, local_deaths))
    growth, revised = (np.diff(people(own), axis=0, prepend=np.nan) for own in (population, revision))
    at_base = _Summer(baseline, areas, lambda town: past_shares(baseline, town)[-1:])
    unknown = np.full(births.shape, np.nan)
    return Figures(
        years=tuple(baseline.history_years),
        span=1,
        base_population=people(at_base.residents(baseline.population[np.newaxis], local.population[np.newaxis])[0]),
        population=population,
        births=births,
        deaths=deaths,
        net_migration=growth - revised - births + estimated_deaths,
        revision=revised,
        migrants=np.full(population.shape, np.nan),
        fertility_rates=ratio(total(history.births, local_births), exposure[..., FEMALE, MOTHERS]),
        death_rates=ratio(total(history.deaths), exposure),
        employed=np.full(population.shape, np.nan),
        jobs=total(history.jobs),
        workplace_jobs=total(history.jobs.sum(axis=-1)),
        demographic_employment=unknown,
        unfilled_jobs=unknown,
        forgone_jobs=unknown,
        value_added=unknown,
        labour_income=unknown,
        extra_demand=unknown,
    )
