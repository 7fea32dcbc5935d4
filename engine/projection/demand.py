"""The regional economies in every projected year, as a linear function of the population."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from engine.arrays import ELDERLY, Array, people, ratio
from engine.baseline.baseline import Baseline
from engine.economy.regional import check_solvable
from engine.projection.levers import Levers
from engine.projection.scenario import Event, Scenario

# Output is the sum of four parts, each times its driver: exports, investment and any public demand
# set as a total (times 1 unless a target rescales it); events (times 1); consumption (times the
# elderly); and any public demand set per resident (times the residents).
AUTONOMOUS, EVENTS, PER_ELDERLY, PER_RESIDENT = range(4)


@dataclass(frozen=True, eq=False)
class EconomicPath:
    output: Array  # (year, region, industry, part), per unit of the part's driver
    jobs_per_output: Array  # (year, region, industry)
    wages: Array  # (year, region, industry), of all households per unit of output
    autonomous_demand: Array  # (year, region)


def drivers(population: Array, autonomous_scale: Array | float = 1.0) -> Array:
    """Return what multiplies each part, as (..., region, part)."""
    columns = np.broadcast_arrays(autonomous_scale, 1.0, people(population[..., ELDERLY]), people(population))
    return np.stack(columns, axis=-1)


def economic_path(baseline: Baseline, scenario: Scenario, levers: Levers, years: Sequence[int]) -> EconomicPath:
    economy, regions = baseline.economy, baseline.economies
    by_industry = (len(years), *economy.jobs.shape)
    productivity = np.log1p(levers.values("productivity"))
    output_per_job = np.broadcast_to(economy.output_per_job * np.exp(levers.accumulated(productivity)), by_industry)
    kept_by_workers = np.exp(-levers.accumulated(productivity * levers.values("employers_share")))
    wages = economy.wages.T * np.broadcast_to(kept_by_workers, by_industry)[..., np.newaxis, :]
    check_solvable(wages @ regions.output_per_income, [region.name for region in baseline.regions])

    demand = np.zeros((len(years), *regions.supply.shape, 4))
    demand[..., AUTONOMOUS] = (
        regions.international * levers.index("international_exports", by_product=True)
        + regions.interregional * levers.index("interregional_exports", by_product=True)
        + regions.investment * levers.index("investment", by_product=True)
    )
    base = drivers(baseline.population)
    per_elderly = ratio(regions.elderly, base[:, [PER_ELDERLY]])
    demand[..., PER_ELDERLY] = per_elderly * levers.index("elderly_consumption", by_product=True)
    part = PER_RESIDENT if scenario.public_demand == "per_resident" else AUTONOMOUS
    demand[..., part] += ratio(regions.public, base[:, [part]]) * levers.index("public_demand", by_product=True)

    first_round = regions.first_round(demand)
    first_round[..., EVENTS] = _event_sales(baseline, scenario.events, years, output_per_job)
    return EconomicPath(
        output=regions.solve(first_round, wages),
        jobs_per_output=ratio(1.0, output_per_job),
        wages=wages.sum(axis=-2),
        autonomous_demand=demand[..., AUTONOMOUS].sum(axis=-1),
    )


def _event_sales(baseline: Baseline, events: Sequence[Event], years: Sequence[int], output_per_job: Array) -> Array:
    """Return (year, region, industry). An event in jobs keeps its jobs as productivity grows."""
    sales = np.zeros(output_per_job.shape)
    codes = [industry.code for industry in baseline.economy.industries]
    for event in events:
        if event.kind != "dwellings":
            active = np.array([event.active_in(year) for year in years])
            cells = (active, baseline.region_holding(event.area), codes.index(event.industry or ""))
            sales[cells] += event.amount * (output_per_job[cells] if event.kind == "jobs" else 1)
    return sales
