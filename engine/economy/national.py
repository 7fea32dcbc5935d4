"""The national economy in the base year, with its jobs placed in regions."""

from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from engine.arrays import Array, ratio, shares
from engine.language import Wording

Sector = Literal["primary", "secondary", "tertiary"]
SECTORS: tuple[Sector, ...] = ("primary", "secondary", "tertiary")
# A: bought locally. B: bought from anywhere in the country. C: between the two.
PRODUCT_TYPES = ("A", "B", "C")
FINAL_USES = ("elderly", "public", "investment", "exports")


@dataclass(frozen=True)
class Industry:
    """`group` is the broader class for which regional jobs are observed."""

    code: str
    name: Wording
    group: str
    sector: Sector


@dataclass(frozen=True)
class Product:
    """`industry` is the code of its main producer, through which scenarios pick it."""

    code: str
    name: Wording
    industry: str


@dataclass(frozen=True, eq=False)
class Economy:
    """Domestic flows at the basic prices of `table_year`, under the industry technology assumption."""

    table_year: int
    industries: tuple[Industry, ...]
    products: tuple[Product, ...]
    households: tuple[Wording, ...]  # the groups under 65, who earn and spend
    jobs: Array  # (region, industry)
    output_per_job: Array  # (industry)
    value_added: Array  # (industry), per unit of output
    wages: Array  # (industry, household), per unit of output
    inputs: Array  # (product, industry), per unit of output
    product_mix: Array  # (industry, product), shares of output
    household_demand: Array  # (product, household), national
    final_demand: Array  # (product, FINAL_USES), national
    product_type: Array  # (product), indexes PRODUCT_TYPES
    local_weight: Array  # (product), where type C lies from type B (0) to type A (1)

    @property
    def output(self) -> Array:
        """(region, industry)"""
        return self.jobs * self.output_per_job

    def industry_index(self, code: str) -> int:
        return [industry.code for industry in self.industries].index(code)

    @property
    def groups(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(industry.group for industry in self.industries))

    @property
    def group_membership(self) -> Array:
        """(industry, group) of ones and zeros."""
        groups = self.groups
        return np.array([[industry.group == group for group in groups] for industry in self.industries], float)

    @property
    def primary_and_other(self) -> Array:
        """(industry, 2) of ones and zeros."""
        primary = np.array([industry.sector == "primary" for industry in self.industries], float)
        return np.stack([primary, 1 - primary], axis=1)

    @property
    def groups_primary_and_other(self) -> Array:
        """(group, 2): the share of each group's industries that are primary, and the rest."""
        return shares(self.group_membership.T @ self.primary_and_other, axis=1)


def with_jobs(economy: Economy, jobs_by_group: Array) -> Economy:
    """Roll an economy to other jobs (region, group), at the same technology and output per job.

    Each group's jobs split between its industries as they did nationally. Each product's final
    uses grow together, so that they still take what industries do not.
    """
    membership = economy.group_membership
    split = ratio(membership * economy.jobs.sum(axis=0)[:, np.newaxis], economy.jobs.sum(axis=0) @ membership)
    split = np.where(split.sum(axis=0) > 0, split, shares(membership, axis=0))
    rolled = replace(economy, jobs=jobs_by_group @ split.T)
    growth = ratio(_left_for_final_use(rolled), _left_for_final_use(economy))[:, np.newaxis]
    return replace(
        rolled, household_demand=economy.household_demand * growth, final_demand=economy.final_demand * growth
    )


def _left_for_final_use(economy: Economy) -> Array:
    output = economy.output.sum(axis=0)
    return np.asarray(np.maximum(output @ economy.product_mix - economy.inputs @ output, 0))
