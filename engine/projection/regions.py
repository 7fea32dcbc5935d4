"""Steps the regions through a scenario."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from engine.arrays import STEP, Array, people, per_cell, ratio
from engine.baseline.areas import Group
from engine.baseline.baseline import Baseline
from engine.demography.cohorts import ClosedStep, Survival, step_closed, survival
from engine.economy.labour import workers
from engine.errors import InputError, ModelError
from engine.language import tr
from engine.migration.movers import job_response
from engine.projection.coupling import closing_state, solve_step
from engine.projection.demand import AUTONOMOUS, EVENTS, drivers, economic_path
from engine.projection.levers import Levers
from engine.projection.modes import uses
from engine.projection.scenario import LAST_YEAR, Scenario
from engine.projection.scope import Scope
from engine.projection.shocks import Shocks
from engine.projection.situation import Situation
from engine.projection.solver import Convergence
from engine.projection.state import SpillOver, State
from engine.projection.step import Step
from engine.projection.targets import Targets
from engine.projection.vital_rates import VitalRates

# Beyond this the levers have compounded into nonsense, and sums would lose their precision.
MOST_JOBS = 1e13


def projected_years(base_year: int, until: int) -> tuple[int, ...]:
    """Return the base year and the end of each whole step up to `until`."""
    if not base_year + STEP <= until <= LAST_YEAR:
        raise InputError(
            tr(
                "Cannot project to {until}: the base year is {base}, so choose a year from {first} to {last}.",
                until=until,
                base=base_year,
                first=base_year + STEP,
                last=LAST_YEAR,
            )
        )
    return tuple(range(base_year, until + 1, STEP))


class Projection:
    """A scenario resolved against a baseline, ready to be stepped through."""

    def __init__(self, baseline: Baseline, scenario: Scenario, groups: Sequence[Group] = ()) -> None:
        scope = Scope(baseline, groups)
        self.baseline, self.scenario = baseline, scenario
        self.years = projected_years(baseline.base_year, scenario.until)
        levers = Levers(scenario.rules, scope, self.years)
        self.targets = Targets([own for own in scenario.targets if uses(scenario.mode, own.kind)], scope, self.years)
        self._regional_targets = self.targets.regional_population()
        self._national_targets = self.targets.national("national_population", baseline.population.sum())
        self._national_migration = self.targets.national_net_migration()
        national_jobs = baseline.economy.jobs.sum(axis=0) @ baseline.economy.primary_and_other
        self._response = job_response(baseline.migration, national_jobs, baseline.employment.rates)
        self.vital_rates = VitalRates(baseline, scenario, self.targets)
        self.path = economic_path(baseline, scenario, levers, self.years)
        self.other_migration = np.diff(levers.accumulated(levers.values("other_migration"))[..., 0], axis=0)

        economy, by_part = baseline.economy, self.path.output.swapaxes(-1, -2)
        # (year, region, part, primary and other) and (year, region, part)
        self.jobs_per_driver = (by_part * self.path.jobs_per_output[:, :, np.newaxis]) @ economy.primary_and_other
        gdp_per_value_added = ratio(baseline.gdp, economy.output @ economy.value_added)
        self.gdp_per_driver = by_part @ economy.value_added * gdp_per_value_added[:, np.newaxis]
        self.spill_over: list[SpillOver | None] = [None] * len(self.years)
        if (spilled := self.path.spilled) is not None:
            per_output = self.path.jobs_per_output[..., np.newaxis] * economy.primary_and_other
            jobs = np.einsum("yribp,yrik->ybprk", spilled, per_output, optimize=True)
            gdp = np.einsum("yribp,i->ybpr", spilled, economy.value_added) * gdp_per_value_added
            self.spill_over = list(map(SpillOver, jobs, gdp))
        if not np.abs(self.jobs_per_driver).max() < MOST_JOBS:
            raise ModelError(tr("The levers compound to more jobs than can be counted. Lower them, or end them."))

    def impose_jobs(self, jobs: Array) -> None:
        """Take `jobs` (year, region, primary and other) for the economy's, at the base year's GDP per job."""
        self.jobs_per_driver, self.gdp_per_driver = map(np.zeros_like, (self.jobs_per_driver, self.gdp_per_driver))
        self.spill_over = [None] * len(self.years)
        self.jobs_per_driver[:, :, AUTONOMOUS] = jobs
        growth = ratio(jobs.sum(axis=-1), self.baseline.economy.jobs.sum(axis=-1), 1.0)
        self.gdp_per_driver[:, :, AUTONOMOUS] = self.baseline.gdp * growth

    def base(self) -> Step:
        """Return the base year, as a step without flows."""
        baseline, population = self.baseline, self.baseline.population
        jobs = baseline.economy.jobs @ baseline.economy.primary_and_other
        no_flow = np.full(len(population), np.nan)
        nobody = np.full_like(population, np.nan)
        return Step(
            closing=State(
                population,
                baseline.employment.rates,
                jobs,
                baseline.gdp,
                drivers(population),
                np.ones(len(population)),
                # The recent trend holds the last years' answer to jobs already.
                baseline.migration.recent_gaps * (self.scenario.mode != "recent_trend"),
                tuple(baseline.migration.recent_rates),
            ),
            closed=ClosedStep(nobody, no_flow, no_flow),
            survival=Survival(nobody[..., 0], nobody),
            fertility=self.vital_rates.fertility(0, population),
            mortality=self.vital_rates.mortality(0, population),
            demographic_employment=baseline.jobs_per_worker * workers(population, baseline.employment.rates),
            migrants_per_job=nobody,
            convergence=Convergence(0, np.zeros(1)),
        )

    def steps(self, last: Step, shocks: Shocks | None = None) -> Iterator[Step]:
        """Yield each step after the base year's. With `shocks`, every array gains an axis of draws."""
        for index in range(1, len(self.years)):
            if shocks and index <= len(shocks.opening):
                corrected = last.closing.population * shocks.opening[index - 1]
                last = replace(last, closing=replace(last.closing, population=corrected))
            opening = last.closing.population
            fertility = self.vital_rates.fertility(index, opening)
            mortality = self.vital_rates.mortality(index, opening)
            if shocks:
                fertility = fertility * shocks.fertility[index - 1, ..., np.newaxis]
                mortality = mortality * per_cell(shocks.mortality[index - 1])
            mean_fertility = (last.fertility + fertility) / 2
            surviving = survival((last.mortality + mortality) / 2)
            closed = step_closed(opening, surviving, mean_fertility)
            situation = self._situation(index, last.closing, closed.population, mean_fertility, shocks)
            closing, convergence = solve_step(situation)
            last = Step(
                closing=closing,
                closed=closed,
                survival=surviving,
                fertility=fertility,
                mortality=mortality,
                demographic_employment=situation.demographic_employment,
                migrants_per_job=situation.migrants_per_job,
                convergence=convergence,
            )
            yield last

    def restated(self, steps: Sequence[Step]) -> list[Step]:
        """Return steps whose people were settled elsewhere, with the economy that those people would have."""
        restated = [steps[0]]
        for index, step in enumerate(steps[1:], 1):
            situation = self._situation(index, restated[-1].closing, step.closed.population, step.fertility, None)
            closing = closing_state(situation, step.closing.population)
            restated.append(replace(step, closing=closing, demographic_employment=situation.demographic_employment))
        return restated

    def _situation(
        self, index: int, opening: State, closed: Array, fertility: Array, shocks: Shocks | None
    ) -> Situation:
        with_migration = people(closed).sum(axis=-1) + self._national_migration[index]
        return Situation(
            baseline=self.baseline,
            scenario=self.scenario,
            year=self.years[index],
            opening=opening,
            closed=closed,
            fertility=fertility,
            response=self._response,
            jobs_per_driver=self.jobs_per_driver[index],
            gdp_per_driver=self.gdp_per_driver[index],
            spill_over=self.spill_over[index],
            other_migration=self.other_migration[index - 1],
            regional_target=self._regional_targets[index],
            national_target=np.asarray(np.fmax(self._national_targets[index], with_migration)),
            new_jobs=self._new_jobs(index, opening, shocks),
            demand_shock=shocks.demand[index - 1] if shocks else None,
            migration_shock=shocks.migration[index - 1] if shocks else None,
        )

    def _new_jobs(self, index: int, opening: State, shocks: Shocks | None) -> Array:
        jobs = self.jobs_per_driver[index, :, EVENTS] - self.jobs_per_driver[index - 1, :, EVENTS]
        if shocks:
            growth = shocks.demand[index - 1] / (shocks.demand[index - 2] if index > 1 else 1)
            jobs = jobs + opening.jobs * (growth[..., np.newaxis] - 1)
        return np.asarray(jobs)
