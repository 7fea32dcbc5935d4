"""Adds events and single areas' own assumptions to the general projection, and follows their people as they age."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from engine.arrays import AGE, FEMALE, MOTHERS, Array, Mask, people, per_cell, ratio
from engine.demography.cohorts import aged
from engine.demography.fertility import total_fertility
from engine.migration.movers import shifted_to
from engine.projection.catchment import neighbours_of
from engine.projection.checks import NATIONAL_TOTALS
from engine.projection.coupling import out_of_reach, unreachable
from engine.projection.levers import Levers
from engine.projection.local_assumptions import LocalAssumptions
from engine.projection.local_events import drawn_by
from engine.projection.municipalities import Parts, mobility
from engine.projection.regions import Projection
from engine.projection.scenario import Target
from engine.projection.step import Step


class LocalProjection:
    """The general projection's migrants come and go as before, so a place that nothing touches does not move."""

    def __init__(self, projection: Projection, local: LocalAssumptions, steps: Sequence[Step], general: Parts) -> None:
        self._projection, self._local, self._steps, self._general = projection, local, steps, general
        self._baseline, self._nest = projection.baseline, projection.baseline.nest
        self._targets = replace(projection.targets, targets=local.targets)
        # One for each area. A region's comes last, so that it can allow for those of its municipalities.
        totals = {own.area: own for own in local.targets if own.kind != "fertility"}
        self._totals = sorted(totals.values(), key=lambda own: own.area in self._baseline.region_index)
        self._rates = self._lever_rates()

    def parts(self) -> Parts:
        general, fertility = self._general, self._fertility()
        population, closed, births = general.population.copy(), general.closed.copy(), general.births.copy()
        arrivals, by_parish = np.zeros_like(population), dict[int, Array]()
        if self._local.events:
            arrivals, by_parish = drawn_by(self._projection, self._local.events, self._steps)
        for index in range(1, len(population)):
            opening = population[index - 1]
            change = ratio(fertility[index - 1 : index + 1].mean(axis=0), general.fertility[index], 1.0)
            closed[index], births[index] = self._closed(index, opening, change)
            migrants = general.population[index] - general.closed[index] + arrivals[index]
            closing = np.maximum(closed[index] + migrants, 0)
            for (home, from_neighbours), rates in self._rates.items():
                wanted = max(people(closing[home]) + rates[index - 1] * people(opening[home]), 0)
                closing = self._moved(index, closing, self._only(home), wanted, home if from_neighbours else None)
            population[index] = self._within_totals(
                index, self._on_targets(index, closing, closed[index]), closed[index]
            )
        return Parts(population, closed, births, fertility, by_parish)

    def _fertility(self) -> Array:
        """Return (year, part), over the region's."""
        fertility = self._general.fertility.copy()
        for area in {own.area or "" for own in self._local.targets if own.kind == "fertility"}:
            home, region = self._baseline.municipality_index[area], self._baseline.region_holding(area)
            regional = total_fertility(np.array([step.fertility[region] for step in self._steps]))
            path = self._targets.of_area("fertility", area, regional[0] * fertility[0, home])
            fertility[:, home] = ratio(path, regional)
        return fertility

    def _lever_rates(self) -> dict[tuple[int, bool], Array]:
        """By municipality, and whether they come from its neighbours: each step's migrants for each resident."""
        rates = {}
        for area, source in dict.fromkeys((rule.area or "", rule.source) for rule in self._local.rules):
            rules = [
                rule.model_copy(update={"area": None, "value": rule.value * (rule.source == source)})
                for rule in self._local.rules
                if rule.area == area
            ]
            levers = Levers(rules, self._targets.scope, self._projection.years)
            key = self._baseline.municipality_index[area], source == "neighbours"
            rates[key] = np.diff(levers.accumulated(levers.values("other_migration"))[:, 0, 0])
        return rates

    def _closed(self, index: int, opening: Array, fertility_change: Array) -> tuple[Array, Array]:
        """Return the parts with no migration, and their births."""
        general, step = self._general, self._steps[index]
        extra = aged(opening - general.population[index - 1], step.survival.taken(self._nest.region))
        closed = np.maximum(general.closed[index] + extra, 0)
        own, usual = (
            (women[..., FEMALE, MOTHERS] * step.fertility[self._nest.region]).sum(axis=AGE)
            for women in (opening + closed, general.population[index - 1] + general.closed[index])
        )
        change = ratio(own, usual, 1.0) * fertility_change
        closed[..., :1] = general.closed[index, ..., :1] * per_cell(change)
        return closed, general.births[index] * change

    def _on_targets(self, index: int, closing: Array, closed: Array) -> Array:
        for target in self._totals:
            members = self._members(target.area or "")
            wanted = self._wanted(index, target, closing[members].sum(), closed[members].sum())
            home = self._baseline.municipality_index.get(target.area or "")
            movable = members if home is not None else self._untargeted(members)
            source = home if target.source == "neighbours" else None
            closing = self._moved(index, closing, movable, wanted - closing[members & ~movable].sum(), source)
            if out_of_reach(np.array(wanted), closing[members].sum(), unmoved := closed[members].sum()):
                place = self._baseline.name_of(target.area or "")
                raise unreachable(self._projection.years[index], place, wanted, unmoved)
        return closing

    def _wanted(self, index: int, target: Target, closing: float, closed: float) -> float:
        area = target.area or ""
        if target.kind == "population_share":
            base = self._nest.base[self._members(area)].sum()
            return float(base * self._targets.of_area(target.kind, area, 1.0)[index])
        migrants, covered = (own[index] for own in self._targets.flow(target.kind, area))
        if target.kind == "migration_share":
            migrants *= self._baseline.recent_migrants(area)
        return float(closed + migrants + (1 - covered) * (closing - closed))

    def _within_totals(self, index: int, closing: Array, closed: Array) -> Array:
        """Where the scenario fixes a region's or the country's total, the other places make room."""
        general, targets, region = self._general, self._projection.targets, self._nest.region
        fixed = [(region == own, False) for own in np.flatnonzero(np.isfinite(targets.regional_population()[index]))]
        fixed += [(region >= 0, kind != "national_population") for kind in NATIONAL_TOTALS if targets.has(kind)]
        for members, as_flow in fixed:
            wanted = (general.population[index] + as_flow * (closed - general.closed[index]))[members].sum()
            movable = self._untargeted(members)
            closing = self._moved(index, closing, movable, wanted - closing[members & ~movable].sum(), None)
        return closing

    def _moved(self, index: int, closing: Array, members: Mask, total: float, neighbours_at: int | None) -> Array:
        """Move people of the mobile ages until some parts have `total`. Those who arrive have the region's ages."""
        step, own = self._steps[index], closing[members]
        pool = own
        if total > own.sum():
            regional = self._nest.of_region(step.closed.population)[members]
            pool = regional * per_cell(ratio(people(own), people(regional)))
        pattern = (self._nest.of_region(mobility(step))[members] * pool).reshape(-1, own.shape[-1])
        moved = closing.copy()
        moved[members] = shifted_to(np.array(total), own.reshape(pattern.shape), pattern).reshape(own.shape)
        if neighbours_at is None:
            return moved
        weights = neighbours_of(self._baseline, neighbours_at)
        free = weights * self._untargeted(weights > 0)
        return np.asarray(np.maximum(moved - per_cell(ratio(free, free.sum())) * (moved - closing).sum(axis=0), 0))

    def _only(self, part: int) -> Mask:
        return np.asarray(np.arange(len(self._nest.region)) == part)

    def _members(self, area: str) -> Mask:
        if area in self._baseline.municipality_index:
            return self._only(self._baseline.municipality_index[area])
        return np.asarray(self._nest.region == self._baseline.region_index[area])

    def _untargeted(self, members: Mask) -> Mask:
        """Return the members with no target of their own, unless that leaves nobody."""
        free = members.copy()
        for target in self._totals:
            if (members & ~self._members(target.area or "")).any():
                free &= ~self._members(target.area or "")
        return free if self._nest.base[free].any() else members
