import numpy as np
import pytest
from numpy.testing import assert_allclose

from engine.economy.labour import EmploymentRates, workers
from engine.economy.national import Industry
from engine.economy.services import services_among
from engine.economy.shortage import bearable_rates, fit_following, relative_growth, relocated

# 1,000 people, of whom 600 work; 800 at most would, and 400 at least.
POPULATION = np.full((1, 1, 1), 1000.0)
EMPLOYMENT = EmploymentRates(np.full((1, 1, 1), 0.6), np.full((1, 1), 0.4), np.full((1, 1), 0.8))


def supplied(wanted, rate=0.6):
    return workers(POPULATION, bearable_rates(np.array([wanted]), POPULATION, np.full((1, 1, 1), rate), EMPLOYMENT))[0]


def test_rates_take_all_of_a_small_gap_and_never_pass_their_limits():
    assert supplied(601) == pytest.approx(601, abs=1e-4)
    assert supplied(800) == pytest.approx(600 + 200 * np.tanh(1))
    assert [supplied(1e6), supplied(0, 0.4)] == pytest.approx([800, 400])


def test_a_gap_in_two_steps_ends_where_it_does_in_one():
    first = supplied(700)
    assert supplied(first + 150, first / 1000) == pytest.approx(supplied(850))


def test_on_their_way_back_rates_take_the_whole_gap():
    assert [supplied(650, 0.79), supplied(590, 0.45)] == pytest.approx([650, 590])
    assert supplied(800, 0.45) == pytest.approx(supplied(800))


def test_jobs_follow_the_workforce_and_their_total_stays():
    jobs = np.array([100.0, 300.0])
    growth = relative_growth(jobs, jobs * [0.8, 1])
    moved = jobs * relocated(jobs, growth, np.full(2, 0.5))
    assert moved.sum() == pytest.approx(400)
    assert moved[0] / moved[1] == pytest.approx(0.8**0.5 / 3)


def test_the_fit_recovers_how_far_jobs_follow_whatever_the_country_does():
    random = np.random.default_rng(1)
    workforce = random.normal(0, 0.03, (20, 30))
    jobs = 0.3 * workforce + random.normal(0, 0.1, (20, 1)) + random.normal(0, 0.01, workforce.shape)
    assert fit_following(jobs, workforce) == pytest.approx(0.3, abs=0.03)
    assert fit_following(-jobs, workforce) == 0


def test_schools_and_care_are_found_by_any_usual_code():
    codes = ("D84", "D85", "P", "CPA_P85", "D86T88", "Q87_88", "Q", "O-Q")
    found = services_among([Industry(code, code, "O-Q", "tertiary") for code in codes])
    assert_allclose(found, [[0, 1, 1, 1, 0, 0, 0, 0], [0, 0, 0, 0, 1, 1, 1, 0]])
