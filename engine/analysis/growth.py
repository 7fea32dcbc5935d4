"""The observed past: growth by component, ageing, and migration against job creation."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from engine.arrays import AGES, CHILDREN, ELDERLY, STEP, Array, people, ratio
from engine.demography.cohorts import SEX_SHARES_AT_BIRTH, moved_up
from engine.demography.indicators import ageing_index
from engine.demography.single_ages import grouped, single_ages
from engine.economy.labour import workers
from engine.errors import InputError
from engine.language import tr
from engine.measures.areas import Area, AreaKind, areas_of
from engine.measures.figures import Figures, past_figures
from engine.project import Project

DECADE = 10


@dataclass(frozen=True, eq=False)
class Growth:
    """People by area, between two 31 Decembers: opening + natural + migration + revision = closing.

    A figure is NaN where a year that it needs was not observed.
    """

    areas: tuple[Area, ...]
    first: int
    last: int
    opening: Array
    closing: Array
    natural: Array
    migration: Array
    revision: Array

    @property
    def total(self) -> Array:
        return self.closing - self.opening

    def rate(self, change: Array) -> Array:
        return ratio(change, self.opening, np.nan)


@dataclass(frozen=True, eq=False)
class Ageing:
    """Areas from the highest share of people aged 65+ to the lowest. `change` leaves out revisions."""

    areas: tuple[Area, ...]
    year: int
    since: int
    elderly: Array
    young: Array
    index: Array
    change: Array


@dataclass(frozen=True, eq=False)
class JobsAndMigration:
    """By region, as shares of the opening population."""

    areas: tuple[Area, ...]
    first: int
    last: int
    opportunities: Array
    migration: Array

    @property
    def correlation(self) -> float | None:
        if len(self.areas) < 3 or not (self.opportunities.std() and self.migration.std()):
            return None
        return float(np.corrcoef(self.opportunities, self.migration)[0, 1])


def areas_at_level(project: Project, level: AreaKind) -> list[Area]:
    if areas := [area for area in areas_of(project).values() if area.kind == level]:
        return areas
    raise InputError(tr("This project has no areas of that kind. Choose regions, or add the data for others."))


def last_decade(project: Project) -> tuple[int, int]:
    """Return the latest ten years of the history, or all of a shorter one."""
    years = project.baseline.history_years
    return max(years[0], years[-1] - DECADE), years[-1]


def growth_between(project: Project, areas: Sequence[Area], first: int, last: int) -> Growth:
    years = project.baseline.history_years
    if len(years) < 2:
        raise InputError(tr("This project has one year of population only. Import earlier years to see its growth."))
    if not years[0] <= first < last <= years[-1]:
        raise InputError(
            tr("Choose two years from {first} to {last}, the earlier first.", first=years[0], last=years[-1])
        )
    past, start, end = past_figures(project.baseline, areas), years.index(first), years.index(last)
    opening, closing = people(past.population[[start, end]])
    migration = past.net_migration[start + 1 : end + 1].sum(axis=0)
    # A year without a figure between the two ends holds no known break.
    revision = np.where(np.isnan(closing - opening), np.nan, np.nansum(past.revision[start + 1 : end + 1], axis=0))
    natural = closing - opening - revision - migration
    return Growth(tuple(areas), first, last, opening, closing, natural, migration, revision)


def ageing_ranking(project: Project, areas: Sequence[Area], year: int) -> Ageing:
    years = project.baseline.history_years
    if year not in years:
        raise InputError(tr("Choose an observed year, from {first} to {last}.", first=years[0], last=years[-1]))
    population = past_figures(project.baseline, areas).population[years.index(year)]
    elderly, young = (ratio(people(population[..., own]), people(population), np.nan) for own in (ELDERLY, CHILDREN))
    since, change = max(years[0], year - DECADE), np.full(len(areas), np.nan)
    if since < year:
        growth = growth_between(project, areas, since, year)
        change = growth.rate(growth.total - growth.revision)
    order = np.argsort(-elderly, kind="stable")
    ranked = tuple(areas[index] for index in order)
    return Ageing(ranked, year, since, elderly[order], young[order], ageing_index(population)[order], change[order])


def jobs_and_migration(project: Project, first: int, last: int) -> JobsAndMigration:
    """Job opportunities are the closing jobs less those that the closed population would have held.

    Municipalities have no jobs of their own, so this is always by region.
    """
    areas = areas_at_level(project, "region")
    growth, past = growth_between(project, areas, first, last), past_figures(project.baseline, areas)
    start, end, rates = past.years.index(first), past.years.index(last), project.baseline.employment.rates
    jobs = past.jobs.sum(axis=-1)
    renewal = ratio(workers(_closed(past, start, end), rates), workers(past.population[start], rates), np.nan)
    opportunities, migration = growth.rate(jobs[end] - jobs[start] * renewal), growth.rate(growth.migration)
    known = np.isfinite(opportunities + migration)
    if not known.any():
        raise InputError(
            tr(
                "Jobs, births and deaths are not all known from {first} to {last}. Choose other years, or import them.",
                first=first,
                last=last,
            )
        )
    kept = tuple(area for area, keep in zip(areas, known, strict=True) if keep)
    return JobsAndMigration(kept, first, last, opportunities[known], migration[known])


def _closed(past: Figures, start: int, end: int) -> Array:
    """Age a year's population one year at a time, with the observed births and the mean death rates."""
    observed = np.isfinite(past.death_rates[start : end + 1])
    rates = ratio(np.nansum(past.death_rates[start : end + 1], axis=0), observed.sum(axis=0))
    surviving = np.exp(-rates)[..., np.arange(AGES[-1] + 1) // STEP]
    population = single_ages(np.nan_to_num(past.population[start]))
    for births in past.births[start + 1 : end + 1]:
        population = moved_up(population * surviving)
        population[..., 0] = np.outer(births, SEX_SHARES_AT_BIRTH)
    return grouped(population)
