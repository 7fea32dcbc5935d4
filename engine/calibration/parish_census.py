"""Parishes on the map of 2013, from a data folder's censuses on that of 2011."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from engine.arrays import AGES, Array, people, per_cell, ratio, shares
from engine.baseline.baseline import Baseline
from engine.baseline.parishes import Parish, Parishes

BROAD_AGES = {"age_0_14": 0, "age_15_24": 15, "age_25_64": 25, "age_65_plus": 65}
# The list of parishes holds their residents in the first of these years, and their change up to the second.
_LISTED, _LATER, _MAP = 2011, 2021, 2013
_FITTING_ROUNDS = 20


@dataclass(frozen=True, eq=False)
class ParishTables:
    """`listed` has the parishes of 2013, `counted` the censuses of earlier ones, and `became` links the two."""

    listed: pd.DataFrame  # parish, name, area, longitude, latitude, population_2011, change_2011_2021_percent
    counted: pd.DataFrame  # year, parish_2011, total, male, and BROAD_AGES
    became: pd.DataFrame  # parish_2011, name_2011, parish


def parishes_from(tables: ParishTables, baseline: Baseline) -> Parishes:
    """Use no census after the base year. A parish that was split is shared by its heirs' residents, or else equally."""
    base, counted = baseline.base_year, tables.counted
    listed = tables.listed[tables.listed["area"].isin(baseline.municipality_index)]
    listed = listed.sort_values(["area", "parish"]).set_index("parish")
    years = sorted(int(year) for year in counted["year"].unique() if year <= base)
    if not years or listed.empty:
        return Parishes.none()
    links = tables.became[tables.became["parish"].isin(listed.index)]
    sizes = links["parish"].map(listed["population_2011"]) if base >= _LISTED else pd.Series(1.0, links.index)
    links = links.assign(weight=sizes / sizes.groupby(links["parish_2011"]).transform("sum"))

    def on_later_map(rows: pd.DataFrame) -> pd.DataFrame:
        merged = links.merge(rows, on="parish_2011")
        columns = merged[["total", "male", *BROAD_AGES]].mul(merged["weight"], axis=0)
        return columns.groupby(merged["parish"]).sum().reindex(listed.index, fill_value=0)

    latest = counted[counted["year"] == years[-1]]
    structure = on_later_map(latest)
    totals = listed["population_2011"].to_numpy(float) if years[-1] == _LISTED else structure["total"].to_numpy()
    counts = {years[-1]: totals}
    for year in years[:-1]:
        # Only the parishes that both censuses have can show a change.
        earlier = counted[(counted["year"] == year) & counted["parish_2011"].isin(latest["parish_2011"])]
        same = latest[latest["parish_2011"].isin(earlier["parish_2011"])]
        counts[year] = totals * ratio(on_later_map(earlier)["total"], on_later_map(same)["total"], 1.0)
    if base >= _LATER:
        counts[_LATER] = (listed["population_2011"] * (1 + listed["change_2011_2021_percent"] / 100)).to_numpy()

    places = tuple(
        Parish(str(code), name, area, _MAP, years[-1], False, east, north)
        for code, name, area, east, north in listed[["name", "area", "longitude", "latitude"]].itertuples()
    )
    ages = np.zeros((len(places), *baseline.population.shape[1:]))
    parishes = Parishes(
        places, tuple(sorted(counts)), np.array([counts[y] for y in sorted(counts)]), ages, ages, totals
    )
    broad, men = structure[list(BROAD_AGES)].to_numpy(), ratio(structure["male"], structure["total"], 0.5)
    then = baseline.municipal.past_population[max(years[-1] - 1 - baseline.history_years[0], 0)]
    for code, members in parishes.of_municipality.items():
        residents = then[baseline.municipality_index[code]]
        groups = totals[members, np.newaxis] * shares(broad[members] + 1e-9 * broad[members].sum(axis=0), axis=1)
        ages[members] = estimated_ages(groups, list(BROAD_AGES.values()), men[members], residents)
    return parishes


def estimated_ages(groups: Array, starts: Sequence[int], men: Array, residents: Array) -> Array:
    """Return (parish, sex, age) from broad `groups` (parish, group), the share of `men`, and the municipality's ages.

    `starts` are the groups' first ages. A parish's excess of each group is smoothed over the ages, then fitted
    in turn to the municipality's cells, its sexes and its groups.
    """
    group_of = np.searchsorted(starts, AGES, side="right") - 1
    grouping = np.equal.outer(group_of, np.arange(len(starts))).astype(float)
    residents = residents + 1e-6
    by_age, sizes = residents.sum(axis=0), groups.sum(axis=1)
    centres = (by_age * AGES) @ grouping / (by_age @ grouping)
    excess = np.log((shares(groups, axis=1) + 1e-3) / (shares(by_age @ grouping, axis=0) + 1e-3))
    smooth = np.exp([np.interp(AGES, centres, logarithms) for logarithms in excess])
    cells = per_cell(sizes) * residents * smooth[:, np.newaxis]
    sexes = sizes[:, np.newaxis] * np.stack([1 - men, men], axis=1)
    for _ in range(_FITTING_ROUNDS):
        cells = cells * ratio(residents, cells.sum(axis=0))
        cells = cells * ratio(sexes, cells.sum(axis=2))[..., np.newaxis]
        cells = cells * ratio(groups, cells.sum(axis=1) @ grouping)[:, np.newaxis, group_of]
    return np.asarray(cells * per_cell(ratio(sizes, people(cells))))
