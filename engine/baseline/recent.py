"""Net migration over the last ten years, on the spliced series, so that a revision is not part of it."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from engine.arrays import ELDERLY, FEMALE, MOTHERS, STEP, Array, Mask, people, per_cell, ratio
from engine.baseline.history import History, completed_deaths, mid_year
from engine.baseline.municipal import Municipal
from engine.demography.trends import Trend
from engine.migration.forward import closed_population

RECENT_YEARS = 10
# Assumed: the same number cannot leave for ever, so the rate of a loss rises to this many times its first.
MOST_RISE_IN_LOSS = 1.5


@dataclass(frozen=True, eq=False)
class RecentMigration:
    """Net migrants a year."""

    yearly: Array  # (year, region), for each year of the history but its first
    migrants: Array  # (region, sex, age), in a mean five years
    closed: Array  # (region, sex, age): the population without them
    regional_natural: Array  # (region): births less deaths a year
    municipal: Array  # (municipality)
    municipal_natural: Array  # (municipality)
    estimated: Mask  # (municipality): whether its births, or its population at either end, had to be estimated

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


def bearable_migrants(yearly: Array, base: Array, closed: Array) -> Array:
    """Return a step's net migrants (..., area). A loss shrinks once few under 65 are left."""
    left = ratio(people(closed[..., : ELDERLY.start]), people(base[..., : ELDERLY.start]))
    return np.asarray(STEP * yearly * np.where(yearly < 0, np.minimum(MOST_RISE_IN_LOSS * left, 1), 1))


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

    window, shares = slice(-years - 1, None), _municipal_shares(history, municipal, regions, years)
    residents = shares * population[window][:, regions]
    local_exposure = mid_year(residents)[1:]
    fertility_rates, death_rates = ratio(births, exposure[..., FEMALE, MOTHERS]), ratio(deaths, exposure)
    born = (fertility_rates[-years:, regions] * local_exposure[..., FEMALE, MOTHERS]).sum(axis=-1)
    died = people(death_rates[-years:, regions] * local_exposure)
    counted = municipal.births[-years:], people(municipal.deaths[-years:])
    local_natural = np.subtract(
        *(np.where(np.isnan(n), e, n) for n, e in zip(counted, (born, died), strict=True))
    ).mean(axis=0)
    ends_known = np.isfinite(people(municipal.past_population[[-years - 1, -1]] - municipal.revision[[-years - 1, -1]]))
    return RecentMigration(
        yearly=yearly,
        migrants=migrants,
        closed=closed,
        regional_natural=natural[-years:].mean(axis=0),
        municipal=people(residents[-1] - residents[0]) / years - local_natural,
        municipal_natural=local_natural,
        estimated=np.asarray(~ends_known.all(axis=0) | np.isnan(counted[0]).any(axis=0)),
    )


def _municipal_shares(history: History, municipal: Municipal, regions: Sequence[int], years: int) -> Array:
    """Return (year, municipality, sex, age): the share of the region over the last `years`, and the one before.

    A missing year has the ages of the nearest known one, and its total follows the trend between the first and the
    last. Figures whose revision is not known are joined on as if the share had not moved across the break.
    """
    window = slice(-years - 1, None)
    shares = ratio(
        np.maximum(municipal.past_population[window] - municipal.revision[window], 0),
        history.comparable[window][:, regions],
    )
    wanted = np.arange(len(history.population))[window]
    for index in np.flatnonzero(np.isnan(people(shares)).any(axis=0)).tolist():
        published, revision, region = municipal.past_population[:, index], municipal.revision[:, index], regions[index]
        known = np.flatnonzero(people(published) >= 0)
        spliced = np.isfinite(people(revision[known]))
        residents = np.where(per_cell(spliced), np.maximum(published - revision, 0)[known], published[known])
        regional = np.where(per_cell(spliced), history.comparable[known, region], history.population[known, region])
        levels = np.log(ratio(people(residents) + 1, people(regional) + 1))
        changes = np.diff(levels) * (spliced[1:] == spliced[:-1])
        joined = np.concatenate([[0], np.cumsum(changes)])
        joined += levels[spliced][-1] - joined[spliced][-1] if spliced.any() else levels[0]
        recent = known[1:] > known[-1] - RECENT_YEARS
        slope = ratio(changes[recent].sum(), (np.diff(known) * (spliced[1:] == spliced[:-1]))[recent].sum())
        beyond = np.minimum(wanted - known[0], 0) + np.maximum(wanted - known[-1], 0)
        nearest = np.abs(np.subtract.outer(wanted, known)).argmin(axis=1)
        cells, whole = ratio(residents, regional)[nearest], history.comparable[window][:, region]
        total = np.exp(np.interp(wanted, known, joined) + slope * beyond) * people(whole)
        shares[:, index] = cells * per_cell(ratio(total, people(cells * whole)))
    return shares
