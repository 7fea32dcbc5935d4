import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays
from numpy.testing import assert_allclose

from engine.arrays import AGES
from engine.demography import indicators
from engine.demography.cohorts import aged, stationary_survival, survival
from engine.demography.fertility import births_by_age, fertility_rates, total_fertility
from engine.demography.life_table import life_expectancy, life_table
from engine.demography.mortality import pooled_mortality, regional_mortality, scale_for_life_expectancy
from engine.demography.trends import FORMS, Trend, fit_trend

RATES = np.tile(2e-4 + 2e-5 * np.exp(0.1 * (np.array(AGES) + 2.5)), (2, 1))
YEARS = np.arange(-19.0, 1)


@given(arrays(float, (2, 18), elements=st.floats(0, 5)))
def test_any_death_rates_give_probabilities(rates):
    ratios = survival(rates)
    for probabilities in (life_table(rates).dying, ratios.births, ratios.cohorts):
        assert ((probabilities >= 0) & (probabilities <= 1 + 1e-12)).all()


def test_open_group_agrees_with_the_textbook_in_a_stationary_population():
    years_lived = life_table(RATES).years_lived
    assert_allclose(aged(years_lived, survival(RATES)), aged(years_lived, stationary_survival(years_lived)))


def test_open_group_dies_at_its_own_rate():
    opening = np.zeros((2, 18))
    opening[:, -1] = 1000
    closing = aged(opening, survival(RATES))[:, -1]
    assert_allclose(1000 - closing, 5 * RATES[:, -1] * (1000 + closing) / 2)


@pytest.mark.parametrize("form", range(len(FORMS)))
def test_the_true_form_of_a_trend_is_found(form):
    true = Trend(np.array([0.05]), np.array([-0.02 * bool(form)]), np.array([float(form)]))
    exposure = np.full((len(YEARS), 1), 1e8)
    fitted = fit_trend(YEARS, np.random.default_rng(1).poisson(exposure * true.at(YEARS)).astype(float), exposure)
    assert fitted.form == form
    assert_allclose([fitted.level, fitted.slope], [true.level, true.slope], atol=1e-4)


def test_pooling_recovers_the_national_trend_and_copes_with_no_deaths():
    exposure = np.ones((len(YEARS), 3, 2, 18)) * np.array([1e7, 1e7, 0.01])[:, None, None]
    rates = RATES * np.exp(-0.015 * YEARS)[:, None, None, None] * np.array([0.9, 1.1, 0])[:, None, None]
    trend = pooled_mortality(YEARS, exposure * rates, exposure)
    assert_allclose(trend.slope, -0.015, atol=1e-4)
    assert_allclose(trend.level / RATES, np.broadcast_to([[[0.9]], [[1.1]], [[1.0]]], trend.level.shape), atol=2e-3)


@given(st.floats(40, 110))
def test_death_rates_scale_to_any_life_expectancy(wanted):
    factor = scale_for_life_expectancy(RATES, np.array(wanted))
    assert_allclose(life_expectancy(RATES * factor[:, None]), wanted, atol=1e-6)


@given(arrays(float, (1, 7), elements=st.floats(-0.3, 0.3)))
def test_no_trend_makes_fertility_absurd_by_2100(slope):
    level = np.array([[0.01, 0.04, 0.08, 0.1, 0.05, 0.01, 0.001]])
    rates = fertility_rates(Trend(level, slope, np.ones((1, 7))), np.array([0.0, 90]))
    assert_allclose(rates[0], level)
    assert 1.455 / 1.151 < total_fertility(rates[1]) < 1.455 * 1.151


def test_the_national_schedule_is_scaled_to_the_births():
    women, schedule = np.array([100.0, 200, 0]), np.array([0.1, 0.2, 0.3])
    assert_allclose(births_by_age(np.array(25.0), women, schedule), [5, 20, 0])


def test_indicators_of_an_even_population():
    even = np.ones((2, 18))
    assert indicators.ageing_index(even) == pytest.approx(500 / 3)
    assert indicators.old_age_dependency(even) == 50
    assert indicators.total_dependency(even) == 80
    assert indicators.median_age(even) == 45


def test_median_age_steps_over_empty_groups():
    population = np.zeros((2, 18))
    population[0, [2, 8]] = 10, 30
    assert indicators.median_age(population) == pytest.approx(40 + 5 / 3)
    assert np.isnan(indicators.median_age(0 * population))


def test_regressions_give_each_region_its_own_trend_and_cope_with_no_deaths():
    exposure = np.ones((len(YEARS), 3, 2, 18)) * np.array([1e9, 1e9, 0.01])[:, None, None]
    slopes = np.array([-0.01, -0.03, 0])[:, None, None]
    deaths = exposure * RATES * np.exp(slopes * YEARS[:, None, None, None])
    deaths[:, 2] = 0
    best = regional_mortality(YEARS, deaths, exposure)
    assert_allclose(best.slope[:2] / slopes[:2], 1, rtol=1e-3)
    assert (best.form == FORMS.index("exponential")).all()
    assert_allclose(best.level[2], RATES, rtol=0.05)
    assert (regional_mortality(YEARS, deaths, exposure, ["power"]).form[:2] == FORMS.index("power")).all()
