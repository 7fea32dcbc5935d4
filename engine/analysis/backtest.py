"""Projects from a past year, and sets the result beside what happened and beside simpler methods."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal

import numpy as np

from engine.analysis.simple_methods import csp_vsg, hamilton_perry
from engine.arrays import STEP, Array, Mask, people, per_cell, ratio
from engine.baseline.baseline import Baseline
from engine.baseline.nest import Nest
from engine.calibration.reference import reference_scenario
from engine.demography.cohorts import moved_up
from engine.errors import InputError
from engine.language import Wording, tr
from engine.project import standard_scenarios
from engine.projection.municipalities import project_parts
from engine.projection.regions import Projection
from engine.projection.scenario import Scenario

Method = Literal[
    "observed_jobs", "constant", "closed", "hamilton_perry", "reference", "csp_vsg", "model", "constant_share"
]
# By level. CSP-VSG shares out a region's forecast, and is given the reference's.
METHODS: dict[str, tuple[Method, ...]] = {
    "region": ("observed_jobs", "constant", "closed", "hamilton_perry", "reference"),
    "municipality": ("observed_jobs", "constant", "closed", "hamilton_perry", "reference", "csp_vsg"),
}


@dataclass(frozen=True, eq=False)
class Trial:
    """One level of areas. Arrays are (year, area, sex, age), NaN where a figure is not known."""

    outcome: Array
    forecasts: Mapping[Method, Array]

    @property
    def scored(self) -> Mask:
        """The areas on which every method is judged: those with people at the end, and every forecast."""
        totals = [people(own[-1]) for own in self.forecasts.values()]
        return np.asarray((people(self.outcome[-1]) > 0) & np.isfinite(totals).all(axis=0))

    def mape(self, method: Method) -> float:
        """Return the mean absolute error of the areas' last totals, as a share of each."""
        forecast, outcome = (people(own) for own in self._last(method))
        return float(ratio(np.abs(forecast / outcome - 1).sum(), len(outcome), np.nan))

    def cell_error(self, method: Method) -> float:
        """Return the absolute errors of all areas, sexes and ages, as a share of all their people."""
        forecast, outcome = self._last(method)
        return float(ratio(np.abs(forecast - outcome).sum(), outcome.sum(), np.nan))

    def _last(self, method: Method) -> tuple[Array, Array]:
        unknown = np.full_like(self.outcome, np.nan)
        return self.forecasts.get(method, unknown)[-1, self.scored], self.outcome[-1, self.scored]


@dataclass(frozen=True, eq=False)
class Backtest:
    """`years` run in steps from the origin. `caveats` tell what the test knew of later years, or lacked."""

    years: tuple[int, ...]
    regions: Trial
    municipalities: Trial
    caveats: tuple[Wording, ...] = ()
    parishes: Trial | None = None  # where a data folder's test ends at a census

    @property
    def levels(self) -> dict[str, Trial]:
        """The levels that are tested by sex and age."""
        return {"region": self.regions, "municipality": self.municipalities}


def tested_years(origin: int, horizon: int, last: int) -> tuple[int, ...]:
    """Return the origin and the end of each step, given the `last` year with a population."""
    if horizon < STEP or horizon % STEP:
        raise InputError(
            tr(
                "Cannot test {horizon} years ahead: the model moves in steps of five. Choose 5, 10, 15 and so on.",
                horizon=horizon,
            )
        )
    if origin + horizon > last:
        raise InputError(
            tr(
                "Cannot compare {end} with what happened: the population ends in {last}. "
                "Choose an earlier origin or a shorter horizon.",
                end=origin + horizon,
                last=last,
            )
        )
    return tuple(range(origin, origin + horizon + 1, STEP))


def compare(baseline: Baseline, regional: Array, municipal: Array, jobs: Array | None) -> Backtest:
    """Run every method from a baseline, and set it against the spliced series.

    `regional` and `municipal` are (year, area, sex, age) in steps from the base year. `jobs` are
    (year, region, primary and other) in the same years; without them, that run is left out.
    """
    years = tuple(baseline.base_year + STEP * step for step in range(len(regional)))
    constant, closed = standard_scenarios(years[-1])
    history, local = baseline.history, baseline.municipal
    runs: dict[Method, tuple[Array, Array]] = {}
    runs["reference"] = projected(baseline, reference_scenario(baseline, years[-1]))
    if jobs is not None:
        # These jobs were all held, so none may give way.
        runs["observed_jobs"] = projected(baseline, constant.model_copy(update={"beyond_limits": "migration"}), jobs)
    runs["constant"], runs["closed"] = projected(baseline, constant), projected(baseline, closed)
    runs["hamilton_perry"] = (
        hamilton_perry(history.population[-1], history.comparable, len(years)),
        hamilton_perry(local.past_population[-1], local.comparable, len(years)),
    )
    nest, forecasts = baseline.nest, {name: run[1] for name, run in runs.items()}
    past = with_rest(nest, local.comparable, history.comparable)
    forecasts["csp_vsg"] = csp_vsg(nest, past, runs["reference"][0])[:, : nest.count]
    return Backtest(
        years,
        Trial(on_basis_of(history.population[-1], regional), {name: run[0] for name, run in runs.items()}),
        Trial(on_basis_of(local.past_population[-1], municipal), forecasts),
    )


def projected(baseline: Baseline, scenario: Scenario, jobs: Array | None = None) -> tuple[Array, Array]:
    """Return the population of the regions and of the municipalities, given `jobs` if any."""
    projection = Projection(baseline, scenario)
    if jobs is not None:
        projection.impose_jobs(jobs)
    base = projection.base()
    steps = [base, *projection.steps(base)]
    parts = project_parts(baseline, scenario, projection.years, steps)
    return np.array([step.closing.population for step in steps]), parts.population[:, : baseline.nest.count]


def with_rest(nest: Nest, municipal: Array, regional: Array) -> Array:
    """Add to a past series (year, municipality, sex, age) the rest of each region, as the nest has it."""
    parts = np.concatenate([municipal, np.zeros_like(regional)], axis=1)
    unknown = nest.totals(np.isnan(parts).astype(float)) > 0
    rest = np.maximum(regional - nest.totals(np.nan_to_num(parts)), 0) * per_cell(people(nest.base[nest.count :]) > 0)
    parts[:, nest.count :] = np.where(unknown, np.nan, rest)
    return parts


def on_basis_of(published: Array, spliced: Array) -> Array:
    """Restate a spliced series (step, area, sex, age) so that it starts from the `published` figures.

    Each cohort keeps its opening ratio of published to spliced people. Those born later have none.
    """
    restated, opening = [published], spliced[0]
    for later in spliced[1:]:
        published, opening = moved_up(published), moved_up(opening)
        restated.append(later * ratio(published, opening, 1.0))
    return np.array(restated)
