"""What one step hands to the next, and what regions' demand gives to each other."""

from dataclasses import dataclass

from engine.arrays import Array


@dataclass(frozen=True, eq=False)
class State:
    """The regions on one 31 December."""

    population: Array  # (..., region, sex, age)
    employment_rates: Array  # (..., region, sex, age)
    jobs: Array  # (..., region, primary and other)
    gdp: Array  # (..., region)
    drivers: Array  # (..., region, part of demand)
    kept: Array  # (..., region): the share of the output that those drivers ask for which finds workers
    open_gaps: Array  # (..., region, primary and other): the job gaps that the last step's migration left
    earlier_rates: tuple[Array, ...]  # each (..., region, sex, age), of net migration, the latest step first


@dataclass(frozen=True, eq=False)
class SpillOver:
    """What each unit of a buying region's drivers brings to every region in one year."""

    jobs: Array  # (buyer, part, region, primary and other)
    gdp: Array  # (buyer, part, region)
