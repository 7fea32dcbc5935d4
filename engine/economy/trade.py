"""Spill-over: each product's sales between regions follow what the regions buy from each other."""

import numpy as np

from engine.arrays import Array, ratio
from engine.economy.leontief import is_productive
from engine.economy.regional import RegionalEconomies
from engine.errors import ModelError
from engine.language import tr


def pooled_sales(regions: RegionalEconomies) -> Array:
    """Return the base year's interregional exports (region, product) that other regions' purchases explain.

    That is all of them, except where the national table does not quite balance.
    """
    explained = ratio(regions.purchases.total.sum(axis=0), regions.interregional.sum(axis=0))
    return np.asarray(regions.interregional * np.minimum(explained, 1))


def spilled_output(
    regions: RegionalEconomies, output: Array, final_purchases: Array, wages: Array, competitiveness: Array
) -> Array:
    """Return the output (region, industry, buyer, case) that each buyer's purchases bring to each region.

    Purchases from other regions go into one pool for each product, which regions supply in proportion
    to their base-year sales times `competitiveness` (region, product). With Y the output for each euro
    of the pool, Q the purchases for each euro of output, and b the first purchases, the pool is
    m = (I - Q Y)^-1 b, and the output Y m.

    `output` (region, industry, case) is before any spill-over, `final_purchases` is
    (region, product, case), and `wages` is (region, household, industry).
    """
    sales, purchases = pooled_sales(regions), regions.purchases
    market = sales * competitiveness
    supplied = ratio(market, market.sum(axis=0)) * ratio(sales.sum(axis=0), purchases.total.sum(axis=0))
    first_round = regions.output[..., np.newaxis] * regions.product_mix * ratio(supplied, regions.supply)[:, np.newaxis]
    output_per_euro = regions.solve(first_round, wages)
    per_output = purchases.share[..., np.newaxis] * (purchases.inputs + purchases.per_income @ wages)
    rounds = np.tensordot(per_output, output_per_euro, axes=((0, 2), (0, 1)))
    if not is_productive(rounds):
        raise ModelError(
            tr(
                "With spill-over between regions, the economy cannot be solved: industries and households use up "
                "all that it produces. Check the input coefficients and the wages, or turn spill-over off."
            )
        )
    first = (per_output @ output + final_purchases).swapaxes(0, 1)
    pool = np.linalg.solve(np.eye(len(rounds)) - rounds, first.reshape(len(rounds), -1))
    return np.asarray((output_per_euro @ pool).reshape(*regions.output.shape, *first.shape[1:]))
