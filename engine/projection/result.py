"""What a projection gives."""

from collections.abc import Mapping
from dataclasses import dataclass

from engine.arrays import Array
from engine.projection.scenario import Scenario


@dataclass(frozen=True, eq=False)
class MunicipalResult:
    """As the regional result's fields of the same names, with municipalities for areas."""

    areas: tuple[str, ...]
    population: Array
    births: Array
    deaths: Array
    net_migration: Array
    fertility: Array  # (year, area): its fertility over its region's
    jobs: Array  # (year, area): an estimate of those located there
    local_migrants: Array
    parish_arrivals: Mapping[int, Array]  # by parish: (year, sex, age) of those whom its events bring in each step


@dataclass(frozen=True, eq=False)
class Result:
    """Arrays run over `years`, the base year first, and over the regions named by `areas`.

    A flow is the total of the five years that end in its year, and NaN in the base year.
    Sexes are female then male; ages are the 18 five-year groups; money is euros a year.
    """

    years: tuple[int, ...]
    areas: tuple[str, ...]
    population: Array  # (year, area, sex, age), on 31 December
    births: Array  # (year, area)
    deaths: Array  # (year, area)
    net_migration: Array  # (year, area, sex, age), by age at the step's end
    fertility_rates: Array  # (year, area, mother's age)
    death_rates: Array  # (year, area, sex, age)
    employment_rates: Array  # (year, area, sex, age)
    jobs: Array  # (year, area, industry): economic employment
    demographic_employment: Array  # (year, area)
    unfilled_jobs: Array  # (year, area); negative where there are more workers than jobs
    output: Array  # (year, area, industry)
    value_added: Array  # (year, area)
    labour_income: Array  # (year, area)
    forgone_jobs: Array  # (year, area): what demand would create beyond `jobs`, were there the workers
    extra_demand: Array  # (year, area): what a population target needs beyond the scenario's demand
    municipal: MunicipalResult
    iterations: tuple[int, ...]  # of each step's solver
    residuals: tuple[float, ...]
    local_migrants: Array  # (year, area): the net migrants due to events, and to one area's own assumptions
    scenario: Scenario
