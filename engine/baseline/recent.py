"""Net migration over the last ten years, on the spliced series, so that a revision is not part of it."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from engine.arrays import FEMALE, MOTHERS, STEP, Array, people, ratio
from engine.baseline.history import History, completed_deaths, mid_year
from engine.baseline.municipal import Municipal
from engine.demography.trends import Trend
from engine.migration.forward import closed_population

RECENT_YEARS = 10


@dataclass(frozen=True, eq=False)
class RecentMigration:
    """Net migrants a year. A municipality with fewer than two comparable populations has NaN."""

    yearly: Array  # (year, region), for each year of the history but its first
    migrants: Array  # (region, sex, age), in a mean five years
    closed: Array  # (region, sex, age): the population without them
    municipal: Array  # (municipality)
    municipal_natural: Array  # (municipality)
    municipal_years: Array  # (municipality, first and last), counted from the base year
    regional_natural: Array  # (region): births less deaths a year

    @property
    def years(self) -> int:
        return min(RECENT_YEARS, len(self.yearly))

    @property
    def regional(self) -> Array:
        """(region)"""
        return np.asarray(self.yearly[-RECENT_YEARS:].mean(axis=0))

    def rates(self, closed: Array) -> Array:
        """Return net migration rates for another `closed` population: as many arrive, or the same share leaves."""
        return ratio(self.migrants, np.where(self.migrants > 0, closed, self.closed))


def recent_migration(
    history: History, mortality: Trend, fertility: Trend, municipal: Municipal, regions: Sequence[int]
) -> RecentMigration:
    """Births and deaths that are not known are those of the trend, or for a municipality of its region's rates."""
    years = min(RECENT_YEARS, len(history.population) - 1)
    population, exposure = history.comparable, history.exposure
    deaths = completed_deaths(history, mortality)
    expected = fertility.at(np.arange(1.0 - len(population), 1)) * history.published_exposure[..., FEMALE, MOTHERS]
    births = np.where(np.isnan(history.births), expected, history.births)
    natural = births.sum(axis=-1) - people(deaths)
    yearly = np.diff(people(population), axis=0) - natural[1:]

    ends = len(population) - 1 - STEP * np.arange(years // STEP)
    during = ends[:, np.newaxis] - np.arange(STEP)
    death_rates = ratio(deaths[during].sum(axis=1), exposure[during].sum(axis=1))
    closed = closed_population(population[ends - STEP], death_rates, births[during].sum(axis=(1, 3))).mean(axis=0)
    migrants = population[ends].mean(axis=0) - closed

    vital_rates = ratio(births, exposure[..., FEMALE, MOTHERS]), ratio(deaths, exposure)
    return RecentMigration(
        yearly, migrants, closed, *_of_municipalities(municipal, regions, *vital_rates), natural[-years:].mean(axis=0)
    )


def _of_municipalities(
    municipal: Municipal, regions: Sequence[int], fertility: Array, mortality: Array
) -> tuple[Array, Array, Array]:
    """Measure each between its last comparable year and the one nearest to ten years before."""
    population = municipal.comparable
    known, years = np.isfinite(people(population)), np.arange(len(population))[:, np.newaxis]
    last = (known * years).max(axis=0, initial=0)
    first = np.where(known & (years < last), np.abs(last - RECENT_YEARS - years), np.inf).argmin(axis=0)
    places = np.arange(len(last))
    opening, closing = population[first, places], population[last, places]
    window = slice(first.min(initial=len(years) - 1), None)
    years, population = years[window], population[window]
    progress = ratio(years - first, last - first)[..., np.newaxis, np.newaxis]
    exposure = mid_year(np.where(np.isnan(population), opening + progress * (closing - opening), population))
    births, deaths = municipal.births[window], people(municipal.deaths[window])
    during = (years > first) & (years <= last)
    expected = (fertility[window][:, regions] * exposure[..., FEMALE, MOTHERS]).sum(axis=-1)
    births = np.where(np.isnan(births), expected, births)
    deaths = np.where(np.isnan(deaths), people(mortality[window][:, regions] * exposure), deaths)
    natural = ratio((births - deaths).sum(axis=0, where=during), last - first, np.nan)
    growth = ratio(people(closing - opening), last - first, np.nan)
    return growth - natural, natural, np.stack([first, last], axis=1) - (len(known) - 1)
