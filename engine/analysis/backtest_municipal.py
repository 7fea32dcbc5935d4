"""The backtest of the municipal method alone, given the population that the regions came to have."""

from dataclasses import replace

import numpy as np

from engine.analysis.backtest import Method, Trial, on_basis_of, tested_years, with_rest
from engine.analysis.simple_methods import constant_share, csp_vsg, hamilton_perry
from engine.arrays import AGES, MOTHERS, SEXES, STEP, Array
from engine.baseline.municipal import Municipal
from engine.baseline.nest import Nest
from engine.calibration.breaks import spliced
from engine.calibration.cohort_ratios import cohort_ratios
from engine.calibration.geography import Geography
from engine.calibration.municipalities import known_years
from engine.calibration.observed import Tidy
from engine.demography.cohorts import moved_up
from engine.errors import InputError
from engine.language import tr
from engine.projection.municipalities import shared_out, with_migration

# Assumed, as no births are known: mothers are the women aged 20 to 39.
_MOTHERS_AGES = np.array([20 <= age < 40 for age in AGES[MOTHERS]], float)


def backtest_given_regions(geography: Geography, population: Tidy, earlier: Tidy, origin: int, horizon: int) -> Trial:
    """`earlier` holds any figures from before a revision. The years need only be five apart."""
    for table in (population, earlier):
        geography.check_known(table)
    known = population.local.years
    years = tested_years(origin, horizon, max(known, default=origin + horizon))
    for year in sorted({origin - STEP, *years} - set(known)):
        raise InputError(
            tr(
                "{file} has no population for {year}. The test needs every fifth year from {first} to {last}.",
                file=population.name,
                year=year,
                first=origin - STEP,
                last=years[-1],
            )
        )
    published, past = _series(geography, population, earlier, origin)
    whole = _series(geography, population, earlier, known[-1])[1]
    outcome = on_basis_of(published[-1], whole[[year - known[0] for year in years]])
    regional, regional_past = geography.by_region(outcome), geography.by_region(past)

    nest = _nest(geography, outcome[0], past, regional_past)
    past = with_rest(nest, past, regional_past)
    forecasts: dict[Method, Array] = {
        "model": _by_cohorts(nest, regional),
        "csp_vsg": csp_vsg(nest, past, regional),
        "hamilton_perry": nest.raked(hamilton_perry(nest.base, past, len(years)), regional, nest.base),
        "constant_share": constant_share(nest, regional),
    }
    return Trial(outcome, {method: parts[:, : nest.count] for method, parts in forecasts.items()})


def _series(geography: Geography, population: Tidy, earlier: Tidy, last: int) -> tuple[Array, Array]:
    """Return (year, municipality, sex, age) up to `last`, as published and, if it has every year, spliced."""
    years = range(population.local.years[0], last + 1)
    published, unrevised = (
        table.cube(year=years, area=geography.codes, sex=SEXES, age_from=AGES) for table in (population, earlier)
    )
    return published, published if np.isnan(published).any() else spliced(years, published, unrevised, geography, [])


def _nest(geography: Geography, base: Array, past: Array, regional_past: Array) -> Nest:
    regions = [geography.region_codes.index(code) for code in geography.region_of]
    ratios = np.array(
        [
            cohort_ratios(past[:, index], regional_past[:, regions[index]], years, _MOTHERS_AGES)
            for index, years in enumerate(known_years(past))
        ]
    )
    municipal = replace(
        Municipal.none(0),
        population=base,
        cohort_ratios=ratios[:, 0],
        lasting_ratios=ratios[:, 1],
        mortality_ratios=np.ones(len(base)),
    )
    return Nest(municipal, regions, geography.by_region(base[np.newaxis])[0])


def _by_cohorts(nest: Nest, regional: Array) -> Array:
    """With no deaths known, each cohort first changes as its region's did."""
    fertility = np.tile(_MOTHERS_AGES, (regional.shape[1], 1))
    parts = [nest.base]
    for steps_before, closing in enumerate(regional[1:]):
        cohorts = with_migration(nest, nest.raked(moved_up(parts[-1]), closing, parts[-1]), steps_before)
        parts.append(shared_out(nest, parts[-1], cohorts, closing, fertility)[0])
    return np.array(parts)
