"""A scenario's rules as a grid: one line for each lever and scope, one cell for each period."""

from dataclasses import dataclass

from engine.project import Project
from engine.projection.levers import Period, covers, in_order_of_precedence, periods_of
from engine.projection.regions import projected_years
from engine.projection.scenario import FIRST_YEAR, LAST_YEAR, LEVERS, Lever, Rule, Scenario
from engine.projection.scope import Scope


@dataclass(frozen=True)
class Line:
    lever: Lever
    area: str | None = None
    industry: str | None = None

    @classmethod
    def of(cls, rule: Rule) -> "Line":
        return cls(rule.lever, rule.area, rule.industry)


class LeverGrid:
    def __init__(self, project: Project, scenario: Scenario) -> None:
        self.scenario = scenario
        self._scope = Scope(project.baseline, project.groups)
        self._municipalities = project.baseline.municipality_index
        self._rules = {lever: in_order_of_precedence(scenario.rules, lever, self._scope) for lever in LEVERS}
        self._reaching: dict[Line, tuple[list[Rule], list[Rule]]] = {}
        self.periods = periods_of(scenario.rules, projected_years(project.baseline.base_year, scenario.until))

    def lines(self, area: str | None, industry: str | None) -> list[Line]:
        """Return each lever's line for a scope, followed by a line for each part of it that differs."""
        lines: list[Line] = []
        for lever in LEVERS:
            if lever == "other_migration" and industry is not None:
                continue
            if area in self._municipalities and lever != "other_migration":
                continue
            line = Line(lever, area, industry)
            ruled = dict.fromkeys(Line.of(rule) for rule in self._rules[lever])
            parts = (
                own if self._outranks(own, line) else Line(lever, area, own.industry)
                for own in ruled
                if self._overlap(own, line) and (not self._contains(own, line) or self._outranks(own, line))
            )
            lines += dict.fromkeys([line, *parts])
        return lines

    def own_rule(self, line: Line, period: Period) -> Rule | None:
        return _in_force(self._own_and_wider(line)[0], period)

    def inherited_rule(self, line: Line, period: Period) -> Rule | None:
        """Return the rule that holds for the whole of a line where it has no value of its own."""
        return _in_force(self._own_and_wider(line)[1], period)

    def with_cells(self, cells: dict[tuple[Line, Period], float | None]) -> Scenario:
        """Set cells, or with None let them inherit. The last period's value also holds beyond it."""
        rules = list(self.scenario.rules)
        for (line, period), value in cells.items():
            first = FIRST_YEAR if period == self.periods[0] else period[0]
            last = LAST_YEAR if period == self.periods[-1] else period[1]
            rules = [
                part for rule in rules for part in (_outside(rule, first, last) if Line.of(rule) == line else [rule])
            ]
            if value is not None:
                source = next((own.source for own in self.scenario.rules if Line.of(own) == line), "outside")
                new = Rule(lever=line.lever, area=line.area, industry=line.industry, value=value, source=source)
                rules = _joined(rules, new, first, last)
        return self.scenario.model_copy(update={"rules": tuple(rules)})

    def _own_and_wider(self, line: Line) -> tuple[list[Rule], list[Rule]]:
        if line not in self._reaching:
            lines = [(Line.of(rule), rule) for rule in self._rules[line.lever]]
            self._reaching[line] = (
                [rule for own, rule in lines if own == line],
                [rule for own, rule in lines if own != line and self._contains(own, line)],
            )
        return self._reaching[line]

    def _outranks(self, one: Line, other: Line) -> bool:
        return self._scope.narrowness(one.area, one.industry) >= self._scope.narrowness(other.area, other.industry)

    def _apart(self, one: Line, other: Line) -> bool:
        """A municipality's line adds to its region's, so it neither inherits from another nor hands on."""
        return one.area != other.area and (one.area in self._municipalities or other.area in self._municipalities)

    def _overlap(self, one: Line, other: Line) -> bool:
        if other.area in self._municipalities and self._apart(one, other):
            return False
        regions, industries = self._scope.regions, self._scope.industries
        return bool(
            (regions(one.area) & regions(other.area)).any()
            and (industries(one.industry) & industries(other.industry)).any()
        )

    def _contains(self, wide: Line, narrow: Line) -> bool:
        if self._apart(wide, narrow):
            return False
        regions, industries = self._scope.regions, self._scope.industries
        return bool(
            (regions(wide.area) >= regions(narrow.area)).all()
            and (industries(wide.industry) >= industries(narrow.industry)).all()
        )


def _in_force(rules: list[Rule], period: Period) -> Rule | None:
    return next((rule for rule in reversed(rules) if covers(rule, period)), None)


def _span(rule: Rule) -> Period:
    return rule.first_year or FIRST_YEAR, rule.last_year or LAST_YEAR


def _during(rule: Rule, first: int, last: int) -> Rule:
    years = {"first_year": None if first == FIRST_YEAR else first, "last_year": None if last == LAST_YEAR else last}
    return rule.model_copy(update=years)


def _outside(rule: Rule, first: int, last: int) -> list[Rule]:
    start, end = _span(rule)
    parts = ((start, min(end, first - 1)), (max(start, last + 1), end))
    return [_during(rule, *part) for part in parts if part[0] <= part[1]]


def _joined(rules: list[Rule], new: Rule, first: int, last: int) -> list[Rule]:
    """Add a rule, taking in its line's neighbours of the same value, unless one overlaps another rule."""
    spans = [_span(rule) for rule in rules if Line.of(rule) == Line.of(new)]
    kept = []
    for rule in rules:
        start, end = _span(rule)
        alike = _during(rule, FIRST_YEAR, LAST_YEAR) == new and (end + 1 == first or start - 1 == last)
        if alike and sum(start <= own[1] and own[0] <= end for own in spans) == 1:
            first, last = min(first, start), max(last, end)
        else:
            kept.append(rule)
    return [*kept, _during(new, first, last)]
