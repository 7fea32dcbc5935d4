"""The regional economies in every projected year, as a linear function of the population."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from engine.arrays import ELDERLY, Array, people, ratio
from engine.baseline.baseline import Baseline
from engine.economy.regional import Purchases, RegionalEconomies, check_solvable
from engine.economy.services import services_among, users
from engine.economy.trade import pooled_sales, spilled_output
from engine.projection.levers import Levers
from engine.projection.scenario import Event, Lever, Scenario

# Output is the sum of these parts, each times its driver: exports, investment and any public demand set
# as a total (times 1, until a target or a shortage of workers rescales it); events (times 1); consumption
# (times the elderly); and any public demand set per resident, per pupil or per user of care.
AUTONOMOUS, EVENTS, PER_ELDERLY, PER_RESIDENT, PER_PUPIL, PER_PATIENT = range(6)


@dataclass(frozen=True, eq=False)
class EconomicPath:
    output: Array  # (year, region, industry, part), per unit of the part's driver
    jobs_per_output: Array  # (year, region, industry)
    wages: Array  # (year, region, industry), of all households per unit of output
    autonomous_demand: Array  # (year, region)
    # (year, region, industry, buying region, part), per unit of the buyer's driver; None without spill-over.
    spilled: Array | None

    def output_given(self, driven_by: Array) -> Array:
        """Return output (year, region, industry) for drivers (year, region, part)."""
        output = (self.output @ driven_by[..., np.newaxis])[..., 0]
        return np.asarray(
            output if self.spilled is None else output + np.einsum("yribp,ybp->yri", self.spilled, driven_by)
        )


def drivers(population: Array, served: Array | None = None) -> Array:
    """Return what multiplies each part, as (..., region, part). Services may be sized for other people: `served`."""
    residents = people(population[..., ELDERLY]), people(population)
    return np.stack(np.broadcast_arrays(1.0, 1.0, *residents, *users(population if served is None else served)), -1)


def economic_path(baseline: Baseline, scenario: Scenario, levers: Levers, years: Sequence[int]) -> EconomicPath:
    economy, regions = baseline.economy, baseline.economies
    by_industry = (len(years), *economy.jobs.shape)
    productivity = np.log1p(levers.values("productivity"))
    output_per_job = np.broadcast_to(economy.output_per_job * np.exp(levers.accumulated(productivity)), by_industry)
    kept_by_workers = np.exp(-levers.accumulated(productivity * levers.values("employers_share")))
    wages = economy.wages.T * np.broadcast_to(kept_by_workers, by_industry)[..., np.newaxis, :]
    check_solvable(wages @ regions.output_per_income, [region.name for region in baseline.regions])

    spills = baseline.methods.spill_over == "on"
    interregional = levers.index("interregional_exports", by_product=True)
    demand = _final_demand(regions, baseline, scenario, levers, len(years))
    demand[..., AUTONOMOUS] += regions.international * levers.index("international_exports", by_product=True)
    demand[..., AUTONOMOUS] += (regions.interregional - (pooled_sales(regions) if spills else 0)) * interregional

    first_round = regions.first_round(demand)
    first_round[..., EVENTS] = _event_sales(baseline, scenario.events, years, output_per_job)
    output = regions.solve(first_round, wages)
    autonomous, spilled = demand[..., AUTONOMOUS].sum(axis=-1), None
    if spills:
        purchases = _final_demand(regions.purchases, baseline, scenario, levers, len(years))
        by_year = zip(output, purchases, wages, interregional, strict=True)
        spilled = np.array([spilled_output(regions, *own) for own in by_year])
    return EconomicPath(output, ratio(1.0, output_per_job), wages.sum(axis=-2), autonomous, spilled)


def _final_demand(
    base_year: RegionalEconomies | Purchases, baseline: Baseline, scenario: Scenario, levers: Levers, years: int
) -> Array:
    """Return investment, and the elderly's and public demand, as (year, region, product, part)."""
    base = drivers(baseline.population)
    demand = np.zeros((years, *base_year.investment.shape, base.shape[-1]))
    public = PER_RESIDENT if scenario.public_demand == "per_resident" else AUTONOMOUS
    economy = baseline.economy
    position = {industry.code: index for index, industry in enumerate(economy.industries)}
    makers = [position[product.industry] for product in economy.products]
    education, care = services_among(economy.industries)[:, makers] * (scenario.public_demand == "per_user")
    uses: tuple[tuple[int, Array, Lever], ...] = (
        (AUTONOMOUS, base_year.investment, "investment"),
        (PER_ELDERLY, base_year.elderly, "elderly_consumption"),
        (public, base_year.public * (1 - education - care), "public_demand"),
        (PER_PUPIL, base_year.public * education, "public_demand"),
        (PER_PATIENT, base_year.public * care, "public_demand"),
    )
    for part, level, lever in uses:
        if level.any():
            demand[..., part] += ratio(level, base[:, [part]]) * levers.index(lever, by_product=True)
    return demand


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
