"""Employment rates by sex and age, from censuses."""

from collections.abc import Sequence

import numpy as np

from engine.arrays import ADULTS, AGES, REGION, SEXES, STEP, Array, ratio
from engine.baseline.provenance import Note
from engine.calibration.geography import Geography
from engine.calibration.observed import Tidy
from engine.economy.labour import EmploymentRates
from engine.errors import InputError
from engine.language import phrase, tr

# Assumed: at their limits, the odds of being employed are this many times higher or lower.
LIMIT_ODDS = 2.0
_MATCHING_ROUNDS = 60


def municipal_rates(
    censuses: Tidy, years: Sequence[int], exposure: Array, geography: Geography, notes: list[Note]
) -> Array:
    """Return (municipality, sex, age): each census in turn, a national one shifting the regional pattern."""
    if not censuses.years:
        raise InputError(tr("{file} has no figures. Add a census of employment by age.", file=censuses.name))
    rates = np.zeros(exposure.shape[1:])
    for year in censuses.years:
        census = censuses.of_year(year)
        residents = exposure[int(np.clip(year - years[0], 0, len(years) - 1))]
        table = census.local if len(census.local.rows) else census
        areas, ages = table.labels("area"), sorted(table.rows["age_from"].unique())
        membership = geography.membership(table, areas)
        employed, counted = (
            table.cube(column, year=[year], area=areas, sex=SEXES, age_from=range(ages[0], ages[-1] + 1, STEP))[0]
            for column in ("value", "population")
        )
        grouping = age_grouping(ages[0], ages[-1])
        if np.isnan(counted).any():
            counted = np.tensordot(membership, residents, axes=1) @ grouping
        rates = matched(rates, residents, membership, grouping, ratio(employed, counted))
    if censuses.years[0] > years[-1]:
        text = phrase(
            "Employment rates by age are from the census of {year}, after the base year, because there is no "
            "earlier one. Nothing else in this project comes from after the base year.",
            year=censuses.years[0],
        )
        notes.append(Note("employment_by_age", "later_census", text))
    text = phrase(
        "Employment rates by age are assumed to be those of {year}, with the regional differences of the last "
        "census that gives them. They count workers where they live, while jobs are counted where they are; "
        "a constant ratio in each region links the two.",
        year=censuses.years[-1],
    )
    notes.append(Note("employment_by_age", "residence_and_workplace", text))
    return rates


def age_grouping(first: int, last: int) -> Array:
    """Return (age, group) of ones and zeros, for five-year groups whose last is open."""
    return np.equal.outer(np.minimum(AGES, last), np.arange(first, last + 1, STEP)).astype(float)


def matched(rates: Array, residents: Array, membership: Array, grouping: Array, wanted: Array) -> Array:
    """Shift the odds of `rates` (place, sex, age) until each area has the `wanted` (area, sex, group) rate."""
    covered = np.multiply.outer(membership.any(axis=0), grouping.any(axis=1))[:, np.newaxis]

    def spread(by_area: Array) -> Array:
        return np.asarray(np.tensordot(membership.T, by_area, axes=1) @ grouping.T)

    wanted = np.clip(wanted, 0, 0.999)
    shifted = np.where(rates > 0, np.minimum(rates, 0.999), spread(wanted))
    for _ in range(_MATCHING_ROUNDS):
        employed, counted = (np.tensordot(membership, n, axes=1) @ grouping for n in (residents * shifted, residents))
        reached = ratio(employed, counted)
        shifted = _with_odds(shifted, spread(ratio(wanted * (1 - reached), reached * (1 - wanted), 1.0)))
    return np.where(covered, shifted, rates)


def with_assumed_limits(rates: Array, population: Array) -> EmploymentRates:
    national = ratio((rates * population).sum(axis=REGION), population.sum(axis=REGION))
    national[:, : ADULTS.start] = 0
    return EmploymentRates(rates, _with_odds(national, 1 / LIMIT_ODDS), _with_odds(national, LIMIT_ODDS))


def _with_odds(rates: Array, factor: Array | float) -> Array:
    return ratio(rates * factor, 1 - rates + rates * factor)
