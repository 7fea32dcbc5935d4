import numpy as np
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays
from numpy.testing import assert_allclose

from engine.demography.single_ages import by_births, every_year, grouped, single_ages


def yearly_ages(population):
    return every_year(population, single_ages(population[0]))


@given(arrays(float, (3, 2, 18), elements=st.integers(0, 10**6)))
def test_single_ages_are_never_negative_and_add_up_to_their_groups(population):
    years = yearly_ages(population)
    assert years.shape == (11, 2, 86)
    assert years.min() >= 0
    assert_allclose(grouped(years[::5]), population, atol=1e-6)


def test_a_falling_pyramid_falls_at_every_age():
    assert (np.diff(single_ages(np.linspace(1000, 100, 18))[:80]) < 0).all()


def test_a_large_cohort_grows_a_year_older_each_year():
    population = np.full((2, 2, 18), 500.0)
    population[0, :, 4] = population[1, :, 5] = 2000
    assert yearly_ages(population)[:, 0, :80].argmax(axis=1).tolist() == [22, 23, 24, 25, 26, 27]


def test_following_cohorts_beats_straight_lines_on_the_real_history(portugal):
    observed = portugal.baseline.history.comparable[-31:]
    steps = observed[::5]
    straight = np.apply_along_axis(lambda own: np.interp(range(31), range(0, 31, 5), own), 0, steps)
    assert np.abs(grouped(yearly_ages(steps)) - observed).sum() < np.abs(straight - observed).sum()


def test_a_boom_in_births_shows_at_its_own_age_and_unknown_years_do_no_harm():
    births = np.full(20, 100.0)
    births[-8], births[:4] = 150, np.nan
    population = np.full((2, 18), 250.0)
    population[:, 1] = 275
    assert_allclose(by_births(population, births)[0, :85], np.where(np.arange(85) == 7, 75, 50), rtol=0.01)
