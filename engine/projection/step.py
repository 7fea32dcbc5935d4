"""One finished five-year step of the regions."""

from dataclasses import dataclass

from engine.arrays import Array
from engine.demography.cohorts import ClosedStep, Survival
from engine.projection.solver import Convergence
from engine.projection.state import State


@dataclass(frozen=True, eq=False)
class Step:
    """`fertility` and `mortality` are the rates of the year that ends the step."""

    closing: State
    closed: ClosedStep
    survival: Survival
    fertility: Array
    mortality: Array
    demographic_employment: Array  # (..., region)
    migrants_per_job: Array  # (..., region, sex, age)
    convergence: Convergence
