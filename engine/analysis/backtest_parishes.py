"""Tests parishes' shares of their municipality against a later census, which gives the municipality's total."""

from dataclasses import replace
from functools import lru_cache

import numpy as np

from engine.analysis.backtest import Trial
from engine.arrays import Array, people, per_cell, ratio, shares
from engine.baseline.baseline import Baseline
from engine.baseline.parishes import Parishes, years_of_drift
from engine.calibration.parishes import drift_at_census


def parish_trial(parishes: Parishes, sizes: Array, drift: Array, years: int, counted: Array) -> Trial:
    """Carry parishes of some `sizes` on for some `years`. Totals stand as one year, sex and age."""
    forecasts = np.full((2, len(sizes)), np.nan)
    for members in parishes.of_municipality.values():
        grown = sizes[members] * np.exp(drift[members] * years_of_drift(years))
        forecasts[:, members] = shares(np.array([grown, sizes[members]]), axis=1) * counted[members].sum()
    model, constant = per_cell(forecasts)[:, np.newaxis]
    return Trial(per_cell(counted)[np.newaxis], {"model": model, "constant_share": constant})


def from_base_year(baseline: Baseline, later: Parishes, year: int) -> Trial | None:
    """Return None unless the `later` parishes were counted in `year`."""
    parishes = baseline.parishes
    if not parishes.places or year not in later.years:
        return None
    by_code = dict(zip(later.index, later.counts[later.years.index(year)].tolist(), strict=True))
    counted = np.array([by_code.get(code, np.nan) for code in parishes.index])
    sizes = people(parishes.shares * baseline.nest.base[baseline.parish_municipalities])
    return parish_trial(parishes, sizes, parishes.drift, year - baseline.base_year, counted)


@lru_cache(maxsize=1)
def last_census_held_out(baseline: Baseline) -> tuple[int, int, Trial] | None:
    """Return the years of the project's last two censuses, and the test from one to the other."""
    parishes = baseline.parishes
    if len(parishes.years) < 3:
        return None
    *_, origin, end = parishes.years
    sizes = parishes.counts[-2]
    ages = parishes.ages * per_cell(ratio(np.nan_to_num(sizes), people(parishes.ages)))
    then = replace(parishes, years=parishes.years[:-1], counts=parishes.counts[:-1], ages=ages)
    return origin, end, parish_trial(parishes, sizes, drift_at_census(then), end - origin, parishes.counts[-1])
