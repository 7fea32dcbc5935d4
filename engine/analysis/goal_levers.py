"""The four levers of goal seeking: their plausible range, and how a value goes into a scenario."""

from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np

from engine.arrays import Array, Mask, people, shares
from engine.errors import InputError
from engine.language import deferred, tr
from engine.measures.areas import Area, municipalities_holding, regional_code, regions_holding
from engine.numbers import CHANGE, TWO_DECIMALS
from engine.project import Project
from engine.projection.checks import NATIONAL_TOTALS
from engine.projection.scenario import Event, Lever, Mode, Rule, Scenario, Target
from engine.projection.scope import Scope
from engine.projection.vocabulary import RATE, Quantity

GoalLever = Literal["exports", "jobs", "migrants", "fertility"]
# The ranges are assumed. That of jobs is a share of the area's own jobs.
GOAL_LEVERS: dict[GoalLever, Quantity] = {
    "exports": Quantity(
        deferred("Exports"),
        deferred("Yearly growth of sales abroad and to the rest of the country, in place of the scenario's."),
        deferred("% a year"),
        RATE,
        -0.1,
        0.1,
    ),
    "jobs": Quantity(
        deferred("Jobs"),
        deferred("Jobs that open or close in one industry, from the first projected year on."),
        deferred("jobs"),
        CHANGE,
        -0.5,
        0.5,
    ),
    "migrants": Quantity(
        deferred("Migration not due to jobs"),
        deferred("Net arrivals each year beyond those that jobs explain, in place of the scenario's."),
        deferred("% of residents a year"),
        RATE,
        -0.03,
        0.03,
    ),
    "fertility": Quantity(
        deferred("Total fertility rate"),
        deferred("Children per woman, reached in a straight line from the base year."),
        deferred("children per woman"),
        TWO_DECIMALS,
        0.8,
        3.0,
    ),
}
_RULES: dict[GoalLever, tuple[Lever, ...]] = {
    "exports": ("international_exports", "interregional_exports"),
    "migrants": ("other_migration",),
}
_DEAF_MODES: dict[GoalLever, tuple[Mode, ...]] = {
    "exports": ("closed", "recent_trend"),
    "jobs": ("closed",),
    "migrants": ("closed", "economy_driven"),
    "fertility": (),
}


@dataclass(frozen=True, eq=False)
class Handle:
    """A lever of one area, from the base year to `last_year`. `industry` is that of the jobs lever."""

    project: Project
    lever: GoalLever
    area: Area
    last_year: int
    industry: str

    @property
    def bounds(self) -> tuple[float, float]:
        term, baseline = GOAL_LEVERS[self.lever], self.project.baseline
        if self.lever != "jobs":
            return term.lowest, term.highest
        jobs = baseline.economy.jobs[self.regions]
        own = jobs.sum() * self._residents.sum() / max(people(baseline.population[self.regions]).sum(), 1)
        in_industry = jobs[:, self._scope.industries(self.industry)].sum()
        return float(max(term.lowest * own, -in_industry)), float(term.highest * own)

    @cached_property
    def regions(self) -> Mask:
        return regions_reached(self.project, self.area)

    def set(self, scenario: Scenario, value: float) -> Scenario:
        if self.lever == "jobs":
            return scenario.model_copy(update={"events": (*scenario.events, *self._events(value))})
        if self.lever == "fertility":
            kept = (own for own in scenario.targets if own.kind != "fertility" or not self._inside(own.area))
            added = (Target(kind="fertility", year=self.last_year, value=value, area=code) for code in self._codes)
            return scenario.model_copy(update={"targets": (*kept, *added)})
        return scenario.model_copy(update={"rules": self._rules(scenario, value)})

    def unmasked(self, scenario: Scenario) -> Scenario:
        """Return the scenario without the national totals, or the mode, that would cancel this lever."""
        totals = ("national_population",) if self.lever == "fertility" else NATIONAL_TOTALS
        deaf = _DEAF_MODES[self.lever]
        return scenario.model_copy(
            update={
                "targets": tuple(own for own in scenario.targets if own.kind not in totals),
                "mode": "integrated" if scenario.mode in (*deaf, "demography_driven") else scenario.mode,
            }
        )

    def _rules(self, scenario: Scenario, value: float) -> tuple[Rule, ...]:
        """A narrower rule would win over ours, so those inside the area are put off until ours ends."""
        levers, codes, kept = _RULES[self.lever], self._codes, []
        for rule in scenario.rules:
            if rule.lever not in levers or (rule.first_year or 0) > self.last_year:
                kept.append(rule)
            elif not self._inside(rule.area):
                kept.append(rule)
                if rule.area and rule.industry and (self._scope.regions(rule.area) & self.regions).any():
                    # An overlapping group's rule for one industry yields only to a region's.
                    codes = self._region_codes
            elif rule.last_year is None or rule.last_year > self.last_year:
                kept.append(rule.model_copy(update={"first_year": self.last_year + 1}))
        ours = (Rule(lever=own, value=value, last_year=self.last_year, area=code) for own in levers for code in codes)
        return (*kept, *ours)

    def _events(self, jobs: float) -> list[Event]:
        baseline = self.project.baseline
        codes = [baseline.regions[index].code for index in self.area.regions]
        codes += [baseline.municipal.places[index].code for index in self.area.municipalities]
        codes += [baseline.parishes.places[index].code for index in self.area.parishes]
        return [
            Event(kind="jobs", amount=jobs * share, area=code, year=baseline.base_year + 1, industry=self.industry)
            for code, share in zip(codes, shares(self._residents, axis=0).tolist(), strict=True)
        ]

    def _inside(self, code: str | None) -> bool:
        if code in self.project.baseline.municipality_index:
            return code in self._codes
        whole = np.isin(np.arange(len(self.regions)), self.area.regions) if self._is_local else self.regions
        return not (self._scope.regions(code) & ~whole).any()

    @property
    def _is_local(self) -> bool:
        """Municipalities have their own migration and fertility, but only their region's exports."""
        return self.area.is_local and self.lever != "exports"

    @cached_property
    def _residents(self) -> Array:
        baseline = self.project.baseline
        regional, local = people(baseline.population), people(baseline.municipal.population)
        towns = [baseline.parish_municipalities[own] for own in self.area.parishes]
        parishes = people(baseline.parishes.shares[list(self.area.parishes)] * baseline.municipal.population[towns])
        return np.concatenate([regional[list(self.area.regions)], local[list(self.area.municipalities)], parishes])

    @cached_property
    def _scope(self) -> Scope:
        return Scope(self.project.baseline, self.project.groups)

    @cached_property
    def _codes(self) -> list[str | None]:
        if self.area.kind == "country":
            return [None]
        if self._is_local:
            baseline = self.project.baseline
            towns = (baseline.municipal.places[index].code for index in municipalities_holding(baseline, self.area))
            return [*(baseline.regions[index].code for index in self.area.regions), *towns]
        code = regional_code(self.project, self.area)
        return [code] if code else self._region_codes

    @cached_property
    def _region_codes(self) -> list[str | None]:
        return [self.project.baseline.regions[index].code for index in np.flatnonzero(self.regions)]


def regions_reached(project: Project, area: Area) -> Mask:
    """Return the area's regions, and those that hold its municipalities."""
    if not (area.regions or area.is_local):
        raise InputError(tr("“{area}” has no members. Add some, or choose another area.", area=area.name))
    baseline = project.baseline
    return np.isin(np.arange(len(baseline.regions)), regions_holding(baseline, area))
