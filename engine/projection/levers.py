"""Turns a scenario's overlapping rules into values by period, region and industry."""

from collections.abc import Iterable, Sequence
from itertools import pairwise

import numpy as np

from engine.arrays import Array, Mask
from engine.projection.scenario import Lever, Rule
from engine.projection.scope import Scope

Period = tuple[int, int]


def periods_of(rules: Iterable[Rule], years: Sequence[int]) -> list[Period]:
    """Return the (first, last) years of each step, cut wherever a rule starts or ends."""
    ends = set(years)
    for rule in rules:
        ends |= {(rule.first_year or 0) - 1, rule.last_year or 0}
    inside = sorted(end for end in ends if years[0] <= end <= years[-1])
    return [(before + 1, last) for before, last in pairwise(inside)]


def covers(rule: Rule, period: Period) -> bool:
    return (rule.first_year or period[0]) <= period[0] and period[1] <= (rule.last_year or period[1])


def in_order_of_precedence(rules: Iterable[Rule], lever: Lever, scope: Scope) -> list[Rule]:
    """Return a lever's rules so that each overrides those before it."""
    own = (rule for rule in rules if rule.lever == lever)
    return sorted(own, key=lambda rule: scope.narrowness(rule.area, rule.industry))


class Levers:
    """Arrays are (time, region, industry or product), with an axis of one where nothing differs."""

    def __init__(self, rules: Sequence[Rule], scope: Scope, years: Sequence[int]) -> None:
        self._rules, self._scope = rules, scope
        self._periods = periods_of(rules, years)
        first, last = np.array(self._periods).T
        self._years_elapsed = (last - first + 1.0) * (last <= np.array(years)[:, np.newaxis])

    def values(self, lever: Lever, by_product: bool = False) -> Array:
        """Return the value in force in each period."""
        rules = in_order_of_precedence(self._rules, lever, self._scope)
        pick = self._scope.products if by_product else self._scope.industries
        by_area = any(rule.area for rule in rules)
        by_industry = any(rule.industry for rule in rules)
        single: Mask = np.ones(1, bool)
        columns = {name: pick(name) if by_industry else single for name in {None, *(r.industry for r in rules)}}
        regions = len(self._scope.baseline.regions) if by_area else 1
        values = np.zeros((len(self._periods), regions, len(columns[None])))
        for rule in rules:
            during = np.array([covers(rule, period) for period in self._periods])
            where = self._scope.regions(rule.area) if by_area else single
            values[np.ix_(during, where, columns[rule.industry])] = rule.value
        return values

    def accumulated(self, yearly: Array) -> Array:
        """Sum yearly values by period into their total since the base year, for each projected year."""
        return np.asarray(np.tensordot(self._years_elapsed, yearly, axes=1))

    def index(self, lever: Lever, by_product: bool = False) -> Array:
        """Return the level in each projected year, with the base year as 1."""
        return np.exp(self.accumulated(np.log1p(self.values(lever, by_product))))
