"""Shares one municipality's projection among its parishes, so that they always add up to it.

Shares are (parish, sex, age), of the municipality's people (sex, age).
"""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from engine.arrays import FEMALE, MOTHERS, STEP, Array, people, per_cell, ratio, shares
from engine.baseline.baseline import Baseline
from engine.baseline.municipal import PERSISTENCE, after_turnover
from engine.baseline.parishes import years_of_drift
from engine.demography.cohorts import moved_up
from engine.projection.result import MunicipalResult

_FITTING_ROUNDS = 12


@dataclass(frozen=True, eq=False)
class ParishResult:
    """As the municipal result's fields of the same names, for one municipality's parishes."""

    shares: Array
    population: Array
    births: Array
    deaths: Array
    net_migration: Array


def aged_shares(opening: Array, residents: Array) -> Array:
    """Return the shares five years on if nobody moved. Children keep part of their ratio to women."""
    cohorts = moved_up(opening * (residents + 1e-9))
    mothers_before, mothers = (
        shares(cells[:, FEMALE, MOTHERS].sum(axis=-1), 0) for cells in (opening * residents, cohorts)
    )
    children = ratio(opening[..., 0].mean(axis=1), mothers_before, 1.0) ** PERSISTENCE
    cohorts[..., 0] = (mothers * children)[:, np.newaxis]
    return shares(cohorts, axis=0)


def fitted_shares(seed: Array, residents: Array, sizes: Array) -> Array:
    """Scale each parish's `seed` until it has its part, by `sizes`, of the municipality's `residents`."""
    wanted = shares(sizes, axis=0) * residents.sum()
    fitted = shares(seed + 1e-9 * per_cell(shares(sizes, axis=0)), axis=0)
    for _ in range(_FITTING_ROUNDS):
        fitted = shares(fitted * per_cell(ratio(wanted, people(fitted * residents), 1.0)), axis=0)
    return fitted


def next_shares(opening: Array, before: Array, after: Array, sizes: Array) -> Array:
    """Return the shares of `after`, a step on from those of `before`, for parishes of these relative `sizes`."""
    return fitted_shares(after_turnover(aged_shares(opening, before), per_cell(shares(sizes, axis=0))), after, sizes)


def project_parishes(baseline: Baseline, municipal: MunicipalResult, index: int) -> ParishResult:
    """Each parish's share of the people drifts, and its cohorts age. Events' arrivals settle on top of that."""
    parishes = baseline.parishes
    members = parishes.of_municipality[municipal.areas[index]]
    residents = municipal.population[:, index]
    closed = residents - municipal.net_migration[:, index]
    drift = np.outer(np.diff(years_of_drift(STEP * np.arange(len(residents), dtype=float))), parishes.drift[members])
    arrivals = np.zeros((len(residents), *parishes.shares[members].shape))
    for position, parish in enumerate(members.tolist()):
        arrivals[:, position] = municipal.parish_arrivals.get(parish, 0)
    by_step, staying = np.full((2, *arrivals.shape), np.nan)
    by_step[0] = parishes.shares[members]
    for step in range(1, len(residents)):
        opening, before = by_step[step - 1], residents[step - 1]
        staying[step] = aged_shares(opening, before) * closed[step]
        others = np.maximum(residents[step] - arrivals[step].sum(axis=0), 0)
        by_step[step] = next_shares(opening, before, others, people(opening * before) * np.exp(drift[step - 1]))
        if arrivals[step].any():
            by_step[step] = shares(
                np.maximum(by_step[step] * others + arrivals[step], 0) + 1e-9 * by_step[step], axis=0
            )
    population = by_step * residents[:, np.newaxis]
    births = municipal.births[:, [index]] * shares(people(staying[..., :1]), axis=1)
    deaths = np.concatenate([births[:1], people(population[:-1]) + births[1:] - people(staying[1:])])
    return ParishResult(by_step, population, births, deaths, population - staying)


@lru_cache(maxsize=512)
def past_shares(baseline: Baseline, index: int) -> Array:
    """Return shares for each year of the history: on straight lines between censuses, and NaN before the first."""
    members = baseline.parishes.of_municipality[baseline.municipal.places[index].code]
    base, residents = baseline.parishes.shares[members], baseline.municipal.past_population[:, index]
    years, by_census = baseline.parishes.census_shares(members)
    earlier = years < baseline.base_year
    knots = [*years[earlier], baseline.base_year]
    sizes = np.vstack([by_census[earlier], shares(people(base * baseline.nest.base[index]), axis=0)])
    past = np.full((len(residents), *base.shape), np.nan)
    for position, year in enumerate(baseline.history_years):
        if year >= knots[0] and np.isfinite(residents[position]).all():
            then = np.array([np.interp(year, knots, own) for own in sizes.T])
            past[position] = fitted_shares(base, residents[position], then)
    past[-1] = base
    return past
