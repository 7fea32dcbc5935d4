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


def advance(
    nest: Nest, opening: Array, step: Step, steps_before: int, moving: bool, drawn: Array | None = None
) -> tuple[Array, Array]:
    """Return the parts at the step's end, and what they would be with no migration.

    `drawn` are people that local events bring to a part, out of its region's total.
    """
    regional = step.closing.population
    seed = closed = survivors(nest, opening, step)
    if moving:
        # At the region's death rates, because the cohort ratios already hold any difference from them.
        cohorts = aged(opening, step.survival.taken(nest.region))
        typical = nest.size_shares(cohorts) * nest.of_region(step.closed.population)
        seed = after_turnover(cohorts, typical) * nest.ratios_after(steps_before)
    closing = nest.raked(seed, regional, opening)

    women = (opening[..., FEMALE, MOTHERS] + closing[..., FEMALE, MOTHERS]) / 2
    fertile = (women * np.take(step.fertility, nest.region, axis=-2)).sum(axis=AGE)
    newborn = per_cell(fertile) * nest.ratios[..., :1] * SEX_SHARES_AT_BIRTH[:, np.newaxis]
    closed[..., :1] = nest.raked(newborn, step.closed.population[..., :1], opening)
    closing[..., :1] = nest.raked(newborn, regional[..., :1], opening)
    if drawn is not None:
        left = np.maximum(regional - nest.totals(drawn), 0)
        closing = nest.raked(np.maximum(nest.raked(closing, left, opening) + drawn, 0), regional, opening)
    return closing, closed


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
    nest, moving = baseline.nest, scenario.mode != "closed"
    population, closed = np.full((2, len(years), *nest.base.shape), np.nan)
    population[0] = nest.base
    for index, step in enumerate(steps[1:], 1):
        drawn = drawn_by_events(baseline, scenario, years[index], step) if moving else None
        population[index], closed[index] = advance(nest, population[index - 1], step, index - 1, moving, drawn)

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
