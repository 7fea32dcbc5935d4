"""Makes what starts or ends within a five-year step act from its own year.

A step knows only its end. So the years before a change are read from a run that does not have the change.
"""

from collections.abc import Sequence

import numpy as np

from engine.arrays import STEP, Array
from engine.projection.checks import AREA_MIGRATION
from engine.projection.scenario import Event, Rule, Scenario


def variants(scenario: Scenario, years: Sequence[int]) -> list[tuple[Scenario, Array]]:
    """Return other scenarios, each with its weight in every year from the base year on. The scenario has the rest.

    A change's effect at its step's end builds up evenly from its own year.
    """
    every_year, changes, found = np.arange(years[0], years[-1] + 1), _years_of_change(scenario), []
    for opening in years[:-1]:
        closing, before = opening + STEP, np.ones(len(every_year))
        inside = (opening < every_year) & (every_year < closing)
        for change in sorted(year for year in changes if opening + 1 < year <= closing):
            built = np.maximum(every_year - change + 1, 0) / (closing - change + 1)
            reached = np.where(inside, built * STEP / np.maximum(every_year - opening, 1), 1)
            found.append((_as_known_in(scenario, change - 1, closing), before - reached))
            before = reached
    return found


def _years_of_change(scenario: Scenario) -> set[int]:
    spans = [(rule.first_year, rule.last_year) for rule in scenario.rules]
    spans += [(event.year, event.last_year) for event in scenario.events if event.amount]
    starts = {first for first, _ in spans if first} | set(_first_years(scenario).values())
    return starts | {last + 1 for _, last in spans if last}


def _first_years(scenario: Scenario) -> dict[str | None, int]:
    latest_first = sorted(scenario.targets, key=lambda target: -target.year)
    return {target.area: target.year for target in latest_first if target.kind in AREA_MIGRATION}


def _as_known_in(scenario: Scenario, year: int, until: int) -> Scenario:
    """Return the scenario with nothing starting or ending after `year`."""

    def lasting(own: Rule | Event) -> Rule | Event:
        return own.model_copy(update={"last_year": None}) if (own.last_year or 0) >= year else own

    first_years = _first_years(scenario)
    return scenario.model_copy(
        update={
            "until": until,
            "rules": tuple(lasting(rule) for rule in scenario.rules if (rule.first_year or 0) <= year),
            "events": tuple(lasting(event) for event in scenario.events if event.year <= year),
            "targets": tuple(
                own for own in scenario.targets if own.kind not in AREA_MIGRATION or first_years[own.area] <= year
            ),
        }
    )
