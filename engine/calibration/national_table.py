"""A published input-output table, and the economy made from it."""

from dataclasses import dataclass

import numpy as np

from engine.arrays import Array, ratio
from engine.calibration.classification import product_type
from engine.economy.leontief import coefficients
from engine.economy.national import PRODUCT_TYPES, Economy, Industry, Product
from engine.language import Wording

# Assumed: a type C product is half-way between one bought anywhere and one bought locally.
TYPE_C_WEIGHT = 0.5


@dataclass(frozen=True, eq=False)
class NationalTable:
    """Domestic flows at basic prices, in any one unit of money. A symmetric table has a diagonal `make`."""

    year: int
    industries: tuple[Industry, ...]
    products: tuple[Product, ...]
    households: tuple[Wording, ...]
    use: Array  # (product, industry)
    make: Array  # (industry, product)
    value_added: Array  # (industry)
    compensation: Array  # (industry, household)
    consumption: Array  # (product, household), the elderly's included
    public: Array  # (product)
    investment: Array  # (product)
    exports: Array  # (product), with visitors' spending
    gdp: float


def national_economy(table: NationalTable, jobs: dict[str, float], gdp: float, elderly_share: float) -> Economy:
    """Return the table's economy as one region, given its year's jobs by group and GDP in euros.

    The elderly are assumed to consume as much per head as everyone else, and the same things.
    """
    euros = gdp / table.gdp
    output = table.make.sum(axis=1)
    by_industry = _jobs_by_industry(table, jobs)
    consumption = euros * np.maximum(table.consumption, 0)
    others = [euros * np.maximum(use, 0) for use in (table.public, table.investment, table.exports)]
    return Economy(
        table_year=table.year,
        industries=table.industries,
        products=table.products,
        households=table.households,
        jobs=by_industry[np.newaxis],
        output_per_job=ratio(euros * output, by_industry),
        value_added=np.maximum(coefficients(table.value_added, output), 0),
        wages=coefficients(table.compensation.T, output).T,
        inputs=coefficients(table.use, output),
        product_mix=coefficients(table.make.T, output).T,
        household_demand=(1 - elderly_share) * consumption,
        final_demand=np.stack([elderly_share * consumption.sum(axis=1), *others], axis=1),
        product_type=np.array([PRODUCT_TYPES.index(product_type(own.industry)) for own in table.products], float),
        local_weight=np.full(len(table.products), TYPE_C_WEIGHT),
    )


def _jobs_by_industry(table: NationalTable, jobs: dict[str, float]) -> Array:
    """Split each group's jobs by compensation, or by output where a producer pays none."""
    output, paid = table.make.sum(axis=1), table.compensation.sum(axis=1)
    split = np.zeros(len(output))
    for group, count in jobs.items():
        members = np.array([industry.group == group for industry in table.industries]) & (output > 0)
        weights = (paid if (paid[members] > 0).all() else output)[members]
        split[members] = count * ratio(weights, weights.sum())
    return split
