"""A projection in every year and by single age. Each area is the sum of its smallest parts, so all levels add up."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import fields, replace
from functools import lru_cache
from typing import Any

import numpy as np

from engine.arrays import STEP, Array, Indices, people, ratio, shares
from engine.baseline.baseline import Baseline
from engine.demography.single_ages import (
    GROUP_OF_AGE,
    along_cohorts,
    between_steps,
    by_births,
    every_year,
    grouped,
    split_groups,
)
from engine.errors import ModelError
from engine.measures.areas import Area, municipalities_holding
from engine.measures.figures import Figures, parishes_of, projected_figures
from engine.project import Project
from engine.projection.result import Result
from engine.projection.timing import variants

_FLOWS = ("births", "deaths", "net_migration", "revision", "migrants")
_FITTING_ROUNDS = 5


def yearly_ages(project: Project, result: Result, areas: Sequence[Area]) -> Array:
    """Return (year, area, sex, single age), from the base year on."""
    return _blended([(_ages(project.baseline, run, areas), weights) for run, weights in _runs(project, result)])


def yearly_figures(project: Project, result: Result, areas: Sequence[Area]) -> Figures:
    """Return figures for every year, to be read by any indicator.

    Flows stay totals of five years: births and deaths at the pace of the step that holds the year, and net
    migration at that of the year itself. Rates and the economy go in straight lines.
    """
    runs = [(projected_figures(project.baseline, run, areas), weights) for run, weights in _runs(project, result)]
    changes: dict[str, Any] = {"years": tuple(range(result.years[0], result.years[-1] + 1))}

    def spread(values: Array, flow: bool) -> Array:
        return values[-(-np.arange(STEP * len(values) - STEP + 1) // STEP)] if flow else between_steps(values)

    for name in (own.name for own in fields(Figures) if own.name not in ("years", "span", "base_population")):
        changes[name] = _blended([(spread(getattr(own, name), name in _FLOWS), weights) for own, weights in runs])
    population = grouped(yearly_ages(project, result, areas))
    changes["employed"] = population * ratio(changes["employed"], changes["population"])
    growth = np.diff(people(population), axis=0, prepend=np.nan)
    changes["net_migration"] = STEP * growth - changes["births"] + changes["deaths"]
    changes["population"] = population
    return replace(runs[0][0], **changes)


@lru_cache(maxsize=2)
def base_ages(baseline: Baseline) -> Array:
    """Return (part of the nest, sex, single age): by yearly births, or by imported single ages where there are any."""
    nest = baseline.nest
    births = baseline.history.births.sum(axis=-1).T[nest.region]
    own = baseline.municipal.births.T
    # A year that a municipality lacks takes its region's births, at its usual share of them.
    both = np.isfinite(own + births[: nest.count])
    usual = ratio(np.sum(own, axis=1, where=both), np.sum(births[: nest.count], axis=1, where=both), 1.0)
    births[: nest.count] = np.where(np.isnan(own), births[: nest.count] * usual[:, np.newaxis], own)
    singles = by_births(nest.base, births)
    for counted in sorted(baseline.single_ages, key=lambda own: own.area in baseline.municipality_index):
        elapsed = baseline.base_year - counted.year
        if counted.area in baseline.municipality_index:
            parts = np.array([baseline.municipality_index[counted.area]])
        else:
            parts = np.flatnonzero(nest.region == baseline.region_index.get(counted.area))
        if len(parts) and 0 <= elapsed < len(GROUP_OF_AGE) - 1:
            pattern = singles[parts].sum(axis=0)
            pattern[:, elapsed:-1] = np.array([counted.women, counted.men])[:, : -1 - elapsed]
            singles[parts] = _fitted(singles[parts], split_groups(nest.base[parts].sum(axis=0), pattern))
    return singles


def _fitted(singles: Array, total: Array) -> Array:
    """Bend parts (part, sex, single age) toward a `total`, while each keeps its five-year groups."""
    groups = grouped(singles)
    for _ in range(_FITTING_ROUNDS):
        singles = singles * ratio(total, singles.sum(axis=0)) + 1e-12
        singles *= (groups / grouped(singles))[..., GROUP_OF_AGE]
    return singles


@lru_cache(maxsize=8)
def _runs(project: Project, result: Result) -> list[tuple[Result, Array]]:
    """Return the result and its variants, each with its weight in every year."""
    others = []
    for scenario, weights in variants(result.scenario, result.years):
        # What cannot be solved without its later changes leaves its years on a straight line.
        with suppress(ModelError):
            others.append((project.run(scenario), weights))
    rest = np.ones(result.years[-1] - result.years[0] + 1) - sum(weights for _, weights in others)
    return [(result, rest), *others]


def _blended(weighted: Sequence[tuple[Array, Array]]) -> Array:
    """The first of (values by year, weights) has every year; the others may end sooner."""
    blend = np.zeros_like(weighted[0][0])
    for values, weights in weighted:
        years = np.flatnonzero(weights > 1e-12)
        blend[years] += values[years] * weights[years].reshape(-1, *[1] * (values.ndim - 1))
    return blend


def _ages(baseline: Baseline, result: Result, areas: Sequence[Area]) -> Array:
    nest = baseline.nest
    summed = [
        np.array([*np.flatnonzero(np.isin(nest.region, area.regions)), *area.municipalities], int) for area in areas
    ]
    holders = {index for area in areas if area.parishes for index in municipalities_holding(baseline, area)}
    needed: Indices = np.unique(np.concatenate([*summed, list(holders)])).astype(int)
    parts = np.concatenate([result.municipal.population, np.zeros_like(result.population)], axis=1)
    parts[:, nest.count :] = np.maximum(result.population - nest.totals(parts), 0)
    years = every_year(parts[:, needed], base_ages(baseline)[needed])
    ages = np.stack([years[:, np.searchsorted(needed, own)].sum(axis=1) for own in summed], axis=1)
    wanted: dict[int, list[int]] = {}
    for position, area in enumerate(areas):
        for parish in area.parishes:
            wanted.setdefault(parish, []).append(position)
    for holder in holders:
        members = baseline.parishes.of_municipality.get(result.municipal.areas[holder], np.zeros(0, int))
        if any(parish in wanted for parish in members):
            by_age = along_cohorts(parishes_of(baseline, result.municipal, holder).shares[..., GROUP_OF_AGE])
            residents = shares(by_age, axis=1) * years[:, [np.searchsorted(needed, holder)]]
            for parish, own in zip(members.tolist(), residents.swapaxes(0, 1), strict=True):
                ages[:, wanted.get(parish, [])] += own[:, np.newaxis]
    return ages
