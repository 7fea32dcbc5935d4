"""Departures from a scenario, for a stack of random draws."""

from dataclasses import dataclass

from engine.arrays import Array


@dataclass(frozen=True, eq=False)
class Shocks:
    """Factors on the scenario's levels at each step's end, and net migration rates added to the step's."""

    fertility: Array  # (step, draw, region)
    mortality: Array  # (step, draw, region)
    demand: Array  # (step, draw, region), on jobs and GDP
    migration: Array  # (step, draw, region, sex, age)
    opening: Array  # (step, draw, region, sex, age), on the people with whom a step opens; later steps may lack one
