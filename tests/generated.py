"""Made-up baselines of any size, for property tests and benchmarks."""

from dataclasses import replace

import numpy as np

from engine.arrays import AGES, ELDERLY, MOTHERS
from engine.baseline.areas import Municipality, Region
from engine.baseline.history import History
from engine.baseline.municipal import Municipal
from engine.calibration.calibrate import calibrate
from engine.calibration.census_rates import with_assumed_limits
from engine.economy.national import SECTORS, Economy, Industry, Product
from engine.project import new_project

BASE_YEAR, YEARS = 2020, 16
AGE = np.array(AGES) + 2.5


def generated_project(
    seed=0, regions=4, industries=5, products=None, households=1, municipalities=0, tiny=False, empty=False
):
    """`tiny` gives the last region a handful of people; `empty` takes industries out of regions."""
    random = np.random.default_rng(seed)
    size = random.uniform(500, 20_000, regions)
    if tiny:
        size[-1] = random.uniform(0.3, 3)
    shape = np.exp(-((AGE / 75) ** 4)) * random.uniform(0.8, 1.2, (regions, 2, len(AGES)))
    drift = np.exp(random.normal(0, 0.006, (YEARS, regions, 1, 1)).cumsum(axis=0))
    population = np.round(size[:, None, None] * shape * drift)
    rates = np.where((AGE > 15) & (AGE < 75), 0.85 * np.exp(-(((AGE - 42) / 24) ** 4)), 0)
    employment = with_assumed_limits(rates * random.uniform(0.85, 1.1, shape.shape), population[-1])

    jobs = random.uniform(0.2, 1, (regions, industries))
    if empty and industries > 1:
        jobs[:, 1:] *= random.random((regions, industries - 1)) > 0.4
        jobs[:, -1] = 0
    workers = (population * employment.rates).sum(axis=(2, 3)) * np.exp(random.normal(0, 0.03, (YEARS, regions)))
    jobs = workers[..., None] * jobs / jobs.sum(axis=1, keepdims=True)
    history = History(
        population=population,
        revision=np.zeros_like(population),
        deaths=random.poisson(population * (2e-4 + 2e-5 * np.exp(0.1 * AGE))).astype(float),
        births=random.poisson(population[:, :, 0, MOTHERS] * [0.01, 0.04, 0.08, 0.1, 0.05, 0.01, 0.001]).astype(float),
        jobs=jobs,
        gdp=workers * random.uniform(3e4, 5e4, regions),
    )
    places = tuple(
        Region(f"R{index}", f"Region {index}", *random.uniform((-9, 37, 100), (-6, 42, 5000)).tolist())
        for index in range(regions)
    )
    economy = _economy(random, jobs[-1], products or industries, households, population[-1])
    municipal = _municipal(random, places, population, municipalities)
    baseline = calibrate(BASE_YEAR, "generated", places, history, municipal, employment, economy)
    return new_project("Generated", baseline, (), ())


def _economy(random, jobs, products, households, population):
    count = jobs.shape[1]
    main_producer = np.arange(products) % count
    mix = (main_producer == np.arange(count)[:, None]) + 0.02 * (random.random((count, products)) > 0.8)
    mix /= mix.sum(axis=1, keepdims=True)
    output_per_job = random.uniform(4e4, 1.5e5, count)
    supply = (jobs.sum(axis=0) * output_per_job) @ mix
    inputs = random.random((products, count)) * supply[:, None] + 1e-9
    inputs *= random.uniform(0.1, 0.4, count) / inputs.sum(axis=0)
    final = np.maximum(supply - inputs @ (jobs.sum(axis=0) * output_per_job), 0)
    elderly = population[..., ELDERLY].sum() / max(population.sum(), 1)
    return Economy(
        table_year=BASE_YEAR,
        industries=tuple(Industry(f"I{i}", f"Industry {i}", f"G{i}", SECTORS[min(i, 2)]) for i in range(count)),
        products=tuple(Product(f"P{p}", f"Product {p}", f"I{main_producer[p]}") for p in range(products)),
        households=tuple(f"Households {h}" for h in range(households)),
        jobs=jobs,
        output_per_job=output_per_job,
        value_added=1 - inputs.sum(axis=0),
        wages=random.uniform(0.15, 0.4, (count, households)) / households,
        inputs=inputs,
        product_mix=mix,
        household_demand=np.outer(final, np.full(households, 0.45 * (1 - elderly) / households)),
        final_demand=np.outer(final, [0.45 * elderly, 0.15, 0.15, 0.25]),
        product_type=random.integers(0, 3, products).astype(float),
        local_weight=np.full(products, 0.5),
    )


def _municipal(random, regions, population, count):
    """Each region gets its turn of the `count` municipalities, which leave some of it over."""
    none = Municipal.none(YEARS)
    if not count:
        return none
    region = np.arange(count) % len(regions)
    share = random.uniform(0.3, 0.95, (count, 2, len(AGES))) / np.bincount(region)[region, None, None]
    past = np.floor(population[:, region] * share * random.uniform(0.95, 1, (YEARS, count, 1, 1)))
    places = tuple(Municipality(f"{i + 101:04d}", f"Town {i}", regions[region[i]].code) for i in range(count))
    unknown = np.full_like(past, np.nan)
    return replace(
        none, places=places, past_population=past, revision=0 * past, deaths=unknown, births=unknown[..., 0, 0]
    )
