"""One step's migration and jobs, solved together in each of the four modes."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from engine.arrays import ELDERLY, REGION, Array, Mask, people, per_cell, ratio
from engine.baseline.baseline import Baseline
from engine.economy.labour import rates_for, workers
from engine.errors import ModelError
from engine.language import tr
from engine.migration.forward import job_gaps
from engine.migration.lags import cohort_lags, relative_rates
from engine.migration.movers import between_regions, children_per_woman, shifted_to, with_children, working_movers
from engine.migration.potential import relative_gdp_per_head, relative_potential
from engine.migration.regression import DELAYED, regressors
from engine.numbers import COUNT
from engine.projection.demand import AUTONOMOUS, PER_RESIDENT, drivers
from engine.projection.scenario import Scenario
from engine.projection.solver import Convergence, fixed_point
from engine.projection.state import SpillOver, State

# A target that needs more than this multiple of the closed population within one step is refused.
MOST_GROWTH_BY_MIGRATION = 3.0


@dataclass(frozen=True, eq=False)
class CoupledStep:
    """What is known of a step before its migration. A target is NaN where there is none."""

    baseline: Baseline
    scenario: Scenario
    year: int
    opening: State
    closed: Array  # (..., region, sex, age)
    fertility: Array  # (..., region, mother's age)
    response: Array  # (sex, age)
    jobs_per_driver: Array  # (..., region, part, primary and other)
    gdp_per_driver: Array  # (..., region, part)
    spill_over: SpillOver | None
    other_migration: Array  # (..., region), as a share of the opening population
    regional_target: Array  # (region)
    national_target: Array  # (...)
    demand_shock: Array | None  # (..., region), a factor on jobs and GDP
    migration_shock: Array | None  # (..., region, sex, age), added to net migration rates

    @cached_property
    def demographic_employment(self) -> Array:
        """Ed: the jobs that the closed population would hold at the step's opening rates."""
        return self.baseline.jobs_per_worker * workers(self.closed, self.opening.employment_rates)

    @property
    def migrants_per_job(self) -> Array:
        """(..., region, sex, age): who comes for one more job in the end, before any limit or target applies."""
        jobs = self.demographic_employment
        if self.scenario.mode == "economy_driven":
            jobs = self.baseline.jobs_per_worker * workers(self._pattern, self.opening.employment_rates)
        return ratio(self._pattern, per_cell(jobs))

    def solve(self) -> tuple[State, Convergence]:
        """Find the population that the jobs attract and whose demand creates those jobs."""
        known = drivers(self._with_elderly_migrants)
        population = self.closed

        def residents_given(residents: Array) -> Array:
            nonlocal population
            known[..., PER_RESIDENT] = residents
            population = self._population_for(self._jobs(known))
            return people(population)

        if self.jobs_per_driver[..., PER_RESIDENT, :].any():
            convergence = fixed_point(residents_given, people(self.closed))
        else:
            residents_given(people(self.closed))
            convergence = Convergence(1, np.zeros(len(self.baseline.regions)))
        if not convergence.converged:
            raise ModelError(
                tr(
                    "Jobs and migration do not settle in {region} in {year}: each new resident creates more "
                    "work than he or she can do. Lower the growth of public demand per resident.",
                    region=self._region_name(convergence.residuals),
                    year=self.year,
                )
            )
        self._check_targets(population)
        return self._closing_state(population), convergence

    def _jobs(self, driven_by: Array) -> Array:
        jobs = (driven_by[..., np.newaxis, :] @ self.jobs_per_driver)[..., 0, :]
        jobs = jobs + np.tensordot(driven_by, self.spill_over.jobs, axes=2) if self.spill_over else jobs
        return np.asarray(jobs if self.demand_shock is None else jobs * self.demand_shock[..., np.newaxis])

    def _gdp(self, driven_by: Array) -> Array:
        gdp = (driven_by * self.gdp_per_driver).sum(axis=-1)
        gdp = gdp + np.tensordot(driven_by, self.spill_over.gdp, axes=2) if self.spill_over else gdp
        return np.asarray(gdp if self.demand_shock is None else gdp * self.demand_shock)

    def _population_for(self, jobs: Array) -> Array:
        if self.scenario.mode == "closed":
            return self.closed
        wanted = jobs.sum(axis=-1) / self.baseline.jobs_per_worker
        fixed_nationally = np.isfinite(self.national_target).all()
        if self.scenario.mode == "economy_driven":
            rates = self.opening.employment_rates
            population = shifted_to(wanted, self._with_elderly_migrants, self._pattern, rates)
        else:
            population = self._by_regression(jobs)
            if self.scenario.beyond_limits == "migration" and not fixed_nationally:
                population = self._within_limits(population, wanted)
        if fixed_nationally:
            return self._scaled_to_country(population)
        if self._targeted.any():
            total = np.where(self._targeted, self.regional_target, people(self.closed))
            on_target = shifted_to(total, self._with_elderly_migrants, self._pattern)
            return np.where(per_cell(self._targeted), on_target, population)
        return population

    def _by_regression(self, jobs: Array) -> Array:
        own = job_gaps(jobs, self.demographic_employment, self.opening.jobs)
        gaps = (1 - DELAYED) * own + DELAYED * self.opening.open_gaps
        average = np.ones(gaps.shape[:-1])
        terms = regressors(gaps, average, average)
        terms[..., 0] = 0
        rates = np.maximum(self._rates_without_jobs + self.baseline.migration.rates(terms), -1)
        migrants = with_children(self.closed * rates, self._children_per_woman)
        extra = self.other_migration * people(self.opening.population)
        migrants += self._pattern * per_cell(ratio(extra, people(self._pattern)))
        return np.maximum(self.closed + migrants, 0)

    def _within_limits(self, population: Array, wanted: Array) -> Array:
        """Move as many more people as employment rates at their limits still leave over or short."""
        floor, ceiling = self.baseline.employment.floor, self.baseline.employment.ceiling
        short, over = wanted > workers(population, ceiling), wanted < workers(population, floor)
        if not (short | over).any():
            return population
        limit = np.where(per_cell(short), ceiling, floor)
        total = np.where(short | over, wanted, workers(population, limit))
        return shifted_to(total, population, self._pattern, limit)

    def _scaled_to_country(self, population: Array) -> Array:
        as_one_region = (*population.shape[:REGION], -1, population.shape[-1])
        pattern = np.broadcast_to(self._pattern, population.shape).reshape(as_one_region)
        total = np.broadcast_to(self.national_target, population.shape[:REGION])
        return shifted_to(total, population.reshape(as_one_region), pattern).reshape(population.shape)

    def _closing_state(self, population: Array) -> State:
        baseline, rates = self.baseline, self.opening.employment_rates
        driven_by = drivers(population)
        held = baseline.jobs_per_worker * workers(population, rates)
        if self._targeted.any():
            # The demand that would create the jobs which the target's people need.
            extra = self._demand_for(held - self._jobs(driven_by).sum(axis=-1))
            driven_by[..., AUTONOMOUS] += np.maximum(extra, -1) * self._targeted
        jobs = self._jobs(driven_by)
        if self.scenario.mode in ("integrated", "demography_driven"):
            wanted = jobs.sum(axis=-1) / baseline.jobs_per_worker
            rates = np.where(per_cell(self._targeted), rates, rates_for(wanted, population, baseline.employment))
        left_open = np.clip(job_gaps(jobs, held, self.opening.jobs), -1, 1)
        earlier = self.opening.earlier_rates
        if baseline.migration.lag_coefficients.any():
            earlier = (relative_rates(population - self.closed, self.closed), *earlier[:-1])
        return State(population, rates, jobs, self._gdp(driven_by), driven_by, left_open, earlier)

    def _demand_for(self, missing: Array) -> Array:
        """Return the growth of autonomous demand that creates the `missing` jobs in the targeted regions."""
        if self.demand_shock is not None:
            missing = missing / self.demand_shock
        own = self.jobs_per_driver[..., AUTONOMOUS, :].sum(axis=-1)
        if self.spill_over is None:
            return ratio(missing, own)
        effects = own[..., np.newaxis] * np.eye(own.shape[-1]) + self.spill_over.jobs[:, AUTONOMOUS].sum(axis=-1).T
        effects = effects * np.outer(self._targeted, self._targeted)
        return np.asarray((np.linalg.pinv(effects) @ missing[..., np.newaxis])[..., 0])

    @cached_property
    def _targeted(self) -> Mask:
        return np.asarray(np.isfinite(self.regional_target))

    @cached_property
    def _children_per_woman(self) -> Array:
        return children_per_woman(self.fertility)

    @cached_property
    def _pattern(self) -> Array:
        """The people who move for work, with their children."""
        return with_children(working_movers(self.response, self.closed), self._children_per_woman)

    @cached_property
    def _rates_without_jobs(self) -> Array:
        residents = people(self.opening.population)
        terms = regressors(
            np.zeros(2),
            relative_gdp_per_head(self.opening.gdp, residents),
            relative_potential(residents, self.baseline.kilometres),
        )
        model = self.baseline.migration
        rates = model.rates(terms) + model.appeal
        if model.lag_coefficients.any():
            rates = rates + model.returning(cohort_lags(self.opening.earlier_rates))
        rates = between_regions(rates, self.closed)
        if self.migration_shock is not None:
            rates = rates + self.migration_shock
        if self.scenario.elderly_migration == "none" or self.scenario.mode == "closed":
            rates[..., ELDERLY] = 0
        return np.asarray(rates)

    @cached_property
    def _with_elderly_migrants(self) -> Array:
        population = self.closed.copy()
        population[..., ELDERLY] *= 1 + np.maximum(self._rates_without_jobs[..., ELDERLY], -1)
        return population

    def _check_targets(self, population: Array) -> None:
        if self._targeted.any():
            beyond = _out_of_reach(self.regional_target, people(population), people(self.closed))
            if beyond.any():
                region = int(np.argwhere(beyond)[0][-1])
                name = self.baseline.regions[region].name
                raise self._unreachable(name, self.regional_target[region], people(self.closed)[..., region])
        closed = people(self.closed).sum(axis=-1)
        if _out_of_reach(self.national_target, people(population).sum(axis=-1), closed).any():
            raise self._unreachable(tr("the country"), float(self.national_target.mean()), closed)

    def _unreachable(self, place: str, target: float, closed: Array) -> ModelError:
        return ModelError(
            tr(
                "The target cannot be reached in {place} in {year}: it asks for {target} people, there would be "
                "{closed} without migration, and people of working age cannot move in such numbers. "
                "Choose a nearer value or a later year.",
                place=place,
                year=self.year,
                target=COUNT.text(target),
                closed=COUNT.text(float(closed.mean())),
            )
        )

    def _region_name(self, badness: Array) -> str:
        return self.baseline.regions[int(np.unravel_index(badness.argmax(), badness.shape)[-1])].name


def _out_of_reach(target: Array, reached: Array, closed: Array) -> Array:
    missed = np.abs(reached - target) > 1e-7 * np.maximum(np.abs(target), 1)
    return np.asarray(missed | (target > MOST_GROWTH_BY_MIGRATION * closed))
