"""One step's migration and jobs, solved together."""

import numpy as np

from engine.arrays import Array, Mask, people, per_cell, ratio
from engine.economy.labour import rates_for, workers
from engine.economy.shortage import bearable_rates
from engine.errors import ModelError
from engine.language import tr
from engine.migration.lags import relative_rates
from engine.numbers import COUNT
from engine.projection.demand import AUTONOMOUS, PER_RESIDENT
from engine.projection.modes import jobs_answer
from engine.projection.movement import drawing_gaps, jobs_on_offer, population_for
from engine.projection.situation import Situation
from engine.projection.solver import Convergence, fixed_point
from engine.projection.state import State

# A target that needs more than this multiple of the closed population within one step is refused.
MOST_GROWTH_BY_MIGRATION = 3.0
# Assumed. With none, a boom everywhere would end by emptying the regions that are too short of workers to join in.
UNMET_DEMAND_IN_PAY = 0.5


def solve_step(step: Situation) -> tuple[State, Convergence]:
    """Find the population that the jobs attract and whose demand creates those jobs."""
    known = step.drivers(step.with_elderly_migrants)
    population = step.closed

    def residents_given(residents: Array) -> Array:
        nonlocal population
        known[..., PER_RESIDENT] = residents
        population = population_for(step, step.jobs(known))
        return people(population)

    if step.jobs_per_driver[..., PER_RESIDENT, :].any():
        convergence = fixed_point(residents_given, people(step.closed))
    else:
        residents_given(people(step.closed))
        convergence = Convergence(1, np.zeros(len(step.baseline.regions)))
    if not convergence.converged:
        worst = np.unravel_index(convergence.residuals.argmax(), convergence.residuals.shape)[-1]
        raise ModelError(
            tr(
                "Jobs and migration do not settle in {region} in {year}: each new resident creates more "
                "work than he or she can do. Lower the growth of public demand per resident.",
                region=step.baseline.regions[int(worst)].name,
                year=step.year,
            )
        )
    _check_targets(step, population)
    return closing_state(step, population), convergence


def closing_state(step: Situation, population: Array) -> State:
    baseline, rates = step.baseline, step.opening.employment_rates
    driven_by, kept = step.drivers(population), step.opening.kept
    if step.targeted.any():
        driven_by = _with_demand_for(step, step.jobs_held_by(population), driven_by, step.targeted)
    jobs = step.jobs(driven_by)
    left_open = np.clip(drawing_gaps(step, jobs, population), -1, 1)
    if jobs_answer(step.scenario) and not step.targeted.all():
        created = np.where(step.targeted, jobs.sum(axis=-1), _jobs_created(step, jobs, population))
        driven_by = _with_demand_for(step, created, driven_by, np.ones_like(step.targeted))
        jobs = step.jobs(driven_by)
        # Where no autonomous demand is left to lose, all that the region makes gives way alike.
        cut = np.where((driven_by[..., AUTONOMOUS] == 0) & ~step.targeted, ratio(created, jobs.sum(axis=-1), 1.0), 1)
        jobs, kept = jobs * cut[..., np.newaxis], kept * cut
    if step.scenario.mode not in ("closed", "economy_driven"):
        wanted = jobs.sum(axis=-1) / baseline.jobs_per_worker
        rates = np.where(per_cell(step.targeted), rates, rates_for(wanted, population, baseline.employment))
    earlier = step.opening.earlier_rates
    if baseline.migration.lag_coefficients.any():
        earlier = (relative_rates(population - step.closed, step.closed), *earlier[:-1])
    return State(population, rates, jobs, _drawing_gdp(step, driven_by), driven_by, kept, left_open, earlier)


def _drawing_gdp(step: Situation, driven_by: Array) -> Array:
    """Return GDP as migrants see it: where workers are scarce, part of the demand that goes unmet shows in pay."""
    seen = driven_by.copy()
    seen[..., AUTONOMOUS] += UNMET_DEMAND_IN_PAY * (1 - driven_by[..., AUTONOMOUS]) * ~step.targeted
    return step.gdp(seen)


def _jobs_created(step: Situation, jobs: Array, population: Array) -> Array:
    """Return those of the jobs on offer (..., region) that find a worker."""
    baseline = step.baseline
    wanted = jobs_on_offer(step, jobs).sum(axis=-1) / baseline.jobs_per_worker
    rates = bearable_rates(wanted, population, step.opening.employment_rates, baseline.employment)
    return np.asarray(baseline.jobs_per_worker * np.minimum(wanted, workers(population, rates)))


def _with_demand_for(step: Situation, jobs: Array, driven_by: Array, regions: Mask) -> Array:
    """Scale some regions' autonomous demand, down to nothing at most, so that they have `jobs` (..., region)."""
    missing = (jobs - step.jobs(driven_by).sum(axis=-1)) * regions
    missing = ratio(missing, step.scale)
    at_home = step.jobs_per_driver[..., AUTONOMOUS, :].sum(axis=-1)
    if step.spill_over is None:
        change = ratio(missing, at_home)
    else:
        abroad = step.spill_over.jobs[:, AUTONOMOUS].sum(axis=-1).T
        effects = (at_home[..., np.newaxis] * np.eye(len(regions)) + abroad) * np.outer(regions, regions)
        change = (np.linalg.pinv(effects) @ missing[..., np.newaxis])[..., 0]
    scaled = driven_by.copy()
    scaled[..., AUTONOMOUS] = np.maximum(driven_by[..., AUTONOMOUS] + change * regions, 0)
    return scaled


def _check_targets(step: Situation, population: Array) -> None:
    closed = people(step.closed)
    for cell in np.argwhere(out_of_reach(step.regional_target, people(population), closed))[:1]:
        region = int(cell[-1])
        raise unreachable(
            step.year, step.baseline.regions[region].name, step.regional_target[region], closed[..., region]
        )
    if out_of_reach(step.national_target, people(population).sum(axis=-1), closed.sum(axis=-1)).any():
        raise unreachable(step.year, tr("the country"), float(step.national_target.mean()), closed.sum(axis=-1))


def out_of_reach(target: Array, reached: Array, closed: Array) -> Array:
    missed = np.abs(reached - target) > 1e-7 * np.maximum(np.abs(target), 1)
    return np.asarray(missed | (target > MOST_GROWTH_BY_MIGRATION * closed))


def unreachable(year: int, place: str, target: float, closed: Array) -> ModelError:
    return ModelError(
        tr(
            "The target cannot be reached in {place} in {year}: it asks for {target} people, there would be "
            "{closed} without migration, and people of working age cannot move in such numbers. "
            "Choose a nearer value or a later year.",
            place=place,
            year=year,
            target=COUNT.text(target),
            closed=COUNT.text(float(closed.mean())),
        )
    )
