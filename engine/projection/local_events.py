"""The people whom events draw, and where they settle."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from engine.arrays import Array, people, per_cell, ratio
from engine.demography.cohorts import Survival, step_closed
from engine.migration.movers import children_per_woman, with_children
from engine.projection.catchment import homes_of_workers, neighbours_of
from engine.projection.municipalities import Parts
from engine.projection.regions import Projection
from engine.projection.scenario import Event
from engine.projection.step import Step

# The regression finds migrants answering a job over two steps.
YEARS_TO_SETTLE = 10


def drawn_by(projection: Projection, events: Sequence[Event], steps: Sequence[Step]) -> tuple[Array, dict[int, Array]]:
    """Return each step's net arrivals (year, part, sex, age), and those of them bound for one parish.

    `events` are the first of the projection's.
    """
    baseline, years = projection.baseline, np.array(projection.years)
    arrivals = np.zeros((len(years), *baseline.nest.base.shape))
    by_parish: dict[int, Array] = {}
    for event, jobs in zip(events, projection.path.event_jobs, strict=False):
        region, home = baseline.region_holding(event.area), baseline.municipality_holding(event.area)
        migrants = np.zeros_like(arrivals[:, 0])
        for index, step in enumerate(steps[1:], 1):
            if event.kind == "dwellings":
                pattern = step.migrants_per_job[region]
                migrants[index] = event.amount * event.newcomers_each * ratio(pattern, pattern.sum())
            else:
                gaps = ratio(jobs[index], step.demographic_employment[region])
                adults = step.closed.population[region] * baseline.migration.rates_for_gaps(gaps, lasting=True)
                migrants[index] = with_children(adults, children_per_woman(step.fertility[region]))
        migrants = _in_their_years(event, migrants, years, steps, region)
        if event.kind == "dwellings" and home is not None:
            homes = -neighbours_of(baseline, home)
            homes[home] = 1
        else:
            homes = homes_of_workers(baseline, event.area)
        arrivals += per_cell(homes) * migrants[:, np.newaxis]
        if home is not None and (parish := baseline.parishes.index.get(event.area)) is not None:
            # Assumed: a workplace's parish draws about twice as many for its size as the others do.
            residents = baseline.nest.base[home]
            share = ratio(people(baseline.parishes.shares[parish] * residents), residents.sum())
            own = migrants * homes[home] * (1 if event.kind == "dwellings" else share)
            by_parish[parish] = by_parish.get(parish, 0) + own
    return arrivals, by_parish


def _in_their_years(event: Event, all_of_them: Array, years: Array, steps: Sequence[Step], region: int) -> Array:
    """Spread an event's people over the steps. When it ends they leave, older, with the children born to them."""
    span = 1 if event.kind == "dwellings" else YEARS_TO_SETTLE
    come = np.clip((years - event.year + 1) / span, 0, 1)
    migrants = all_of_them * per_cell(np.diff(come, prepend=0))
    if event.last_year is None:
        return migrants
    gone, there = np.clip((years - event.last_year) / span, 0, 1), np.zeros_like(migrants[0])
    for index, step in enumerate(steps[1:], 1):
        surviving = Survival(step.survival.births[region], step.survival.cohorts[region])
        there = step_closed(there, surviving, step.fertility[region]).population + migrants[index]
        leaving = there * ratio(gone[index] - gone[index - 1], come[index] - gone[index - 1])
        migrants[index], there = migrants[index] - leaving, there - leaving
    return migrants


def placed_in_regions(projection: Projection, steps: Sequence[Step], without: Parts) -> Parts:
    """Where the regions' steps hold the events already, send the difference they make to their workers' homes."""
    baseline, nest = projection.baseline, projection.baseline.nest
    homes = np.zeros((len(steps), len(nest.region)))
    for event, jobs in zip(projection.scenario.events, projection.path.direct_jobs, strict=True):
        inside = homes_of_workers(baseline, event.area) * (nest.region == baseline.region_holding(event.area))
        homes += np.outer(np.abs(jobs) * (np.array(projection.years) >= event.year), inside)

    def placed(usual: Array, regional: Array) -> Array:
        seed = usual + nest.raked(per_cell(homes) * np.ones_like(usual), regional - nest.totals(usual), usual)
        return nest.raked(np.maximum(seed, 0), regional, usual)

    return replace(
        without,
        population=placed(without.population, np.array([step.closing.population for step in steps])),
        closed=placed(without.closed, np.array([step.closed.population for step in steps])),
        births=people(placed(per_cell(without.births), per_cell(np.array([step.closed.births for step in steps])))),
    )
