"""Runs a scenario through many random futures, and keeps what every area's bands need."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from engine.analysis.uncertainty.draws import Base, Futures
from engine.analysis.uncertainty.spreads import MIGRANT_AGES, SOURCES, Source, Spreads, estimate_spreads
from engine.analysis.uncertainty.surprises import in_bands
from engine.arrays import SEX, Array, Mask, ratio, shares
from engine.baseline.nest import Nest
from engine.errors import InputError, ModelError
from engine.language import tr
from engine.measures.figures import parishes_of
from engine.numbers import COUNT
from engine.progress import Progress, unwatched
from engine.project import Project
from engine.projection.local_assumptions import split
from engine.projection.regions import Projection
from engine.projection.result import Result
from engine.projection.scenario import Scenario

DEFAULT_DRAWS, FEWEST_DRAWS, MOST_DRAWS = 1000, 2, 10_000
DEFAULT_SEED = 1
# The first draws are run again with one assumption uncertain at a time.
DRAWS_FOR_EACH_ASSUMPTION = 100
DRAWS_AT_ONCE = 100
# A draw that the model cannot solve is tried at these strengths. Dropping it would cut off the band's tail.
_WEAKER = (0.75, 0.5, 0.25, 0.0)

Assumption = Literal["fertility", "mortality", "demand", "migration", "base"]
ASSUMPTIONS: dict[Assumption, Collection[Source | Base]] = {
    "fertility": ["fertility"],
    "mortality": ["mortality"],
    "demand": ["demand"],
    "migration": MIGRANT_AGES.keys(),
    "base": ["base"],
}
YOUNG = slice(0, 4)
Stored = NDArray[np.float32]


@dataclass(frozen=True, eq=False)
class Sample:
    """The regions in each draw."""

    people: Array  # (draw, year, region, band of ages)
    young: Array  # (draw, year, region, age group), under 20
    jobs: Array  # (draw, year, region)
    weakened: int  # how many draws had to be made milder


@dataclass(frozen=True, eq=False)
class Simulation:
    """A scenario's `result`, and its draws for every area. Bands of ages are children, working age and elderly."""

    project: Project
    scenario: Scenario
    result: Result
    seed: int
    spreads: Spreads
    sample: Sample
    municipal: Stored  # (draw, year, municipality, band)
    alone: dict[Assumption, Sample]  # with only that assumption uncertain
    futures: Futures

    @property
    def years(self) -> tuple[int, ...]:
        return self.result.years

    @property
    def draws(self) -> int:
        return len(self.sample.people)

    def central(self, regions: Sequence[int], municipalities: Sequence[int] = ()) -> Array:
        """Return the scenario's own people (year, band) in the sum of some regions and municipalities."""
        regional, local = self.result.population[:, list(regions)], self.result.municipal.population
        return in_bands(regional.sum(axis=1) + local[:, list(municipalities)].sum(axis=1))

    def people(self, regions: Sequence[int], municipalities: Sequence[int] = ()) -> Array:
        """Return (draw, year, band)."""
        local = self.municipal[:, :, list(municipalities)].sum(axis=2, dtype=float)
        return np.asarray(self.sample.people[:, :, list(regions)].sum(axis=2) + local)

    def people_given(self, cause: Assumption, regions: Sequence[int], municipalities: Sequence[int] = ()) -> Array:
        """Return (draw, year, band) where only one assumption is uncertain."""
        drawn = self.alone[cause].people
        local = self._shares(municipalities) * drawn[:, :, self._regions_of(municipalities)]
        return np.asarray(drawn[:, :, list(regions)].sum(axis=2) + local.sum(axis=2))

    def people_given_local(self, regions: Sequence[int], municipalities: Sequence[int]) -> Array:
        """Return (draw, year, band) where only municipalities' shares of their regions surprise."""
        holding = self._regions_of(municipalities)
        shares = ratio(self.municipal[:, :, list(municipalities)], self.sample.people[:, :, holding])
        return np.asarray(self.central(regions) + (shares * in_bands(self.result.population[:, holding])).sum(axis=2))

    def parish_shares(self, municipality: int, surprising: bool) -> Array:
        """Return (draw, year, parish, band), with one draw unless each parish has surprises of its own.

        Those are assumed to be as large as a municipality's of the same size.
        """
        central = in_bands(parishes_of(self.project.baseline, self.result.municipal, municipality).population)
        drawn = np.tile(central + 1e-9, (self.draws if surprising else 1, 1, 1, 1))
        if surprising:
            sizes, moving = central[1:].sum(axis=-1), self.scenario.mode != "closed"
            drawn[:, 1:] *= self.futures.municipal_factors(range(self.draws), sizes, moving, municipality).swapaxes(
                0, 1
            )
        return shares(drawn, axis=2)

    def by_municipality(self, parishes: Sequence[int]) -> dict[int, Mask]:
        """Return the municipalities that hold some parishes, each with which of its own are among them."""
        baseline = self.project.baseline
        holders = np.array(baseline.parish_municipalities)
        towns = sorted({baseline.parish_municipalities[index] for index in parishes})
        return {town: np.isin(np.flatnonzero(holders == town), parishes) for town in towns}

    def _regions_of(self, municipalities: Sequence[int]) -> list[int]:
        return [int(self.project.baseline.nest.region[index]) for index in municipalities]

    def _shares(self, municipalities: Sequence[int]) -> Array:
        local = self.result.municipal.population[:, list(municipalities)]
        return ratio(in_bands(local), in_bands(self.result.population[:, self._regions_of(municipalities)]))


def simulate(
    project: Project,
    scenario: Scenario,
    draws: int = DEFAULT_DRAWS,
    seed: int = DEFAULT_SEED,
    progress: Progress = unwatched,
) -> Simulation:
    check_draws(draws, seed)
    baseline, result = project.baseline, project.run(scenario)
    spreads = estimate_spreads(baseline)
    futures = Futures(baseline, spreads, len(result.years) - 1, seed)
    few = min(draws, DRAWS_FOR_EACH_ASSUMPTION)
    local = split(baseline, scenario)
    general = project.run(local.general) if local.any else result
    projection = Projection(baseline, local.general, project.groups)
    runner = _Runner(projection, futures, draws + few * len(ASSUMPTIONS), progress)
    sample = _rescaled(runner.sample(draws, (*SOURCES, "base")), general, result)
    municipal = _municipal_draws(baseline.nest, result, sample, futures, scenario.mode != "closed", runner)
    alone = {name: _rescaled(runner.sample(few, sources), general, result) for name, sources in ASSUMPTIONS.items()}
    return Simulation(project, scenario, result, seed, spreads, sample, municipal, alone, futures)


def _rescaled(sample: Sample, general: Result, result: Result) -> Sample:
    """Events and single areas' assumptions move each draw in the proportion in which they move the scenario."""
    if general is result:
        return sample
    return replace(
        sample,
        people=sample.people * ratio(in_bands(result.population), in_bands(general.population), 1.0),
        young=sample.young * ratio(young_of(result.population), young_of(general.population), 1.0),
        jobs=sample.jobs * ratio(result.jobs.sum(axis=-1), general.jobs.sum(axis=-1), 1.0),
    )


def young_of(population: Array) -> Array:
    return np.asarray(population[..., YOUNG].sum(axis=SEX))


def check_draws(draws: int, seed: int) -> None:
    if not FEWEST_DRAWS <= draws <= MOST_DRAWS:
        raise InputError(
            tr(
                "Cannot make {draws} draws. Choose from {fewest} to {most}.",
                draws=draws,
                fewest=FEWEST_DRAWS,
                most=COUNT.text(MOST_DRAWS),
            )
        )
    if seed < 0:
        raise InputError(tr("The seed cannot be {seed}. Choose a whole number from 0 up.", seed=seed))


class _Runner:
    def __init__(self, projection: Projection, futures: Futures, runs: int, progress: Progress) -> None:
        self._projection, self._futures, self._progress = projection, futures, progress
        self._base, self._runs, self._done = projection.base(), runs, 0

    def sample(self, draws: int, sources: Collection[Source | Base]) -> Sample:
        return _joined([self._solved(chunk, sources) for chunk in _chunks(draws)])

    def report(self, finished: int = 0) -> None:
        self._done += finished
        self._progress(self._done / self._runs)

    def _solved(self, draws: range, sources: Collection[Source | Base]) -> Sample:
        """Run draws together. If that fails, halve them until the draws to blame stand alone."""
        try:
            sample = self._run(draws, sources, 1.0)
        except ModelError:
            self.report()
            if (half := len(draws) // 2) > 0:
                return _joined([self._solved(part, sources) for part in (draws[:half], draws[half:])])
            sample = replace(self._weakened(draws, sources), weakened=1)
        self.report(len(draws))
        return sample

    def _weakened(self, draw: range, sources: Collection[Source | Base]) -> Sample:
        for strength in _WEAKER[:-1]:
            try:
                return self._run(draw, sources, strength)
            except ModelError:
                continue
        return self._run(draw, sources, _WEAKER[-1])

    def _run(self, draws: range, sources: Collection[Source | Base], strength: float) -> Sample:
        state = self._base.closing
        people = [np.tile(in_bands(state.population), (len(draws), 1, 1))]
        young = [np.tile(young_of(state.population), (len(draws), 1, 1))]
        jobs = [np.tile(state.jobs.sum(axis=-1), (len(draws), 1))]
        for step in self._projection.steps(self._base, self._futures.shocks(draws, sources, strength)):
            people.append(in_bands(step.closing.population))
            young.append(young_of(step.closing.population))
            jobs.append(step.closing.jobs.sum(axis=-1))
        return Sample(np.stack(people, axis=1), np.stack(young, axis=1), np.stack(jobs, axis=1), 0)


def _municipal_draws(
    nest: Nest, result: Result, sample: Sample, futures: Futures, moving: bool, runner: _Runner
) -> Stored:
    """Share each draw's regions as the scenario does, give or take each municipality's own surprises."""
    regional, local = in_bands(result.population), in_bands(result.municipal.population)
    drawn = np.empty((len(sample.people), *local.shape), np.float32)
    if not nest.count:
        return drawn
    membership = np.equal.outer(np.arange(regional.shape[1]), nest.region).astype(float)
    parts = np.concatenate([local, np.maximum(regional - membership[:, : nest.count] @ local, 0)], axis=1)
    drawn[:, 0] = local[0]
    for chunk in _chunks(len(drawn)):
        rows = slice(chunk.start, chunk.stop)
        seeds = futures.municipal_factors(chunk, parts[1:].sum(axis=-1), moving).swapaxes(0, 1) * parts[1:]
        scale = ratio(sample.people[rows, 1:], membership @ seeds)
        drawn[rows, 1:] = seeds[:, :, : nest.count] * scale[:, :, nest.region[: nest.count]]
        runner.report()
    return drawn


def _chunks(draws: int) -> list[range]:
    return [range(start, min(start + DRAWS_AT_ONCE, draws)) for start in range(0, draws, DRAWS_AT_ONCE)]


def _joined(samples: Sequence[Sample]) -> Sample:
    return Sample(
        np.concatenate([own.people for own in samples]),
        np.concatenate([own.young for own in samples]),
        np.concatenate([own.jobs for own in samples]),
        sum(own.weakened for own in samples),
    )
