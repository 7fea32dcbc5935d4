"""Each region's input-output model, derived from the national one and the region's jobs and people."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from engine.arrays import ELDERLY, Array, people, ratio, shares
from engine.economy.leontief import is_productive, is_usable, leontief_inverse, market_shares, with_households
from engine.economy.national import FINAL_USES, PRODUCT_TYPES, Economy
from engine.errors import ModelError
from engine.language import say, tr


@dataclass(frozen=True, eq=False)
class Purchases:
    """What each region buys from the others in the base year. Arrays are (region, product) unless noted."""

    share: Array  # of the region's demand
    total: Array
    inputs: Array  # (product, industry), bought anywhere per euro of output
    per_income: Array  # (product, household), bought anywhere per euro of income
    elderly: Array
    public: Array
    investment: Array


@dataclass(frozen=True, eq=False)
class RegionalEconomies:
    """Demands are (region, product): the base year's final sales of the region's own producers."""

    output: Array  # (region, industry)
    supply: Array  # (region, product)
    product_mix: Array  # (industry, product)
    local_share: Array  # (region, product), of the region's demand that it meets itself
    inverse: Array  # (region, industry, industry), open to households
    spending: Array  # (region, product, household), on local products per euro of income
    elderly: Array
    public: Array
    investment: Array
    international: Array
    interregional: Array
    purchases: Purchases

    def first_round(self, demand: Array) -> Array:
        """D f: share demand (..., region, product, case) among the industries that make it."""
        return np.asarray(
            self.output[..., np.newaxis] * (self.product_mix @ ratio(demand, self.supply[..., np.newaxis]))
        )

    @property
    def output_per_income(self) -> Array:
        """(region, industry, household): the open model's output for each euro that households earn."""
        return np.asarray(self.inverse @ self.first_round(self.spending))

    def solve(self, first_round: Array, wages: Array) -> Array:
        """Return output (..., region, industry, case), given wages (..., household, industry) per unit."""
        return with_households(self.inverse @ first_round, self.output_per_income, wages)


def regionalise(
    economy: Economy, population: Array, region_names: Sequence[str], one_household: bool = False
) -> RegionalEconomies:
    """Build the regional models so that, with no shock, each reproduces its base-year output.

    Demand is placed by coefficients, income, people and value added. The product's type sets the
    share met locally, up to what the region makes; the rest of its output is exported.
    With `one_household`, every group of households spends as they all do together.
    """
    output, mix = economy.output, shares(economy.product_mix, axis=1)
    _check_national(economy, mix)
    supply = output @ mix
    income = output @ economy.wages
    per_income = ratio(economy.household_demand, income.sum(axis=0))
    if one_household:
        per_income[:] = ratio(economy.household_demand.sum(axis=1, keepdims=True), income.sum())
    national = dict(zip(FINAL_USES, economy.final_demand.T, strict=True))
    elderly = _placed(national["elderly"], people(population[..., ELDERLY]))
    public = _placed(national["public"], people(population))
    investment = _placed(national["investment"], output @ economy.value_added)
    demand = output @ economy.inputs.T + income @ per_income.T + elderly + public + investment

    output_share = ratio(supply, supply.sum(axis=0))
    weight = np.select(
        [economy.product_type == PRODUCT_TYPES.index(name) for name in ("A", "B")],
        [1, 0],
        economy.local_weight,
    )
    local = np.minimum(weight + (1 - weight) * output_share, ratio(supply, demand, 1.0)) * (supply > 0)
    exported = np.maximum(supply - local * demand, 0)
    international = np.minimum(output_share * national["exports"], exported)

    local_inputs = ratio(local, supply)[..., np.newaxis] * economy.inputs
    requirements = output[..., np.newaxis] * (mix @ local_inputs)
    regions = RegionalEconomies(
        output=output,
        supply=supply,
        product_mix=mix,
        local_share=local,
        inverse=_inverse(requirements, region_names),
        spending=local[..., np.newaxis] * per_income,
        elderly=local * elderly,
        public=local * public,
        investment=local * investment,
        international=international,
        interregional=exported - international,
        purchases=Purchases(
            share=1 - local,
            total=(1 - local) * demand,
            inputs=economy.inputs,
            per_income=per_income,
            elderly=(1 - local) * elderly,
            public=(1 - local) * public,
            investment=(1 - local) * investment,
        ),
    )
    check_solvable(economy.wages.T @ regions.output_per_income, region_names)
    return regions


def check_solvable(requirements: Array, region_names: Sequence[str]) -> None:
    """Name the first region of (..., region, n, n) whose rounds of spending never die away."""
    if is_productive(requirements):
        return
    for index, name in enumerate(region_names):
        if not is_productive(requirements[..., index, :, :]):
            raise ModelError(
                tr(
                    "The economy of {region} cannot be solved: its industries and households use up all "
                    "that it produces. Check the input coefficients, the wages and the product types.",
                    region=name,
                )
            )


def _placed(national_demand: Array, weights: Array) -> Array:
    return np.outer(ratio(weights, weights.sum()), national_demand)


def _inverse(requirements: Array, region_names: Sequence[str]) -> Array:
    try:
        inverse = leontief_inverse(requirements)
    except np.linalg.LinAlgError:
        check_solvable(requirements, region_names)
        raise
    if not is_usable(inverse):
        check_solvable(requirements, region_names)
    return inverse


def _check_national(economy: Economy, mix: Array) -> None:
    make = economy.output.sum(axis=0)[:, np.newaxis] * mix
    if not is_productive(market_shares(make) @ economy.inputs):
        raise ModelError(
            tr(
                "The economy cannot be solved: its industries use more than they produce. "
                "Check the input coefficients of “{industry}”, which are the highest.",
                industry=say(economy.industries[int(economy.inputs.sum(axis=0).argmax())].name),
            )
        )
