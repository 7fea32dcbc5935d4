"""Shares each region's projection among its municipalities, so that they always add up to it."""

from collections.abc import Sequence

import numpy as np

from engine.arrays import AGE, FEMALE, MOTHERS, STEP, Array, people, per_cell, ratio
from engine.baseline.baseline import Baseline
from engine.baseline.municipal import after_turnover
from engine.baseline.nest import Nest
from engine.demography.cohorts import SEX_SHARES_AT_BIRTH, aged, moved_up
from engine.migration.regression import DELAYED
from engine.projection.result import MunicipalResult
from engine.projection.scenario import Scenario
from engine.projection.step import Step

_FITTING_ROUNDS = 20


def shared_out(nest: Nest, opening: Array, cohorts: Array, regional: Array, fertility: Array) -> tuple[Array, Array]:
    """Scale the parts' `cohorts` to their `regional` people, and give them their share of those under five.

    Also returns the weights of that share. `fertility` is (region, mother's age).
    """
    closing = nest.raked(cohorts, regional, opening)
    women = (opening[..., FEMALE, MOTHERS] + closing[..., FEMALE, MOTHERS]) / 2
    fertile = (women * np.take(fertility, nest.region, axis=-2)).sum(axis=AGE)
    newborn = per_cell(fertile) * nest.ratios[..., :1] * SEX_SHARES_AT_BIRTH[:, np.newaxis]
    closing[..., :1] = nest.raked(newborn, regional[..., :1], opening)
    return closing, newborn


def with_migration(nest: Nest, cohorts: Array, steps_before: int) -> Array:
    """Return the parts' aged `cohorts` after turnover and their own growth, before any scaling to the region."""
    typical = nest.size_shares(cohorts) * nest.of_region(nest.totals(cohorts))
    return np.asarray(after_turnover(cohorts, typical) * nest.ratios_after(steps_before))


def advance(nest: Nest, opening: Array, step: Step, steps_before: int, moving: bool) -> tuple[Array, Array]:
    """Return the parts at the step's end, and what they would be with no migration."""
    cohorts = closed = survivors(nest, opening, step)
    if moving:
        # At the region's death rates, because the cohort ratios already hold any difference from them.
        cohorts = with_migration(nest, aged(opening, step.survival.taken(nest.region)), steps_before)
    closing, newborn = shared_out(nest, opening, cohorts, step.closing.population, step.fertility)
    closed[..., :1] = nest.raked(newborn, step.closed.population[..., :1], opening)
    return closing, closed


def with_recent_migrants(baseline: Baseline, closing: Array, closed: Array, step: Step) -> Array:
    """Move people of the ages that move for work, until each part has its recent number of net migrants.

    The parts with no such number share what the region has left. All share whatever it has beyond its own.
    """
    nest, regional = baseline.nest, step.closing.population
    recent = np.concatenate([baseline.recent.municipal, np.full(len(regional), np.nan)])
    known, residents = per_cell(np.isfinite(recent)), per_cell(people(closed))
    migrants = per_cell(STEP * np.nan_to_num(recent))
    for takers, total in (
        (residents * ~known, per_cell(STEP * baseline.recent.regional)),
        (residents, per_cell(people(regional - step.closed.population))),
    ):
        migrants = migrants + takers * nest.of_region(ratio(total - nest.totals(migrants), nest.totals(takers)))
    mobility = nest.of_region(ratio(step.migrants_per_job, step.closed.population))
    for _ in range(_FITTING_ROUNDS):
        missing = people(residents + migrants) - people(closing)
        if np.abs(missing).max() < 0.01:
            break
        change = np.clip(mobility * per_cell(ratio(missing, people(closing * mobility))), -1, 1)
        closing = nest.raked(closing * np.exp(change), regional, closed)
    return closing


def with_drawn(nest: Nest, closing: Array, drawn: Array, regional: Array, opening: Array) -> Array:
    """Give the parts the people whom their events have `drawn`, out of their region's total."""
    left = np.maximum(regional - nest.totals(drawn), 0)
    return nest.raked(np.maximum(nest.raked(closing, left, opening) + drawn, 0), regional, opening)


def survivors(nest: Nest, opening: Array, step: Step) -> Array:
    """Return the parts' cohorts five years on, with the region's deaths shared by each part's own mortality."""
    dying = opening * (1 - nest.of_region(step.survival.cohorts))
    dying = nest.raked(dying * per_cell(nest.mortality_ratios), nest.totals(dying), opening)
    left = np.maximum(opening - dying, 0)
    if (dying > opening).any():
        left = nest.raked(left, nest.totals(opening - dying), opening)
    return moved_up(left)


def project_municipalities(
    baseline: Baseline, scenario: Scenario, years: Sequence[int], steps: Sequence[Step]
) -> MunicipalResult:
    areas = tuple(baseline.municipality_index)
    if not areas:
        nobody = np.zeros((len(years), *baseline.municipal.population.shape))
        return MunicipalResult(areas, nobody, people(nobody), people(nobody), nobody)
    nest, moving, unfading = baseline.nest, scenario.mode != "closed", scenario.mode == "recent_trend"
    population, closed = np.full((2, len(years), *nest.base.shape), np.nan)
    population[0] = nest.base
    for index, step in enumerate(steps[1:], 1):
        opening = population[index - 1]
        closing, closed[index] = advance(nest, opening, step, 0 if unfading else index - 1, moving)
        if unfading:
            closing = with_recent_migrants(baseline, closing, closed[index], step)
        if moving and (drawn := drawn_by_events(baseline, scenario, years[index], step)) is not None:
            closing = with_drawn(nest, closing, drawn, step.closing.population, opening)
        population[index] = closing

    births, deaths = np.full((2, len(years), len(nest.region)), np.nan)
    newborn = closed[1:, ..., :1]
    regional_births = np.array([step.closed.births for step in steps[1:]])
    births[1:] = people(nest.size_shares(newborn)) * regional_births[:, nest.region]
    deaths[1:] = people(population[:-1]) + births[1:] - people(closed[1:])
    known = slice(0, nest.count)
    return MunicipalResult(
        areas, population[:, known], births[:, known], deaths[:, known], (population - closed)[:, known]
    )


def drawn_by_events(baseline: Baseline, scenario: Scenario, closing: int, step: Step) -> Array | None:
    """Return who settles in each part as its events start or end; None where no event does.

    The migrants of an event's own jobs settle in its municipality. Those of the suppliers' and
    shops' jobs spread over the region like everyone else.
    """
    drawn = None
    for event in scenario.events:
        before, opening, now = (event.active_in(closing - STEP * back) for back in (2, 1, 0))
        delayed = 0 if event.kind == "dwellings" or scenario.mode == "economy_driven" else DELAYED
        change = event.amount * ((1 - delayed) * (now - opening) + delayed * (opening - before))
        if change and event.area in baseline.municipality_index:
            part = baseline.municipality_index[event.area]
            region = baseline.nest.region[part]
            per_job = step.migrants_per_job[..., region, :, :]
            if event.kind == "dwellings":
                # Arrivals come out of the whole region, so the municipality's own share of them is added on.
                elsewhere = 1 - ratio(baseline.nest.base[part].sum(), baseline.population[region].sum())
                newcomers = ratio(change * event.newcomers_each, elsewhere)
                arrivals = newcomers * ratio(per_job, per_cell(people(per_job)))
            elif event.kind == "demand":
                industry = baseline.economy.industry_index(event.industry or "")
                arrivals = ratio(change, baseline.economy.output_per_job[industry]) * per_job
            else:
                arrivals = change * per_job
            if drawn is None:
                drawn = np.zeros((*per_job.shape[:-2], *baseline.nest.base.shape))
            drawn[..., part, :, :] += arrivals
    return drawn
