"""What an event brings: its jobs, then its people, against the same scenario without it."""

from dataclasses import dataclass

import numpy as np

from engine.arrays import Array, ratio
from engine.errors import InputError
from engine.language import tr
from engine.measures.areas import Area, find_area
from engine.measures.figures import Figures, projected_figures
from engine.progress import Progress, part_of, unwatched
from engine.project import Project
from engine.projection.result import Result
from engine.projection.scenario import Event, Scenario


@dataclass(frozen=True, eq=False)
class Impact:
    """Jobs are by year, in the `region` that holds the event. The figures are those of `area`."""

    event: Event
    scenario: Scenario  # with the event
    area: Area
    region: Area
    direct: Array
    indirect: Array
    induced: Array
    displaced: Array  # other jobs that lose their workers to these, or regain them
    without: Figures
    with_event: Figures

    @property
    def years(self) -> tuple[int, ...]:
        return self.without.years

    @property
    def jobs(self) -> Array:
        return np.asarray(self.direct + self.indirect + self.induced + self.displaced)


def event_impact(
    project: Project, scenario: Scenario, event: Event, area: Area | None = None, progress: Progress = unwatched
) -> Impact:
    """The event may or may not be in the scenario already. People are counted in `area`, or where it happens.

    Indirect jobs are the suppliers', from the open input-output model. Induced jobs are all the
    rest: those that wages, and the people who follow, bring through their spending.
    """
    if scenario.mode == "demography_driven":
        raise InputError(
            tr("A demography-driven scenario fixes population and jobs, so an event cannot change them. Pick another.")
        )
    others = list(scenario.events)
    if event in others:
        others.remove(event)
    including = scenario.model_copy(update={"events": (*others, event)})
    after = project.run(including, part_of(progress, 0, 2))
    if not any(event.active_in(year) for year in after.years):
        raise InputError(
            tr(
                "The event is over, or has not begun, in every projected year ({years}). Make it cover one of them.",
                years=", ".join(map(str, after.years[1:])),
            )
        )
    before = project.run(scenario.model_copy(update={"events": tuple(others)}), part_of(progress, 1, 2))
    baseline, area = project.baseline, area or find_area(project, event.area)
    region = baseline.region_holding(event.area)
    direct, indirect = _first_rounds(project, event, before, after)
    total = (after.jobs - before.jobs)[:, region].sum(axis=-1)
    displaced = (before.forgone_jobs - after.forgone_jobs)[:, region]
    return Impact(
        event=event,
        scenario=including,
        area=area,
        region=find_area(project, baseline.regions[region].code),
        direct=direct,
        indirect=indirect,
        induced=total - direct - indirect - displaced,
        displaced=displaced,
        without=projected_figures(baseline, before, [area]),
        with_event=projected_figures(baseline, after, [area]),
    )


def _first_rounds(project: Project, event: Event, before: Result, after: Result) -> tuple[Array, Array]:
    """Return the event's own jobs and its suppliers', by year."""
    if event.kind == "dwellings":
        return np.zeros(len(after.years)), np.zeros(len(after.years))
    baseline = project.baseline
    region = baseline.region_holding(event.area)
    industry = baseline.economy.industry_index(event.industry or "")
    # Either run alone may lack the industry, when the event opens or closes all of it.
    jobs_per_euro = ratio((before.jobs + after.jobs)[:, region], (before.output + after.output)[:, region])
    amount = event.amount * np.array([event.active_in(year) for year in after.years], float)
    sales = ratio(amount, jobs_per_euro[:, industry]) if event.kind == "jobs" else amount
    direct = sales * jobs_per_euro[:, industry]
    return direct, sales * (jobs_per_euro @ baseline.economies.inverse[region, :, industry]) - direct
