import numpy as np
import pytest
from numpy.testing import assert_allclose

from engine.migration.forward import job_gaps
from engine.migration.lags import cohort_lags
from engine.migration.movers import children_per_woman, shifted_to, with_children
from engine.migration.potential import distances, relative_potential
from engine.migration.regression import fit_migration, regressors


def simulated(coefficients, noise=0.002, regions=40):
    random = np.random.default_rng(5)
    shape = (8, regions)
    terms = regressors(random.normal(0, 0.05, (*shape, 2)), *random.uniform(0.7, 1.3, (2, *shape)))
    return (terms @ coefficients)[..., None, None] + random.normal(0, noise, (*shape, 2, 18)), terms


def test_the_regression_recovers_known_coefficients():
    true = np.array([0.01, 0.2, 0.5, 0.1, -0.03])
    model = fit_migration(*simulated(true))
    assert (np.abs(model.coefficients[:, 3:13] - true) < 4.5 * model.standard_errors[:, 3:13]).all()
    assert_allclose(model.coefficients[:, 3:13], np.broadcast_to(true, (2, 10, 5)), atol=0.01)
    assert model.adjusted_r2[:, 3:13].min() > 0.99
    assert not model.coefficients[:, 13:, 1:3].any()
    assert not model.coefficients[:, :3].any()


def test_jobs_never_drive_people_away():
    model = fit_migration(*simulated(np.array([0, -0.3, 0.5, 0, 0])))
    assert not model.coefficients[..., 1].any()
    assert np.isnan(model.standard_errors[..., 1]).all()


def test_most_of_a_lasting_residual_is_kept_as_appeal():
    rates, terms = simulated(np.zeros(5), noise=0, regions=400)
    rates[:, 7] += 0.04
    assert fit_migration(rates, terms).appeal[7, 0, 5] == pytest.approx(0.03, rel=0.02)


def test_job_gaps_add_up_to_the_whole_gap():
    assert_allclose(job_gaps(np.array([[15.0, 105]]), np.array([100.0]), np.array([[20.0, 80]])), [[-0.05, 0.25]])


def test_distances_and_potential():
    kilometres = distances(np.array([-9.14, -8.61]), np.array([38.72, 41.15]), np.array([np.pi * 900, np.pi * 36]))
    assert_allclose(kilometres, [[20, 274], [274, 4]], atol=0.5)
    residents = np.array([3e6, 1e6])
    assert np.average(relative_potential(residents, kilometres), weights=residents) == pytest.approx(1)


def test_children_come_with_mothers_at_resident_fertility():
    fertility = np.array([0, 0, 0.1, 0, 0, 0, 0])
    women = np.zeros((2, 18))
    women[0, 6] = 100
    # Aged 30-34 now, they spent half of each of the last two steps at 25-29.
    assert_allclose(with_children(women, children_per_woman(fertility))[:, :3].sum(axis=0), [25, 25, 0])


def test_others_leave_in_place_of_a_cohort_that_runs_out():
    population = np.array([[10.0, 100, 50]])
    assert_allclose(shifted_to(np.array(100.0), population, np.array([[1.0, 1, 0]])), [[0, 50, 50]])
    assert_allclose(shifted_to(np.array(10.0), population, np.array([[1.0, 1, 0]])), [[0, 0, 50]])


def test_the_regression_recovers_a_cohort_s_return():
    rates, terms = simulated(np.array([0.01, 0, 0, 0.1, 0]))
    lagged = np.random.default_rng(6).normal(0, 0.05, (*rates.shape, 3))
    lagged[..., 2] = lagged[..., :13, :] = 0
    model = fit_migration(rates + lagged @ [0.2, -0.4, 0], terms, lagged)
    assert_allclose(model.lag_coefficients[:, 13:], np.broadcast_to([0.2, -0.4, 0], (2, 5, 3)), atol=0.01)
    assert not model.lag_coefficients[:, :13].any()
    assert np.isnan(model.lag_errors[..., 2]).all()


def test_a_lag_follows_the_cohort_back():
    earlier = [np.zeros((1, 2, 18)) for _ in range(6)]
    earlier[3][0, 0, 9] = -0.1
    # They left at 45-49, in the step that ended 20 years before this one, which they end at 65-69.
    assert np.argwhere(cohort_lags(earlier)).tolist() == [[0, 0, 13, 1]]
