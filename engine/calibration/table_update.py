"""Brings an input-output table up to date with a later one of products by products."""

from dataclasses import dataclass, replace

import numpy as np

from engine.arrays import Array, Mask, ratio, shares
from engine.calibration.classification import division_of
from engine.calibration.known_faults import DIVISIONS_HIT_BY_PANDEMIC, PANDEMIC_YEARS
from engine.calibration.national_table import NationalTable

_BEYOND_THE_LAST_DIVISION = 100


@dataclass(frozen=True, eq=False)
class ProductTable:
    """What it costs to make each product: domestic flows at basic prices, in any one unit of money."""

    year: int
    codes: tuple[str, ...]
    use: Array  # (product used, product made)
    output: Array  # (product)
    value_added: Array  # (product)
    compensation: Array  # (product)
    public: Array  # (product)
    investment: Array  # (product)
    gdp: float


def updated_table(older: NationalTable, later: ProductTable) -> NationalTable:
    """Return the `older` table's industries, with the `later` table's output, inputs, value added and wages.

    So are public demand and investment. The rest goes to households and exports in the older proportions,
    because only that table tells visitors' spending from residents'. An industry that the later year distorts
    keeps its older costs, uses and share of GDP.
    The older table is symmetric, with one group of households.
    """
    older_output = older.make.sum(axis=1)
    grouping = shares(_overlaps(older, later) * older_output[:, np.newaxis], axis=0)
    kept = distorted(older, later) | (grouping @ later.output == 0)
    inflation = later.gdp / older.gdp

    def chosen(earlier: Array, by_product: Array) -> Array:
        return np.where(kept, inflation * earlier, by_product @ grouping.T)

    output, use = chosen(older_output, later.output), chosen(older.use, grouping @ later.use)
    left = np.maximum(output - use.sum(axis=1), 0)
    known = np.maximum([chosen(older.public, later.public), chosen(older.investment, later.investment)], 0)
    public, investment = known * np.minimum(ratio(left, known.sum(axis=0)), 1)
    private = shares(np.maximum([older.consumption[:, 0], older.exports], 0), axis=0)
    consumption, exports = private * np.maximum(left - public - investment, 0)
    return replace(
        older,
        year=later.year,
        use=use,
        make=np.diag(output),
        value_added=chosen(older.value_added, later.value_added),
        compensation=chosen(older.compensation[:, 0], later.compensation)[:, np.newaxis],
        consumption=consumption[:, np.newaxis],
        public=public,
        investment=investment,
        exports=exports,
        gdp=later.gdp,
    )


def distorted(older: NationalTable, later: ProductTable) -> Mask:
    """Tell which of the older table's industries the pandemic halted in the later table's year."""
    first, last = _spans([industry.code for industry in older.industries])
    hit = np.array(DIVISIONS_HIT_BY_PANDEMIC)[:, np.newaxis]
    return np.asarray(((first <= hit) & (hit <= last)).any(axis=0) & (later.year in PANDEMIC_YEARS))


def _overlaps(older: NationalTable, later: ProductTable) -> Mask:
    """Tell which (industry, product) have a division in common."""
    first, last = (ends[:, np.newaxis] for ends in _spans([industry.code for industry in older.industries]))
    product_first, product_last = _spans(list(later.codes))
    return np.asarray((first <= product_last) & (product_first <= last))


def _spans(codes: list[str]) -> tuple[Array, Array]:
    """Return the first and the last division of each class: it ends where the next begins."""
    first = np.array([division_of(code) for code in codes])
    starts = np.unique([*first, _BEYOND_THE_LAST_DIVISION])
    return first, starts[np.searchsorted(starts, first, side="right")] - 1
