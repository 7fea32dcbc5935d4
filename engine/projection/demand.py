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
    # For each of the scenario's events, were it in force in every year:
    event_jobs: Array  # (event, year, primary and other): direct, indirect and induced, in its own region
    direct_jobs: Array  # (event, year)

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
    sales = _event_sales(baseline, scenario.events, output_per_job)
    in_force = np.array([[event.active_in(year) for event in scenario.events] for year in years], float)
    first_round[..., EVENTS] = np.einsum("yrie,ye->yri", sales, in_force)
    output = regions.solve(first_round, wages)
    autonomous, spilled = demand[..., AUTONOMOUS].sum(axis=-1), None
    if spills:
        purchases = _final_demand(regions.purchases, baseline, scenario, levers, len(years))
        by_year = zip(output, purchases, wages, interregional, strict=True)
        spilled = np.array([spilled_output(regions, *own) for own in by_year])
    per_output = ratio(1.0, output_per_job)
    caused = regions.solve(sales, wages) if scenario.events else sales
    event_jobs = np.einsum("yrie,yri,ik->eyk", caused, per_output, economy.primary_and_other)
    direct = np.einsum("yrie,yri->ey", sales, per_output)
    return EconomicPath(output, per_output, wages.sum(axis=-2), autonomous, spilled, event_jobs, direct)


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


def _event_sales(baseline: Baseline, events: Sequence[Event], output_per_job: Array) -> Array:
    """Return (year, region, industry, event). An event in jobs keeps its jobs as productivity grows."""
    sales = np.zeros((*output_per_job.shape, len(events)))
    for index, event in enumerate(events):
        if event.kind != "dwellings":
            region, industry = (
                baseline.region_holding(event.area),
                baseline.economy.industry_index(event.industry or ""),
            )
            each = output_per_job[:, region, industry] if event.kind == "jobs" else 1
            sales[:, region, industry, index] = event.amount * each
    return sales
