"""Preston, Heuveline and Guillot (2001), boxes 3.1 and 6.1."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

from engine.arrays import FEMALE, MOTHERS
from engine.demography.cohorts import stationary_survival, step_closed
from engine.demography.life_table import life_expectancy, life_table


def test_austrian_life_table(textbook):
    book = pd.read_csv(textbook / "austria_1992_males.csv")
    rates = (book.deaths / book.population).to_numpy()
    lived = np.array([0.045 + 2.684 * rates[0], 1.651 - 2.816 * rates[0], *book.nax[2:-1]])
    table = life_table(rates, np.diff(book.age).astype(float), lived)
    assert_allclose(table.dying, book.out_nqx, atol=5e-7, rtol=0)
    assert_allclose(1e5 * table.survivors, book.out_lx, atol=0.5, rtol=0)
    assert_allclose(1e5 * table.survivors * table.dying, book.out_ndx, atol=0.5, rtol=0)
    assert_allclose(1e5 * table.years_lived, book.out_nLx, atol=0.5, rtol=0)
    years_ahead = table.years_lived[::-1].cumsum()[::-1]
    assert_allclose(1e5 * years_ahead, book.out_Tx, atol=0.5, rtol=0)
    assert_allclose(years_ahead / table.survivors, book.out_ex, atol=5e-4, rtol=0)


def test_five_year_groups_give_nearly_the_same_life_expectancy(textbook):
    book = pd.read_csv(textbook / "austria_1992_males.csv")
    grouped = book.groupby(book.age // 5)[["deaths", "population"]].sum()
    assert life_expectancy((grouped.deaths / grouped.population).to_numpy()) == pytest.approx(72.889, abs=0.05)


def test_swedish_projection(textbook):
    book = pd.read_csv(textbook / "sweden_1993_females.csv")
    ratios = stationary_survival(np.tile(book.nLx / 1e5, (2, 1)))
    population = np.tile(book.pop_1993.astype(float), (2, 1))
    for published in (book.out_pop_1998, book.out_pop_2003):
        population = step_closed(population, ratios, book.asfr.to_numpy()[MOTHERS]).population
        assert_allclose(population[FEMALE], published, atol=0.5, rtol=0)
    for _ in range(400):
        population = step_closed(population, ratios, book.asfr.to_numpy()[MOTHERS]).population
    assert_allclose(population[FEMALE] / population[FEMALE].sum(), book.out_stable_share, atol=1e-7, rtol=0)
