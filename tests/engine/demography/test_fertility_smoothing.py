import numpy as np
import pytest
from numpy.testing import assert_allclose

from engine.demography.fertility_smoothing import cross_validated_weights, shrunk_rates, smoothed_rates
from engine.migration.potential import distances

YEARS = np.arange(-14.0, 1)
SCHEDULE = np.array([0.012, 0.04, 0.075, 0.09, 0.05, 0.011, 0.001])
METHODS = {"equations 1-4": smoothed_rates, "equation 5": lambda *data: shrunk_rates(YEARS, *data)}


def simulated(seed, regions=30, size=(300, 8000)):
    """Rates that drift over time, and differ by region both along a gradient and by chance."""
    random = np.random.default_rng(seed)
    east, north = random.uniform((-9, 37), (-6.5, 42), (regions, 2)).T
    level = 0.06 * (north - 39.5) + random.normal(0, 0.04, regions)
    lateness = np.outer(0.03 * (east + 8) + random.normal(0, 0.015, regions), np.arange(-3, 4))
    drift = YEARS[:, None, None] * (0.008 * np.arange(-3, 4) + random.normal(0, 0.004, (regions, 1)))
    true = SCHEDULE * np.exp(level[:, None] + lateness + drift)
    women = np.exp(random.uniform(*np.log(size), (regions, 1))) * np.ones_like(true)
    return true, random.poisson(true * women).astype(float), women, distances(east, north, np.full(regions, 2500.0))


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("method", METHODS)
def test_smoothing_is_nearer_to_the_true_rates_than_the_raw_ones_are(method, seed):
    true, births, women, kilometres = simulated(seed)
    smoothed = METHODS[method](births, women, kilometres)
    assert np.sqrt(((smoothed - true) ** 2).mean() / ((births / women - true) ** 2).mean()) < 0.75
    assert_allclose((smoothed * women).sum(axis=1), births.sum(axis=1))


def test_shrinkage_leaves_large_regions_their_own_rates():
    true, *data = simulated(0, size=(1e7, 2e7))
    assert_allclose(shrunk_rates(YEARS, *data)[..., :-1], true[..., :-1], rtol=0.015)


@pytest.mark.parametrize("method", METHODS)
def test_one_region_keeps_its_rates_and_an_empty_one_gets_some(method):
    _, births, women, kilometres = simulated(1, regions=1)
    assert_allclose(METHODS[method](births, women, kilometres), births / women)
    _, births, women, kilometres = simulated(1, regions=4)
    births[:, 0] = women[:, 0] = 0
    assert (METHODS[method](births, women, kilometres)[:, 0, 1:5] > 0.01).all()


def test_cross_validation_finds_which_evidence_counts():
    random = np.random.default_rng(2)
    evidence, expected = random.normal(0, 0.2, (15, 30, 7, 3)), np.full((15, 30, 7), 200.0)
    births = random.poisson(expected * np.exp(evidence @ [0.7, 0, 0.3])).astype(float)
    assert_allclose(cross_validated_weights(births, expected, evidence), [0.7, 0, 0.3], atol=0.02)
