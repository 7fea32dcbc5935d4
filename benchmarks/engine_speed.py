"""The engine against pymrio, against itself at other sizes, and against bare factorisations."""

import tracemalloc
from dataclasses import replace
from itertools import count

import numpy as np
import pandas as pd
import pymrio
from scipy.linalg import lu_factor

import engine
from benchmarks.timing import medians, print_limit, print_ratio
from tests.generated import generated_project


def rerun(project):
    """Return a task that changes a lever and projects 30 years."""
    scenario, edits = project.scenarios[0], count()

    def task():
        rule = engine.Rule(lever="international_exports", value=0.01 + 1e-5 * next(edits))
        project.run(scenario.model_copy(update={"rules": (rule,)}))

    task()
    return task


def open_tables(baseline):
    """Return each region's flows between its industries, and the final demand on them."""
    regions, inputs = baseline.economies, baseline.economy.inputs
    flows = regions.first_round(regions.local_share[..., None] * inputs * regions.output[:, None])
    return flows, regions.output - flows.sum(axis=-1)


def against_pymrio(project):
    baseline = project.baseline
    flows, final = open_tables(baseline)
    index = pd.MultiIndex.from_product([["region"], [own.code for own in baseline.economy.industries]])
    index.names = ["region", "sector"]
    uses = pd.MultiIndex.from_tuples([("region", "final")], names=["region", "category"])

    def systems():
        return [
            pymrio.IOSystem(
                Z=pd.DataFrame(own, index, index),
                Y=pd.DataFrame(demand, index, uses),
                labour={"name": "labour", "F": pd.DataFrame([jobs], ["jobs"], index)},
            )
            for own, demand, jobs in zip(flows, final, baseline.economy.jobs, strict=True)
        ]

    fresh, solved = [systems() for _ in range(5)], []
    ours, theirs = medians(rerun(project), lambda: solved.append([own.calc_all() for own in fresh.pop()]), rounds=5)
    print_ratio("One run of 30 regions over 30 years, against pymrio's `calc_all`", ours, theirs, 0.1)
    gap = np.abs(np.array([own.L for own in solved[0]]) - baseline.economies.inverse).max()
    print_limit("Largest difference from pymrio's Leontief inverses", f"{gap:.0e}", "at most 1e-9", gap < 1e-9)


def with_municipalities(project):
    regional = project.baseline.without_municipalities()
    times = medians(rerun(project), rerun(replace(project, baseline=regional)), rounds=101)
    print_ratio("The same with 308 municipalities, against the regional run", *times, 2)


def first_run(project):
    """Return a task that also builds the regional models."""
    return lambda: replace(project, baseline=replace(project.baseline)).run(project.scenario("constant"))


def ten_times_the_regions():
    tasks = [first_run(generated_project(regions=regions, industries=36)) for regions in (300, 30)]
    print_ratio("300 regions against 30, first run", *medians(*tasks), 12)
    peaks = []
    for task in tasks:
        tracemalloc.start()
        task()
        peaks.append(tracemalloc.get_traced_memory()[1])
        tracemalloc.stop()
    print_ratio("300 regions against 30, peak memory", *peaks, 12, "MB", 1e-6)


def rectangular_tables():
    project = generated_project(regions=30, industries=125, products=431)
    regions, inputs = project.baseline.economies, project.baseline.economy.inputs
    bought = regions.local_share[..., None] * inputs
    shares = regions.first_round(np.broadcast_to(np.eye(431), (30, 431, 431)))
    by_product, by_industry = np.eye(431) - bought @ shares, np.eye(125) - shares @ bought
    first, again, *bare = medians(
        first_run(project),
        rerun(project),
        lambda: [lu_factor(own, check_finite=False) for own in by_product],
        lambda: [lu_factor(own, check_finite=False) for own in by_industry],
        rounds=11,
    )
    print_ratio("431 × 125, first run, against factorising 30 systems of 431 products", first, bare[0], 3)
    print_ratio("The same, against 30 systems of 125 industries", first, bare[1], 3)
    print_ratio("431 × 125, a re-run against the first", again, first, None)


def measure(folder):
    project = engine.build(folder, "nuts3_2002", 2010)
    regional = project.baseline.without_municipalities()
    against_pymrio(replace(project, baseline=regional))
    with_municipalities(project)
    ten_times_the_regions()
    rectangular_tables()
