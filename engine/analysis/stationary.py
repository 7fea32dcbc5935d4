"""The closed population against the path to a stationary one: the journal article's figure 10."""

from dataclasses import dataclass

import numpy as np

from engine.analysis.goal_levers import regions_reached
from engine.arrays import SEX, Array, people
from engine.demography.cohorts import SEX_SHARES_AT_BIRTH
from engine.demography.life_table import life_table
from engine.language import phrase
from engine.measures.areas import Area
from engine.measures.figures import Figures, projected_figures
from engine.progress import Progress, part_of, unwatched
from engine.project import Project
from engine.projection.regions import projected_years
from engine.projection.scenario import Mode, Scenario, Target

REPLACEMENT = 2.1
YEARS_TO_REPLACEMENT = 30
STATIONARY_SHARE, STATIONARY_YEAR = 0.8, 2100


@dataclass(frozen=True, eq=False)
class Transition:
    """One area with no migration, and with the migration that keeps it on the path."""

    closed: Figures
    path: Figures


@dataclass(frozen=True, eq=False)
class Transitions:
    """Fertility follows its `trend`, or reaches `replacement` level in `replacement_year`."""

    area: Area
    share: float
    replacement_year: int
    trend: Transition
    replacement: Transition


def stationary_transitions(
    project: Project,
    area: Area,
    share: float = STATIONARY_SHARE,
    until: int = STATIONARY_YEAR,
    progress: Progress = unwatched,
) -> Transitions:
    """Each of the area's regions settles at `share` of its base population, by the last step up to `until`.

    A municipality has no target of its own: it takes its part of its region's path.
    """
    baseline = project.baseline
    codes = [baseline.regions[index].code for index in np.flatnonzero(regions_reached(project, area))]
    last = projected_years(baseline.base_year, until)[-1]
    blank = Scenario(id="stationary", name=phrase("Path to a stationary population"), until=last)
    year = baseline.base_year + YEARS_TO_REPLACEMENT

    def figures(index: int, mode: Mode, targets: list[Target]) -> Figures:
        scenario = blank.model_copy(update={"mode": mode, "targets": tuple(targets)})
        return projected_figures(baseline, project.run(scenario, part_of(progress, index, 4)), [area])

    size = [Target(kind="population_share", year=last, value=share, area=code) for code in codes]
    births = [Target(kind="fertility", year=year, value=REPLACEMENT, area=code) for code in codes]
    trend = Transition(figures(0, "closed", []), figures(1, "demography_driven", size))
    replacement = Transition(figures(2, "closed", births), figures(3, "demography_driven", size + births))
    return Transitions(area, share, year, trend, replacement)


def stationary_children(figures: Figures) -> Array:
    """Return (year, area): the children under five of a stationary population, its size x 5L0 / T0."""
    years_lived = (life_table(figures.death_rates).years_lived * SEX_SHARES_AT_BIRTH[:, np.newaxis]).sum(axis=SEX)
    return np.asarray(people(figures.population) * years_lived[..., 0] / years_lived.sum(axis=-1))
