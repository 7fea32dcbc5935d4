"""The figures that the two DEMOSPIN papers publish, each beside this model's."""

import csv
import math
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

import resources
from engine.analysis.growth import growth_between
from engine.analysis.stationary import stationary_children
from engine.arrays import Array, people, ratio
from engine.errors import InputError
from engine.language import deferred, tr
from engine.measures.areas import Area, areas_of
from engine.measures.figures import Figures, projected_figures
from engine.progress import Progress, part_of, unwatched
from engine.project import Project

SAMPLE = "papers-2010"
BASE_YEAR = 2010
# By census: the nearest 31 December that the estimates hold. They start in 1991.
_CENSUS_DATES = {1991: 1991, 2001: 2000, 2011: 2010}


@dataclass(frozen=True)
class Measure:
    """`projected` gives (year, area). Without it, the figure is an observed one or cannot be had."""

    name: str
    projected: Callable[[Figures], Array] | None = None
    percent: bool = False
    signed: bool = True


def _since_base(values: Array) -> Array:
    return ratio(values, values[0], np.nan) - 1


def _children(figures: Figures) -> Array:
    return people(figures.population[..., :1])


MEASURES = {
    "total_increase": Measure(deferred("Total increase"), percent=True),
    "natural_increase": Measure(deferred("Natural increase"), percent=True),
    "migration_rate": Measure(deferred("Net migration"), percent=True),
    "jobs": Measure(deferred("Jobs"), lambda f: f.jobs.sum(axis=-1), signed=False),
    "jobs_change": Measure(deferred("Change in employment"), lambda f: _since_base(f.jobs.sum(axis=-1)), True),
    "running_balance": Measure(deferred("Running balance")),
    "step_migration": Measure(deferred("Net migration in five years (Δ)"), lambda f: f.net_migration),
    "cumulative_migration": Measure(deferred("Net migration since 2010"), lambda f: np.nancumsum(f.net_migration, 0)),
    "stationary_children": Measure(deferred("Stationary"), stationary_children, signed=False),
    "children": Measure(deferred("Estimated"), _children, signed=False),
    "children_gap": Measure(deferred("Estimated less stationary"), lambda f: _children(f) - stationary_children(f)),
    "children_gap_rate": Measure(
        deferred("Estimated less stationary (%)"), lambda f: ratio(_children(f), stationary_children(f)) - 1, True
    ),
    "population": Measure(deferred("Population"), lambda f: people(f.population), signed=False),
    "population_change": Measure(deferred("Variation"), lambda f: _since_base(people(f.population)), True),
}


@dataclass(frozen=True)
class Comparison:
    """Figures are in the paper's unit: people, jobs or percent. `period` is a year, or two censuses."""

    paper: str
    table: int
    area: Area
    scenario: str
    measure: str
    period: str
    published: float
    computed: float | None = None

    @property
    def column(self) -> str:
        return "_".join(filter(None, (self.scenario, self.measure, self.period)))


def compare_with_papers(project: Project, progress: Progress = unwatched) -> list[Comparison]:
    """`project` is the sample `papers-2010`, or a copy of it with other assumptions."""
    with (resources.FOLDER / "published_figures.csv").open(encoding="utf-8", newline="") as file:
        records = list(csv.DictReader(line for line in file if not line.startswith("#")))
    by_code = areas_of(project)
    if project.baseline.base_year != BASE_YEAR or not by_code.keys() >= {record["area"] for record in records}:
        raise InputError(tr("The papers' figures are for the regions of 2002, from 2010. Open “{name}”.", name=SAMPLE))
    published = [
        Comparison(
            own["paper"],
            int(own["table"]),
            by_code[own["area"]],
            own["scenario"],
            own["measure"],
            own["period"],
            float(own["published"]),
        )
        for own in records
    ]
    areas = list(dict.fromkeys(own.area for own in published))
    ids = list(dict.fromkeys(own.scenario for own in published if own.scenario))
    figures = {
        own: projected_figures(
            project.baseline, project.run(project.scenario(own), part_of(progress, index, len(ids))), areas
        )
        for index, own in enumerate(ids)
    }
    # A figure with no scenario is the base year's, which all scenarios share.
    figures[""] = figures[ids[0]]
    columns: dict[str, Array] = {}
    compared = []
    for own in published:
        if own.column not in columns:
            columns[own.column] = _ours(project, own, areas, figures[own.scenario])
        value = float(columns[own.column][areas.index(own.area)]) * (100 if MEASURES[own.measure].percent else 1)
        compared.append(replace(own, computed=value if math.isfinite(value) else None))
    return compared


def _ours(project: Project, figure: Comparison, areas: list[Area], figures: Figures) -> Array:
    years, projected = [int(year) for year in figure.period.split("-")], MEASURES[figure.measure].projected
    if projected and years[0] in figures.years:
        return np.asarray(projected(figures)[figures.years.index(years[0])])
    dates = [_CENSUS_DATES.get(year, 0) for year in years]
    if len(dates) < 2 or dates[0] not in project.baseline.history_years:
        return np.full(len(areas), np.nan)
    growth = growth_between(project, areas, dates[0], dates[1])
    changes = {"total_increase": growth.total, "natural_increase": growth.natural, "migration_rate": growth.migration}
    return growth.rate(changes[figure.measure])
