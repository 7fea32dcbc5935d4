"""The people whom events draw, and where they settle."""

from collections.abc import Sequence

import numpy as np

from engine.arrays import Array, people, per_cell, ratio
from engine.migration.movers import children_per_woman, with_children
from engine.projection.catchment import homes_of_workers, neighbours_of
from engine.projection.regions import Projection
from engine.projection.scenario import Event
from engine.projection.step import Step

# The regression finds migrants answering a job over two steps.
YEARS_TO_SETTLE = 10


def drawn_by(projection: Projection, steps: Sequence[Step]) -> tuple[Array, dict[int, Array]]:
    """Return each step's net arrivals (year, part, sex, age), and those of them bound for one parish."""
    baseline, years = projection.baseline, np.array(projection.years)
    arrivals = np.zeros((len(years), *baseline.nest.base.shape))
    by_parish: dict[int, Array] = {}
    for event, jobs in zip(projection.scenario.events, projection.path.event_jobs, strict=True):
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
        migrants *= per_cell(np.diff(_settled(event, years), prepend=0))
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


def _settled(event: Event, years: Array) -> Array:
    """Return the share of an event's people who are there at the end of each year."""
    span = 1 if event.kind == "dwellings" else YEARS_TO_SETTLE
    come = np.clip((years - event.year + 1) / span, 0, 1)
    return np.asarray(come if event.last_year is None else come - np.clip((years - event.last_year) / span, 0, 1))
