"""Shares each region's projection among its municipalities, so that they always add up to it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from engine.arrays import AGE, FEMALE, MOTHERS, STEP, WORKING_AGES, Array, people, per_cell, ratio
from engine.baseline.baseline import Baseline
from engine.baseline.municipal import after_turnover
from engine.baseline.nest import Nest
from engine.baseline.recent import bearable_migrants
from engine.demography.cohorts import SEX_SHARES_AT_BIRTH, aged, moved_up
from engine.migration.regression import DELAYED
from engine.projection.scenario import Scenario
from engine.projection.step import Step

_FITTING_ROUNDS = 20
# Assumed: no working age is less mobile than this share of the most mobile, so a loss does not empty one cohort.
LEAST_MOBILITY = 0.25


@dataclass(frozen=True, eq=False)
class Parts:
    """The parts of the nest in each projected year. Flows are NaN in the base year."""

    population: Array  # (year, part, sex, age)
    closed: Array  # (year, part, sex, age): without the step's migration
    births: Array  # (year, part)
    fertility: Array  # (year, part), over its region's
    parish_arrivals: Mapping[int, Array] = field(default_factory=dict)


def mobility(step: Step) -> Array:
    """Return (region, sex, age): how readily each cohort moves, up to a factor."""
    rates = ratio(step.migrants_per_job, step.closed.population)
    rates[..., WORKING_AGES] = np.maximum(rates[..., WORKING_AGES], LEAST_MOBILITY * per_cell(rates.max(axis=(1, 2))))
    return rates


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

    The rest of a region has what its municipalities leave. All share whatever the region has beyond that.
    """
    nest, regional, recent = baseline.nest, step.closing.population, baseline.recent
    rest = recent.regional - np.bincount(nest.region[: nest.count], recent.municipal, len(regional))
    yearly = np.concatenate([recent.municipal, rest * (people(nest.base[nest.count :]) > 0)])
    migrants, residents = per_cell(bearable_migrants(yearly, nest.base, closed)), per_cell(people(closed))
    beyond = per_cell(people(regional - step.closed.population)) - nest.totals(migrants)
    migrants = migrants + residents * nest.of_region(ratio(beyond, nest.totals(residents)))
    mobile = nest.of_region(mobility(step))
    for _ in range(_FITTING_ROUNDS):
        missing = people(residents + migrants) - people(closing)
        if np.abs(missing).max() < 0.01:
            break
        change = np.clip(mobile * per_cell(ratio(missing, people(closing * mobile))), -1, 1)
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


def project_parts(baseline: Baseline, scenario: Scenario, years: Sequence[int], steps: Sequence[Step]) -> Parts:
    if not baseline.nest.count:
        population = np.array([step.closing.population for step in steps])
        births = np.array([step.closed.births for step in steps])
        return Parts(population, np.array([step.closed.population for step in steps]), births, np.ones_like(births))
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

    births = np.full((len(years), len(nest.region)), np.nan)
    regional_births = np.array([step.closed.births for step in steps[1:]])
    births[1:] = people(nest.size_shares(closed[1:, ..., :1])) * regional_births[:, nest.region]
    return Parts(population, closed, births, np.tile(nest.ratios[:, FEMALE, 0], (len(years), 1)))


def drawn_by_events(baseline: Baseline, scenario: Scenario, closing: int, step: Step) -> Array | None:
    """Return who settles in each part as its events start or end; None where no event does.

    This is the rule of format 1. The migrants of an event's own jobs
    settle in its municipality. Those of the suppliers' and shops' jobs spread over the region like everyone else.
    """
    drawn = None
    for event in scenario.events:
        before, opening, now = (event.active_in(closing - STEP * back) for back in (2, 1, 0))
        delayed = 0 if event.kind == "dwellings" or scenario.mode == "economy_driven" else DELAYED
        change = event.amount * ((1 - delayed) * (now - opening) + delayed * (opening - before))
        if change and (part := baseline.municipality_holding(event.area)) is not None:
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
