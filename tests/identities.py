"""What must hold of every result, whatever the baseline and the scenario."""

import numpy as np
from numpy.testing import assert_allclose

from engine import Rule

DEMAND = ("international_exports", "interregional_exports", "investment", "public_demand", "elderly_consumption")


def total(population):
    return population.sum(axis=(-2, -1))


def assert_consistent(project, result):
    baseline = project.baseline
    for level in (result, result.municipal):
        closing = total(level.population[:-1]) + (level.births - level.deaths + total(level.net_migration))[1:]
        assert_allclose(closing, total(level.population[1:]), rtol=1e-9, atol=1e-7)
        assert (level.population >= 0).all()
        assert (level.births[1:] >= 0).all()
        assert (level.deaths[1:] >= -1e-9).all()
    filled = total(result.population * result.employment_rates) * baseline.jobs_per_worker
    assert_allclose(filled + result.unfilled_jobs, result.jobs.sum(axis=-1), rtol=1e-9, atol=1e-7)
    assert (result.jobs >= 0).all()
    assert (result.employment_rates >= baseline.employment.floor - 1e-12).all()
    assert (result.employment_rates <= baseline.employment.ceiling + 1e-12).all()
    assert_allclose(result.jobs[0], baseline.economy.jobs, rtol=1e-9, atol=1e-7)
    assert_allclose(result.output[0], baseline.economy.output, rtol=1e-9, atol=1e-2)
    assert max(result.residuals) < 1e-9


def assert_jobs_are_filled(result):
    """The second identity has a remainder; where migration closes the gap, that must be nil."""
    assert np.abs(result.unfilled_jobs).max() <= 1e-8 * result.jobs.sum(axis=-1).max()


def with_growth(scenario, rate, levers=DEMAND, area=None):
    return scenario.model_copy(update={"rules": tuple(Rule(lever=own, value=rate, area=area) for own in levers)})
